// The road users that a driver may look at, as seen from the eye. Directions are in the car's axes: x forward, y to the
// left and z up.
#pragma once

#include "instantiation/frame.hpp"

namespace roadloom {

/// A road user's box.
struct GazeTarget {
    std::string_view kind; ///< "vehicle", or a figure's
    std::uint32_t id = 0;
    Vec3 centre;                ///< m from the eye
    std::array<Vec3, 3> halves; ///< m from the centre to its front, its left and its top
    double distance = 0;        ///< m to the centre
    double radius = 0;          ///< m from the centre to a corner
};

/// The vehicles, people and land animals within the visibility.
std::vector<GazeTarget> gaze_targets(const Frame& frame);

/// The nearest that a unit vector misses by at most `tolerance`, rad. Null where there is none.
const GazeTarget* looked_at(const std::vector<GazeTarget>& targets, Vec3 gaze, double tolerance);

} // namespace roadloom
