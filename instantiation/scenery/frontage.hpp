// Terraces where streets meet.
#pragma once

#include "instantiation/scenery/nearby_roads.hpp"
#include "landscape/terrace.hpp"

namespace roadloom {

/// A house of a road's terrace, whose front is `d` m from that road. Its side walls end where another road is nearer,
/// so that the terraces of two streets share the land between them. Nothing where a road is in the way of its front.
std::optional<TerraceHouse> fitted_between(NearbyRoads roads, const TerraceHouse& house, double d);

/// The houses that carry the terraces of an area's land type from its ports up to its corners. In the world.
std::vector<TerraceHouse> corner_houses(const Piece& area);

} // namespace roadloom
