#include "network/areas/links.hpp"

#include "network/geometry/cubic_curve.hpp"

namespace roadloom {
namespace {

constexpr double negligible = 1e-7; ///< m
constexpr double same_turn = 1e-9;  ///< rad

/// Where a turn by less than this many rad leaves room only for a tighter arc, in m, a smooth curve does better.
constexpr double widest_smooth_turn = pi / 3;
constexpr double tightest_gentle_arc = 12;

void add_straight(LineBuilder& line, double length) {
    if (length > negligible)
        line.straight(length);
}

/// A cubic, which is close to an arc where one fits.
void add_smooth_curve(LineBuilder& line, Pose to, double turn) {
    const LinePoint from = line.end();
    const double reach = distance(from.position, to.position) / std::pow(std::cos(turn / 4), 2);
    line.cubic(hermite_curve(from.position, reach * from.tangent, to.position, reach * direction(to.heading)));
}

} // namespace

CornerAngle::CornerAngle(double turn) {
    if (std::abs(std::abs(turn) - pi / 2) < same_turn)
        return;
    angle = std::abs(turn);
    sine = std::sin(angle);
    cosine = std::cos(angle);
    half_tangent = std::tan(angle / 2);
}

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

void add_link(LineBuilder& line, Pose to, double radius) {
    const LinePoint from = line.end();
    const double turn = wrap_angle(to.heading - from.heading);
    const double ahead = dot(from.tangent, to.position - from.position);
    const double left = cross(from.tangent, to.position - from.position);
    if (std::abs(turn) < same_turn)
        return add_shift(line, to.position);
    if (std::abs(turn) > pi - same_turn) {
        add_straight(line, ahead);
        line.arc(std::abs(left) * pi / 2, 2 / left);
        return add_straight(line, -ahead);
    }
    // m from the two poses to where their straights meet.
    const CornerAngle corner(turn);
    const double after = (turn > 0 ? left : -left) / corner.sine;
    const double before = ahead - after * corner.cosine;
    const double largest = std::min(before, after) / corner.half_tangent;
    const double least = corner.angle < widest_smooth_turn ? std::min(radius, tightest_gentle_arc) : 0;
    if (corner.angle < gentlest_corner || largest < least - negligible)
        return add_smooth_curve(line, to, turn);
    radius = std::min(radius, largest);
    add_straight(line, before - radius * corner.half_tangent);
    line.arc(radius * corner.angle, std::copysign(1 / radius, turn));
    add_straight(line, after - radius * corner.half_tangent);
}

LineBuilder link(Pose from, Pose to) {
    LineBuilder line(from);
    add_link(line, to);
    return line;
}

} // namespace roadloom
