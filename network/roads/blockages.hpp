// The parts of lanes that cannot be driven on.
#pragma once

#include "network/roads/lane_graph.hpp"
#include "network/roads/road_model.hpp"

namespace roadloom {

/// Ends the lanes of a rigid model before its closures and obstacles.
void block_lanes(LaneGraph& graph, const RoadModel& model);

} // namespace roadloom
