#include "network/areas/links.hpp"

#include "network/geometry/cubic_curve.hpp"

namespace roadloom {
namespace {

constexpr double negligible = 1e-7; ///< m

void add_straight(LineBuilder& line, double length) {
    if (length > negligible)
        line.straight(length);
}

} // namespace

void add_shift(LineBuilder& line, Vec2 to) {
    const LinePoint from = line.end();
    const double ahead = dot(from.tangent, to - from.position);
    if (std::abs(cross(from.tangent, to - from.position)) < negligible)
        add_straight(line, ahead);
    else
        line.cubic(hermite_curve(from.position, ahead * from.tangent, to, ahead * from.tangent));
}

LineBuilder straight_line(Pose from, double length) {
    LineBuilder line(from);
    line.straight(length);
    return line;
}

LineBuilder link(Pose from, Pose to, double radius) {
    LineBuilder line(from);
    const double turn = std::abs(wrap_angle(to.heading - from.heading));
    if (turn < pi / 4) {
        add_shift(line, to.position);
        return line;
    }
    const double ahead = dot(line.end().tangent, to.position - from.position);
    const double left = cross(line.end().tangent, to.position - from.position);
    if (turn < 3 * pi / 4) {
        radius = std::min({radius, ahead, std::abs(left)});
        add_straight(line, ahead - radius);
        line.arc(radius * pi / 2, std::copysign(1 / radius, left));
        add_straight(line, std::abs(left) - radius);
    } else {
        add_straight(line, ahead);
        line.arc(std::abs(left) * pi / 2, 2 / left);
        add_straight(line, -ahead);
    }
    return line;
}

} // namespace roadloom
