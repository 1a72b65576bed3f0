#pragma once

#include <optional>

namespace roadloom {

/// What a driver or the automation slows for.
struct Heeding {
    std::optional<double> time_gap; ///< s to the vehicle ahead; else that of the traffic
    bool heeds_all = true;          ///< lights, right of way, people and closed lanes too
    bool heeds_standing_actors = true;
    double critical_gap = 6; ///< s: the shortest that they take in a staged stream
};

} // namespace roadloom
