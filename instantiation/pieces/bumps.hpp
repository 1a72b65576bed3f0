// Humps and potholes, as heights above a road's surface.
#pragma once

#include "instantiation/pieces/obstacles.hpp"

namespace roadloom {

struct BumpHeight {
    double value = 0; ///< m
    Vec2 gradient;
};

/// m over which a hump rises along its length, and at its sides.
Vec2 hump_ramps(const Obstacle& hump);

/// 0 outside its box, and for any other kind of obstacle.
BumpHeight bump_height(const PlacedObstacle& bump, Vec2 point);

/// Of all on one road, at a point that lies at about that s.
BumpHeight bumps_on_road(const Piece& piece, std::size_t road, double s, Vec2 point);
/// Of all in an area, whose roads overlap.
BumpHeight bumps_in_area(const Piece& area, Vec2 point);

} // namespace roadloom
