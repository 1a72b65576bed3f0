// When traffic lights switch.
#pragma once

#include "network/roads/furniture.hpp"

#include <cstddef>
#include <optional>

namespace roadloom {

/// Lights that switch together. The groups of a junction take turns in a fixed plan.
struct SignalGroup {
    std::optional<std::size_t> plan; ///< a number for the junction, where the node has several
    int turn = 0;
    int turns = 2;

    friend bool operator==(const SignalGroup&, const SignalGroup&) = default;
};

/// Where a course's traffic waits at a light.
struct StopLine {
    double s = 0; ///< m
    Facing facing = Facing::with_s;
    std::size_t group = 0; ///< index into RoadModel::signal_groups
};

} // namespace roadloom
