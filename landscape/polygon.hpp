// Convex footprints.
#pragma once

#include "base/vector.hpp"

#include <vector>

namespace roadloom {

/// Its corners run anticlockwise. It may have none.
using Polygon = std::vector<Vec2>;

/// m²
double area_of(const Polygon& polygon);
/// It has an area.
Vec2 centroid_of(const Polygon& polygon);
bool is_convex(const Polygon& polygon);
bool encloses(const Polygon& polygon, Vec2 point);

/// The part on the side of a line through `point` that `normal` points to.
Polygon part_beyond(const Polygon& polygon, Vec2 point, Vec2 normal);

} // namespace roadloom
