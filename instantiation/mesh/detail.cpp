#include "instantiation/mesh/detail.hpp"

#include "instantiation/pieces/grid.hpp"

#include <algorithm>

namespace roadloom {
namespace {

/// The coarsest level whose tiles are no larger than `size` m.
int level_within(double size) {
    return std::ilogb(std::max(size / finest_tile_size, 1.0));
}

void collect(const Tile& tile, const View& view, std::vector<Tile>& tiles) {
    const double distance = tile.distance_to(view.centre);
    if (distance > view.radius)
        return;
    if (tile.level == 0 || distance >= tile.size()) {
        tiles.push_back(tile);
        return;
    }
    for (const int quarter : {0, 1, 2, 3})
        collect({tile.level - 1, 2 * tile.column + quarter % 2, 2 * tile.row + quarter / 2}, view, tiles);
}

} // namespace

bool Tile::contains(Vec2 point) const {
    const Vec2 offset = point - corner();
    return offset.x >= 0 && offset.y >= 0 && offset.x < size() && offset.y < size();
}

double Tile::distance_to(Vec2 point) const {
    const Vec2 offset = point - centre();
    return norm(Vec2{std::max(std::abs(offset.x) - size() / 2, 0.0), std::max(std::abs(offset.y) - size() / 2, 0.0)});
}

std::vector<Tile> tiles_in(const View& view) {
    const int level = level_within(view.radius) + 1;
    std::vector<Tile> tiles;
    for_squares_around(view.centre, view.radius, Tile{level}.size(), [&](GridIndex at) {
        collect({level, at.column, at.row}, view, tiles);
    });
    return tiles;
}

int road_level(double distance) {
    return level_within(distance / 2);
}

} // namespace roadloom
