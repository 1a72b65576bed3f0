#include "instantiation/mesh/vertex_counts.hpp"

#include "instantiation/mesh/landscape_strips.hpp"

#include <algorithm>

namespace roadloom {

VertexCounts count_landscape_vertices(const World& world, const View& view, const Detail& detail) {
    Ground ground(world);
    VertexCounts counts;
    const auto in_view = [&](const StripVertex& vertex) {
        return distance(vertex.position, view.centre) <= view.radius;
    };
    for (const Tile& tile : tiles_in(view)) {
        const auto count = [&](const Subdivision& subdivision) {
            return static_cast<std::size_t>(
                std::ranges::count_if(landscape_vertices(ground, tile, subdivision), in_view));
        };
        const double cell = detail.cell(tile.level);
        counts.uniform += count({.road_cell = cell, .strip_width = detail.cell(0)});
        counts.adaptive += count({.road_cell = cell, .strip_width = cell});
        counts.thinned += count(Subdivision::for_cell(cell));
    }
    return counts;
}

} // namespace roadloom
