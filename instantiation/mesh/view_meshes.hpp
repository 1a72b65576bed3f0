// All the meshes of a view, kept from one frame to the next.
#pragma once

#include "instantiation/mesh/cover_map.hpp"
#include "instantiation/mesh/object_mesh.hpp"

#include <memory>
#include <variant>
#include <vector>

namespace roadloom {

struct TilePart {
    Tile tile;
    Mesh mesh; ///< the terrain
    CoverMap cover;
    TileObjects objects;
    Batches batches; ///< keep the objects' pointers alive
};

using Part = std::variant<RoadPart, TilePart>;
using Parts = std::vector<std::shared_ptr<const Part>>;

class ViewMeshes {
public:
    /// Builds on up to `threads` threads at once. The meshes do not depend on their number.
    explicit ViewMeshes(const Detail& detail, unsigned threads = 1);
    ~ViewMeshes();

    /// All that shows in the view. A part keeps its pointer until its level or what it shows changes.
    Parts update(const World& world, const View& view, const std::vector<SignFace>& faces = {});

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
