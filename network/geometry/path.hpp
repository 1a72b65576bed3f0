// A course's path as it is described. Angles and curvatures are positive to the left.
#pragma once

#include "base/key.hpp"
#include "network/geometry/design_rules.hpp"
#include "network/geometry/reference_line.hpp"

#include <span>
#include <variant>
#include <vector>

namespace roadloom {

struct Straight {
    double length = 0; ///< m
};

struct Arc {
    double length = 0;    ///< m
    double curvature = 0; ///< 1/m
};

/// Starts with the curvature that the path has reached.
struct Clothoid {
    double length = 0;       ///< m
    double to_curvature = 0; ///< 1/m
};

/// Clothoid, arc, clothoid, from and to zero curvature. Needs |angle| >= transition / radius.
struct Bend {
    double angle = 0;      ///< rad, with both clothoids
    double radius = 0;     ///< m, positive
    double transition = 0; ///< m of each clothoid
};

/// A cubic spline that leaves along the path's heading and ends with zero curvature.
/// A cusp or a repeated point shows as a curvature of 1000 per m.
struct Spline {
    std::vector<Vec2> points; ///< m, in the frame where it starts
};

/// Stays within 40 degrees of its first heading and ends on it.
struct RandomStretch {
    double length = 0; ///< m
    DesignRules rules;
};

using PathElement = std::variant<Straight, Arc, Clothoid, Bend, Spline, RandomStretch>;

/// The line from the origin, heading +x. Only random stretches read the key, and the length never depends on it.
/// Throws InputError for a clothoid that winds more than a thousand times.
ReferenceLine build_line(std::span<const PathElement> path, Key key);

/// m
double length_of(const PathElement& element);

} // namespace roadloom
