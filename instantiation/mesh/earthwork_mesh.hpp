// What cuttings, embankments and tunnels need of the terrain's mesh.
#pragma once

#include "instantiation/mesh/detail.hpp"
#include "instantiation/mesh/mesh.hpp"
#include "instantiation/pieces/world.hpp"

namespace roadloom {

/// Points in the tile on the crests of banks and over tunnels, which a coarse grid would miss.
std::vector<Vec2> earthwork_vertices(const World& world, const Tile& tile, double cell);

/// Takes out all of a tile's terrain that lies within a course's tunnel.
void cut_out_tunnels(const World& world, const Tile& tile, double cell, Mesh& terrain);

} // namespace roadloom
