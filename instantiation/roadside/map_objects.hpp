// What a map's objects, rails and tunnels come to in the world.
#pragma once

#include "instantiation/pieces/piece.hpp"
#include "landscape/outline.hpp"

namespace roadloom {

/// A tunnel is a tube under a mound of grass, which reaches this far beyond its walls, m.
inline constexpr double mound_width = 14;

/// Whether a thing at that s of the stretch's road is the stretch's own. Each s is that of exactly one.
bool belongs_to(const Piece& piece, const Stretch& stretch, double s);

/// The kind of landscape object that it is drawn as: a tree, a bush or a house. Null for all others.
const ObjectKind* scenery_kind(const MapObject& object);

/// Its own frame, on its base.
Placement placement_of(const Piece& piece, std::size_t road, const MapObject& object);

/// Its corners in its own frame, anticlockwise. Empty where it has no size.
std::vector<Vec2> corners_of(const MapObject& object);

Outline bounds_of(const Piece& piece, std::size_t road, const MapObject& object);

/// What a range of a rail's, such as its height, has come to at an s.
double rail_value(const MapRail& rail, Range values, double s);
/// m of t
Range rail_across(const MapRail& rail, double s);

} // namespace roadloom
