#pragma once

#include "base/range.hpp"
#include "base/vector.hpp"

#include <array>

namespace roadloom {

/// An anticlockwise triangle in the world, to compare heights with.
struct Facet {
    std::array<Vec3, 3> corners;
    Vec3 normal; ///< twice as long as the area
    Range x;
    Range y;

    Facet(Vec3 a, Vec3 b, Vec3 c)
        : corners{a, b, c}, normal(cross(b - a, c - a)), x{std::min({a.x, b.x, c.x}), std::max({a.x, b.x, c.x})},
          y{std::min({a.y, b.y, c.y}), std::max({a.y, b.y, c.y})} {}

    bool faces_up() const { return normal.z > 1e-6; }
    bool may_overlap(const Facet& other) const { return x.within(other.x).size() > 0 && y.within(other.y).size() > 0; }

    /// Whether it faces up and holds the point in plan.
    bool covers(Vec2 point) const {
        const auto is_left_of = [&](Vec3 from, Vec3 to) { return cross((to - from).plan(), point - from.plan()) >= 0; };
        return faces_up() && is_left_of(corners[0], corners[1]) && is_left_of(corners[1], corners[2]) &&
               is_left_of(corners[2], corners[0]);
    }

    /// Of a point above its plane, m.
    double height_of(Vec3 point) const { return dot(point - corners[0], normal) / normal.z; }
};

} // namespace roadloom
