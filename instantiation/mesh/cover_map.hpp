#pragma once

#include "instantiation/ground/ground.hpp"
#include "instantiation/mesh/detail.hpp"

#include <vector>

namespace roadloom {

/// The colours of a tile's ground: fields, forest floor and grass. Roads are left out, as they have their own meshes.
struct CoverMap {
    double size = 0;            ///< m along each side
    int side = 0;               ///< texels along each side; the outermost lie on the border, so neighbours agree there
    std::vector<Colour> texels; ///< in rows from the south-west corner
};

CoverMap cover_map(Ground& ground, const Tile& tile, const Detail& detail);

} // namespace roadloom
