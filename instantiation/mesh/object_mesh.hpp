// The landscape's objects, batched by tile.
#pragma once

#include "instantiation/mesh/furniture_mesh.hpp"
#include "instantiation/mesh/plants.hpp"

namespace roadloom {

struct TileObjects {
    Mesh mesh;                    ///< buildings, clipped hedges and posts
    std::vector<Plant> trees;     ///< near enough to be drawn in full
    std::vector<Plant> stand_ins; ///< far trees that stand close are merged into one
    std::vector<Plant> tufts;
    std::vector<SceneryObject> models;
    std::vector<SignBoard> signs;
};

using Batches = std::vector<std::shared_ptr<const SceneryBatch>>;

/// Of the objects whose position lies in the tile. They stand on its `terrain`, which is coarser than the ground.
TileObjects tile_objects(const Batches& batches, const Tile& tile, const Mesh& terrain, const Detail& detail);

/// Null where the object has a generated shape.
const Model* model_of(const SceneryObject& object);

} // namespace roadloom
