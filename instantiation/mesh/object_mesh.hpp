// Simple shapes for the landscape's objects, batched by tile.
#pragma once

#include "instantiation/mesh/detail.hpp"
#include "instantiation/mesh/mesh.hpp"
#include "instantiation/scenery/scenery.hpp"

namespace roadloom {

struct TileObjects {
    /// Near ones in full, far ones as stand-ins of a few triangles. Far trees that stand close merge into one.
    Mesh mesh;
    /// What the viewer must add: the users' models, and the text of signs.
    std::vector<SceneryObject> models;
    std::vector<SceneryObject> signs;
};

/// Of the objects whose position lies in the tile. They stand on its `terrain`, which is coarser than the ground.
TileObjects tile_objects(std::span<const std::shared_ptr<const SceneryBatch>> batches, const Tile& tile,
                         const Mesh& terrain, const Detail& detail);

/// Empty where the object has a generated shape.
const std::filesystem::path& model_file(const SceneryObject& object);

/// One object's generated shape. For a placed model that is a plain box.
Mesh object_mesh(const SceneryObject& object);

/// The face of a sign, anticlockwise from its lower left corner as it is read.
std::array<Vec3, 4> sign_face(const SceneryObject& sign);

} // namespace roadloom
