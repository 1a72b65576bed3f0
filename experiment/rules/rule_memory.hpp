#pragma once

#include "experiment/rules/staircase_walk.hpp"

#include <map>
#include <string>

namespace roadloom {

/// What a RuleBook has come to, by name.
struct RuleMemory {
    std::map<std::string, double> variables;
    std::map<std::string, double> visits;
    std::map<std::string, StaircaseWalk> walks;
    std::vector<std::string> spent; ///< the triggers of rules that fire once, and have
};

} // namespace roadloom
