// The vertices of the landscape's quadstrips, which run parallel to a course (Mark et al., section 4.2).
#pragma once

#include "instantiation/ground/ground.hpp"
#include "instantiation/mesh/detail.hpp"

#include <vector>

namespace roadloom {

struct Subdivision {
    double road_cell = 0;    ///< m: the strips start from the road's stations at this detail
    double strip_width = 0;  ///< m; it gives way so that strips end on the height curve's extremes
    double least_length = 0; ///< m: a station is dropped where its quads would be shorter

    /// What the terrain is made with.
    static Subdivision for_cell(double cell) { return {cell, cell, 0.75 * cell}; }
};

struct StripVertex {
    Vec2 position;           ///< m
    bool on_extreme = false; ///< on a crest or in a trough of its height curve
};

/// The vertices within a tile, each from the course that is nearest to it. Those on road edges are left out.
std::vector<StripVertex> landscape_vertices(Ground& ground, const Tile& tile, const Subdivision& subdivision);

} // namespace roadloom
