// A closure of a direction's only lane, which its traffic passes in the oncoming lane while lights hold that.
#pragma once

#include "network/roads/road_model.hpp"

namespace roadloom {

inline constexpr double swing_length = 25;      ///< m in which a lane moves over, or back
inline constexpr double swing_speed = 30 / 3.6; ///< m/s

/// The s that both directions share: the closure, its taper and the two swings.
inline Range one_way_stretch(const Road& road, const LaneClosure& closure) {
    return closure.with_taper(road.runs_with_s(closure.lane)).widened(swing_length);
}

/// m of t from a lane's middle to where its traffic drives.
double swing_round(const Road& road, const RoadFacts& facts, int lane, double s);

} // namespace roadloom
