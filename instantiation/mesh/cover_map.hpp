#pragma once

#include "instantiation/mesh/object_mesh.hpp"

#include <vector>

namespace roadloom {

/// The colours of a tile's ground: fields, forest floor and grass. Roads are left out, as they have their own meshes.
struct CoverMap {
    struct Texel {
        Colour colour;
        std::uint8_t bareness = 0; ///< from 0 for grass to 255 for soil
    };

    double size = 0;           ///< m along each side
    int side = 0;              ///< texels along each side; the outermost lie on the border, so neighbours agree there
    std::vector<Texel> texels; ///< in rows from the south-west corner

    /// The texture coordinate of a place this many m east or north of that corner.
    float share_at(double metres) const { return static_cast<float>((0.5 + metres / size * (side - 1)) / side); }
};

/// The ground is darker around the batches' objects, which keep the sky from it.
CoverMap cover_map(Ground& ground, const Tile& tile, const Detail& detail, const Batches& batches);

/// Factors on the ground's brightness: its patches, and a crop's lines as they look in texels of that many m.
double mottling(Vec2 point);
double crop_lines(const Cover& cover, double texel);

} // namespace roadloom
