// The changes of lane that nothing forces: to overtake, and back to the outer lane.
#pragma once

#include "instantiation/frame.hpp"
#include "instantiation/lanes/lanes_ahead.hpp"

namespace roadloom {

struct LaneWish {
    double overtakes_for = 0; ///< m/s: it overtakes whoever is well below this
    /// Where it must get to the outer lane: the s for which that must then be open.
    std::optional<double> must_return_for;
};

struct LaneChoice {
    std::optional<LanePosition> lane; ///< beside the car's, better, and free now
    double speed_share = 1;           ///< of its speed, with which a car that must return gets to a gap
};

/// Only on a course, and over a dashed line. `road_speed` is what the road allows, m/s.
LaneChoice choice_of_lane(const Frame& frame, const LanePosition& own, double road_speed, const LaneWish& wish);

} // namespace roadloom
