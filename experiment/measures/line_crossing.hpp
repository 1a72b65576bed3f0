#pragma once

#include "instantiation/frame.hpp"

namespace roadloom {

/// A lane at the car's place. Left is the driver's left.
struct LaneGeometry {
    double offset = 0;    ///< m of the car's middle to the left of the lane's
    double width = 0;     ///< m
    double heading = 0;   ///< rad, the way that the car faces
    double curvature = 0; ///< 1/m
};

/// s until the car's side reaches an edge of the lane, if it keeps the speed and the curvature of its last move.
/// 0 where it is over one, and infinite where it never gets there.
double time_to_line_crossing(const DriverState& before, const DriverState& now, const LaneGeometry& lane);

} // namespace roadloom
