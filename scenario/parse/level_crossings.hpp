// Railways across a course.
#pragma once

#include "base/name_table.hpp"
#include "network/roads/cross_section.hpp"

#include <optional>
#include <vector>

namespace roadloom {

struct LevelCrossingDescription {
    Given<double> s;                     ///< m
    std::optional<Given<double>> every;  ///< s
    std::optional<Given<double>> closed; ///< s
    std::optional<Given<double>> first;  ///< s
    double train_length = 0;             ///< m
    double train_speed = 0;              ///< m/s
    Side train_from = Side::left;
};

struct LevelCrossingsDescription {
    std::vector<LevelCrossingDescription> crossings;
};

} // namespace roadloom
