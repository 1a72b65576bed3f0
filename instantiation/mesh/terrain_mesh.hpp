#pragma once

#include "instantiation/ground/ground.hpp"
#include "instantiation/mesh/detail.hpp"
#include "instantiation/mesh/mesh.hpp"

namespace roadloom {

/// The terrain over a whole tile, with no hole but for tunnels: it runs on just under the roads. Its vertices are the
/// road edges, the landscape's quadstrips, and a grid wherever those leave room. A skirt hangs from the border to close
/// the cracks towards tiles of other levels. The origin is the tile's corner.
Mesh terrain_mesh(Ground& ground, const Tile& tile, const Detail& detail);

} // namespace roadloom
