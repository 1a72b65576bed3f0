#pragma once

#include "base/vector.hpp"

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace roadloom {

/// Whole numbers, for which the triangulation is exact.
using LatticePoint = std::array<std::int32_t, 2>;

/// The Delaunay triangles that fill the points' convex hull, as anticlockwise indices.
std::vector<std::array<std::uint32_t, 3>> delaunay_triangles(std::span<const LatticePoint> points);

/// The triangles that fill an anticlockwise polygon. One that crosses itself is filled in part.
std::vector<std::array<std::size_t, 3>> polygon_triangles(std::span<const Vec2> corners);

} // namespace roadloom
