// What a map says to stand on and beside one stretch of its roads.
#pragma once

#include "instantiation/mesh/furniture_mesh.hpp"

namespace roadloom {

/// Lights, signs, stop lines and crossings.
void add_map_signals(RoadPart& part, const Piece& map, const Stretch& stretch);

/// Rails, the mounds over tunnels, and the objects that the landscape does not draw. `cell` is the level of detail.
void add_structures(Mesh& mesh, const Piece& map, const Stretch& stretch, double cell);

} // namespace roadloom
