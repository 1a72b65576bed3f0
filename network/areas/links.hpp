// The curves that lead from one pose to another.
#pragma once

#include "network/geometry/line_builder.hpp"

#include <limits>

namespace roadloom {

/// Continues a line to a point ahead, and arrives with the same heading. Its offset sideways follows smoothstep.
void add_shift(LineBuilder& line, Vec2 to);

/// m that a shift sideways by `offset` m needs, so that its radius is at least `radius` m.
inline double shift_length(double offset, double radius) {
    return std::sqrt(6 * std::abs(offset) * radius);
}

LineBuilder straight_line(Pose from, double length);

/// For poses that are parallel, square or opposed: a shift, a corner between two straights, or a half circle.
/// A corner has the given radius in m, or the largest that fits.
LineBuilder link(Pose from, Pose to, double radius = std::numeric_limits<double>::infinity());

} // namespace roadloom
