#include "landscape/footprint.hpp"

#include <initializer_list>

namespace roadloom {
namespace {

/// m from a point to a footprint; negative inside a disc.
double distance_to(const Footprint& footprint, Vec2 point) {
    const Vec2 offset = point - footprint.centre;
    return norm({std::max(std::abs(dot(footprint.axis, offset)) - footprint.half_length, 0.0),
                 std::max(std::abs(cross(footprint.axis, offset)) - footprint.half_width, 0.0)}) -
           footprint.radius;
}

} // namespace

Footprint Footprint::of(const ObjectLook& look, Pose pose) {
    if (is_round(look.kind->shape))
        return disc(pose.position, look.width / 2);
    return {pose.position, direction(pose.heading), look.length / 2, look.width / 2};
}

double Footprint::extent(Vec2 towards) const {
    return half_length * std::abs(dot(axis, towards)) + half_width * std::abs(cross(axis, towards)) + radius;
}

bool overlap(const Footprint& a, const Footprint& b) {
    if (a.radius > 0)
        return distance_to(b, a.centre) < a.radius;
    if (b.radius > 0)
        return distance_to(a, b.centre) < b.radius;
    // Two rectangles are apart exactly if one of their four axes separates them.
    return std::ranges::none_of(std::initializer_list<Vec2>{a.axis, left_of(a.axis), b.axis, left_of(b.axis)},
                                [&](Vec2 axis) {
                                    return std::abs(dot(axis, b.centre - a.centre)) >= a.extent(axis) + b.extent(axis);
                                });
}

} // namespace roadloom
