// A lane graph as flat arrays for the device, still in its node's own frame. Indices count within the set.
#pragma once

#include "network/roads/lane_graph.hpp"
#include "traffic_gpu/vehicles/kernels/lanes.hpp"

namespace roadloom::traffic {

/// Where a lane lies on its road.
struct LaneOrigin {
    std::size_t road = 0;
    std::array<double, 2> s{}; ///< m, at its start and at its end
    bool may_cover_pavement = false;
    int id = 0; ///< of the road's lane

    bool runs_with_s() const { return s[1] > s[0]; }
};

struct LaneSet {
    std::vector<FlatLane> lanes;
    std::vector<LaneOrigin> origins; ///< by lane
    std::vector<Knot> knots;
    std::vector<Zone> zones;
    std::vector<Seam> seams;
};

/// The lanes of one road are never in each other's way, so only those of several need zones.
LaneSet flatten(LaneGraph graph, bool with_zones);

} // namespace roadloom::traffic
