// Square grids over the plane, with a corner at the origin. `size` is a square's side in m.
#pragma once

#include "instantiation/pieces/far_ground.hpp"

namespace roadloom {

inline GridIndex square_at(Vec2 point, double size) {
    return {static_cast<std::int64_t>(std::floor(point.x / size)),
            static_cast<std::int64_t>(std::floor(point.y / size))};
}

inline Vec2 middle_of_square(GridIndex index, double size) {
    return {(static_cast<double>(index.column) + 0.5) * size, (static_cast<double>(index.row) + 0.5) * size};
}

/// Visits, row by row, the squares that the box around a disc touches.
template <typename Visit>
void for_squares_around(Vec2 centre, double radius, double size, const Visit& visit) {
    const GridIndex low = square_at(centre - Vec2{radius, radius}, size);
    const GridIndex high = square_at(centre + Vec2{radius, radius}, size);
    for (std::int64_t row = low.row; row <= high.row; ++row)
        for (std::int64_t column = low.column; column <= high.column; ++column)
            visit(GridIndex{column, row});
}

} // namespace roadloom
