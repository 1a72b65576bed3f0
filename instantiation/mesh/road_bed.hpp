// Where the terrain must lie under a road, and how it is made to.
#pragma once

#include "instantiation/mesh/detail.hpp"
#include "instantiation/mesh/mesh.hpp"
#include "instantiation/pieces/world.hpp"

#include <vector>

namespace roadloom {

/// The outlines of the roads and areas at one tile, a little lower than they are.
struct RoadBed {
    double depth = 0; ///< m under the roads: more than their quadstrips can sag
    /// Strips that the terrain should have as edges: roads on the ground, and areas.
    std::vector<std::vector<Rung>> grounded;
    /// Strips that it need only stay under.
    std::vector<std::vector<Rung>> bridges;
    /// Further lines that it should have as edges: the sides of areas that are no rectangles, and tunnels' thresholds.
    std::vector<std::array<Vec2, 2>> rims;
};

RoadBed road_bed(const World& world, const Tile& tile, double cell);

/// Lowers vertices until no point of any triangle is above the bed.
void press_under(const RoadBed& bed, Mesh& terrain);

} // namespace roadloom
