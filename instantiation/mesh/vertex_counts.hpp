// What each way of subdividing the landscape costs (Mark et al., Figure 7).
#pragma once

#include "instantiation/mesh/detail.hpp"
#include "instantiation/pieces/world.hpp"

namespace roadloom {

/// The vertices of the landscape's quadstrips within a view. All three start from the same stations on the roads.
struct VertexCounts {
    std::size_t uniform = 0;  ///< strips are as narrow everywhere as beside the driver
    std::size_t adaptive = 0; ///< strips widen with the distance from the driver
    std::size_t thinned = 0;  ///< short quads are dropped too: this is what the terrain is made from
};

VertexCounts count_landscape_vertices(const World& world, const View& view, const Detail& detail);

} // namespace roadloom
