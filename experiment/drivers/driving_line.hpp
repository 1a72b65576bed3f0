// The line that the automatic driver follows, and the speeds along it.
#pragma once

#include "instantiation/lanes/lanes_ahead.hpp"
#include "instantiation/roadside/variable_signs.hpp"

namespace roadloom {

inline constexpr double comfortable_lateral = 2.5; ///< m/s^2
inline constexpr double comfortable_braking = 2;   ///< m/s^2
/// The car's middle stops this far before a barrier, m.
inline constexpr double stopping_gap = 6;

struct Waypoint {
    Vec2 position;
    double along = 0; ///< m from the first
    double speed = 0; ///< m/s, the highest from which all that follows is comfortable
    LanePosition lane;
    std::size_t choices =
        0; ///< areas and carriageways with several exits that are entered between the first waypoint and this one
    double sideways = 0;         ///< m to the left that a change of lane has yet to go from here
    double change_begins = 0;    ///< the `along` at which that change does
    std::size_t next_change = 0; ///< the first waypoint from this one on that is part of a change; else their count
    bool keeps_plan = false;     ///< it lies in a change that a plan made from here would not find again
};

/// Waypoints at most 2 m apart, with a smooth change of lane before each step sideways.
std::vector<Waypoint> driving_line(const LanesAhead& ahead, SignFaces signs = {});

/// The place and speed at `along` m. Past the ends the line runs straight on.
Waypoint waypoint_at(std::span<const Waypoint> line, double along);

} // namespace roadloom
