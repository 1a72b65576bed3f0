#include "landscape/outline.hpp"

#include <initializer_list>

namespace roadloom {
namespace {

Box box_around(const Outline& outline) {
    return {Range{outline.centre.x, outline.centre.x}.widened(outline.extent({1, 0})),
            Range{outline.centre.y, outline.centre.y}.widened(outline.extent({0, 1}))};
}

} // namespace

Outline Outline::of(const ObjectLook& look, Pose pose) {
    if (is_round(look.kind->shape))
        return disc(pose.position, look.width / 2);
    return {pose.position, direction(pose.heading), look.length / 2, look.width / 2};
}

double Outline::extent(Vec2 towards) const {
    return half_length * std::abs(dot(axis, towards)) + half_width * std::abs(cross(axis, towards)) + radius;
}

double Outline::distance_to(Vec2 point) const {
    const Vec2 offset = point - centre;
    return norm({std::max(std::abs(dot(axis, offset)) - half_length, 0.0),
                 std::max(std::abs(cross(axis, offset)) - half_width, 0.0)}) -
           radius;
}

bool overlap(const Outline& a, const Outline& b) {
    if (a.radius > 0)
        return b.distance_to(a.centre) < a.radius;
    if (b.radius > 0)
        return a.distance_to(b.centre) < b.radius;
    // Two rectangles are apart exactly if one of their axes separates them. Boost.Geometry takes 40 times as long.
    return std::ranges::none_of(
        std::initializer_list<Vec2>{a.axis, left_of(a.axis), b.axis, left_of(b.axis)},
        [&](Vec2 axis) { return std::abs(dot(axis, b.centre - a.centre)) >= a.extent(axis) + b.extent(axis); });
}

void OutlineIndex::insert(const Outline& outline, std::uint64_t rank) {
    boxes_.insert(box_around(outline), claims_.size());
    claims_.emplace_back(outline, rank);
}

bool OutlineIndex::blocks(const Outline& outline, std::uint64_t rank) const {
    thread_local std::vector<std::uint64_t> near;
    boxes_.find(box_around(outline), near);
    return std::ranges::any_of(
        near, [&](std::uint64_t id) { return claims_[id].second >= rank && overlap(claims_[id].first, outline); });
}

} // namespace roadloom
