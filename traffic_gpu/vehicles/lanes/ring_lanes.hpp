// Finding the rings of roundabouts, by their links alone.
#pragma once

#include "traffic_gpu/vehicles/lanes/draft.hpp"

namespace roadloom::traffic {

/// Sets FlatLane::ring_way along the shortest loops that pass through one of `seeds`, and use only open lanes.
/// No two rings share a lane.
void mark_ring_lanes(std::vector<DraftLane>& lanes, const std::vector<Index>& seeds, const std::vector<bool>& is_open);

} // namespace roadloom::traffic
