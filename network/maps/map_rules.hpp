#pragma once

#include "network/maps/map.hpp"

namespace roadloom {

/// Gives the lanes of a junction's road the light or the sign that stands on it, or at the end of the road before.
void read_junction_signs(const Map& map, const Carriageway& way, GraphLane& lane);

/// Gives a lane over a range of s the light that stands there, away from any junction.
void read_lone_light(const Map& map, const Carriageway& way, Range s, GraphLane& lane);

/// What follows from the shape of a simplified graph: who turns, that a ring goes first, then a road of several lanes,
/// and last a road that ends at another.
void infer_customs(LaneGraph& graph);

} // namespace roadloom
