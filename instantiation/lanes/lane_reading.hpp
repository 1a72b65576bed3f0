#pragma once

#include "instantiation/roadside/variable_signs.hpp"

namespace roadloom {

/// A place on a lane, as seen by a car that stands there. Left is the car's left.
struct LaneReading {
    int lane = 0;
    double offset = 0;        ///< m to the left of the lane's centre
    double width = 0;         ///< m
    double heading_error = 0; ///< rad to the left of the reference line
    double curvature = 0;     ///< 1/m of the reference line, left positive
    double speed_limit = 0;   ///< m/s; infinite where there is none
};

/// Nothing off the lanes.
std::optional<LaneReading> read_lane(const Piece& piece, const RoadPosition& at, double heading, SignFaces faces = {});

} // namespace roadloom
