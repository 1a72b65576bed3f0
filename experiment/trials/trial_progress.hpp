#pragma once

#include "scenario/model/design.hpp"

#include <set>

namespace roadloom {

struct TrialProgress {
    std::set<TrialSlot> begun;
    TrialSlot latest = 0;
    bool is_running = false; ///< the latest
    bool is_practice_over = false;

    /// 0 between trials.
    TrialSlot running() const { return is_running ? latest : 0; }
};

} // namespace roadloom
