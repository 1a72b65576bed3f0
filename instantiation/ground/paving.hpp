// The surfaces of roads and areas at a point.
#pragma once

#include "instantiation/ground/road_index.hpp"

namespace roadloom {

struct SurfacePoint {
    Sloped z; ///< m
    Cover cover;
};

/// The surface of the chord's road, where the point lies on it.
std::optional<SurfacePoint> road_surface(const Chord& chord, Vec2 point);

/// The same of a bridge or a tunnel, whose verges and medians are walkways.
std::optional<SurfacePoint> built_surface(const Chord& chord, Vec2 point);

/// The same of an area that is a deck, all of which is paved.
std::optional<SurfacePoint> deck_surface(const Cell& cell, const Deck& deck, Vec2 point);

/// The lowest grounded road or area that the point lies on.
std::optional<SurfacePoint> paving(const Cell& cell, Vec2 point);

Surface surface_of(LaneType type);
Cover cover_of(Surface surface);

} // namespace roadloom
