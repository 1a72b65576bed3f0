// The curves that lead from one pose to another.
#pragma once

#include "network/geometry/line_builder.hpp"

#include <limits>

namespace roadloom {

/// rad. A turn by less is a smooth curve all the way, and not an arc between straights.
inline constexpr double gentlest_corner = pi / 6 - 1e-6;

/// The size of a turn. The values of a right angle are exact, so that a square area has no rounding.
struct CornerAngle {
    explicit CornerAngle(double turn);

    double angle = pi / 2; ///< rad
    double sine = 1;
    double cosine = 0;
    double half_tangent = 1; ///< m from where its straights would meet to an end of its arc, per m of radius
};

/// Continues a line to a point ahead, and arrives with the same heading. Its offset sideways follows smoothstep.
void add_shift(LineBuilder& line, Vec2 to);

/// m that a shift sideways by `offset` m needs, so that its radius is at least `radius` m.
inline double shift_length(double offset, double radius) {
    return std::sqrt(6 * std::abs(offset) * radius);
}

LineBuilder straight_line(Pose from, double length);

/// Continues a line to a pose, by a shift, a smooth curve, a corner between two straights, or a half circle.
/// A corner has the given radius in m, or the largest that fits.
void add_link(LineBuilder& line, Pose to, double radius = std::numeric_limits<double>::infinity());
LineBuilder link(Pose from, Pose to);

} // namespace roadloom
