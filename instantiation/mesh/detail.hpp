// Levels of detail. Each level is twice as coarse as the one before, and is used twice as far from the driver.
#pragma once

#include "base/vector.hpp"

#include <compare>
#include <cstdint>
#include <vector>

namespace roadloom {

/// The side of a tile of level 0, m.
inline constexpr double finest_tile_size = 64;

/// A square of a quadtree that is fixed to the world.
struct Tile {
    int level = 0;
    std::int64_t column = 0;
    std::int64_t row = 0;

    double size() const { return std::ldexp(finest_tile_size, level); } ///< m
    /// The south-west one.
    Vec2 corner() const { return size() * Vec2{static_cast<double>(column), static_cast<double>(row)}; }
    Vec2 centre() const { return corner() + size() * Vec2{0.5, 0.5}; }
    /// From the centre to the corners, m.
    double radius() const { return size() / std::numbers::sqrt2; }
    /// With its west and south borders, without the other two.
    bool contains(Vec2 point) const;
    /// 0 within it, m.
    double distance_to(Vec2 point) const;

    friend auto operator<=>(const Tile&, const Tile&) = default; // NOLINT(modernize-use-nullptr): a false alarm
};

/// How fine meshes are at every level.
struct Detail {
    int cells = 12;          ///< quads along a tile's side
    int texels = 64;         ///< of ground cover along a tile's side: a power of two
    int object_bias = 0;     ///< objects keep their detail for this many more levels
    double tufts = 0;        ///< of grass and crops for each square metre near the driver
    double wood_spacing = 0; ///< m within which trees behind a wood's edge merge, even near the driver
    bool has_trim = true;    ///< near buildings have doors, chimneys and the like

    /// The width of a landscape quad, m.
    double cell(int level) const { return std::ldexp(finest_tile_size, level) / cells; }
};

/// The disc for which meshes are wanted.
struct View {
    Vec2 centre;       ///< m: the driver
    double radius = 0; ///< m
};

/// Tiles that cover the view without overlapping. Each but the finest is at least its own size from the centre.
std::vector<Tile> tiles_in(const View& view);

/// The level for a road that is `distance` m from the driver: at most one more than that of any tile under it.
int road_level(double distance);

} // namespace roadloom
