#include "network/geometry/segment.hpp"

namespace roadloom {
namespace {

/// direction(angle) by its Taylor series: exact to rounding up to Segment::most_turn.
inline Vec2 small_direction(double angle) {
    const double x = angle * angle;
    const double xx = x * x;
    const double cosine =
        (1 - x * (1.0 / 2)) + xx * ((1.0 / 24 - x * (1.0 / 720)) + xx * (1.0 / 40320 - x * (1.0 / 3628800)));
    const double sine =
        (1 - x * (1.0 / 6)) + xx * ((1.0 / 120 - x * (1.0 / 5040)) + xx * (1.0 / 362880 - x * (1.0 / 39916800)));
    return {cosine, angle * sine};
}

/// From the frame whose x axis is the unit vector `axis`.
inline Vec2 turned(Vec2 local, Vec2 axis) {
    return local.x * axis + local.y * left_of(axis);
}

/// By way of the chord, which loses no digits however large the radius is.
LinePoint on_arc(const LinePoint& start, double along) {
    const double half_turn = start.curvature * along / 2;
    const Vec2 half = std::abs(half_turn) <= Segment::most_turn ? small_direction(half_turn) : direction(half_turn);
    const Vec2 chord = turned(half, start.tangent);
    return {start.position + (2 * half.y / start.curvature) * chord, turned(half, chord), start.heading + 2 * half_turn,
            start.curvature};
}

LinePoint on_clothoid(const LinePoint& start, double sharpness, double along) {
    const double linear = start.curvature * along;
    const double quadratic = sharpness * along * along / 2;
    Vec2 mean;
    for (std::size_t i = 0; i < gauss_nodes.size(); ++i)
        mean = mean + gauss_weights[i] * small_direction(gauss_nodes[i] * (linear + gauss_nodes[i] * quadratic));
    const double turn = linear + quadratic;
    return {start.position + along * turned(mean, start.tangent), turned(small_direction(turn), start.tangent),
            start.heading + turn, start.curvature + sharpness * along};
}

LinePoint on_cubic(const LinePoint& start, const CubicPart& part, double along) {
    const auto& k = part.parameter;
    const double p = k[0] + along * (k[1] + along * (k[2] + along * (k[3] + along * (k[4] + along * k[5]))));
    const Vec2 velocity = part.curve.velocity(p);
    const double slowness = 1 / norm(velocity);
    const Vec2 tangent = slowness * velocity;
    return {part.curve.position(p), tangent, start.heading + std::asin(cross(start.tangent, tangent)),
            cross(tangent, part.curve.acceleration(p)) * slowness * slowness};
}

} // namespace

LinePoint Segment::after(double along) const {
    switch (shape) {
    case Shape::arc:
        return on_arc(start, along);
    case Shape::clothoid:
        return on_clothoid(start, sharpness, along);
    case Shape::cubic:
        return on_cubic(start, *cubic, along);
    case Shape::straight:
        break;
    }
    return {start.position + along * start.tangent, start.tangent, start.heading, 0};
}

double Segment::curvature_at(double line_s) const {
    if (line_s <= s.low)
        return start.curvature;
    if (line_s >= s.high)
        return end_curvature;
    return shape == Shape::cubic ? at(line_s).curvature : start.curvature + sharpness * (line_s - s.low);
}

} // namespace roadloom
