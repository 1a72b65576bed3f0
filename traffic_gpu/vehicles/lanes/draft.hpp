// A set of lanes in the making.
#pragma once

#include "traffic_gpu/vehicles/lanes/lane_set.hpp"

namespace roadloom::traffic {

struct DraftLane : GraphLane {
    FlatLane flat;
};

/// Makes cubic pieces of a lane's samples, and adds their knots.
void fit_shape(DraftLane& lane, std::vector<Knot>& knots);

/// Finds the zones of fitted lanes, who gives way in each, and where lines are needed.
std::vector<Zone> find_zones(std::vector<DraftLane>& lanes, const std::vector<Knot>& knots);

} // namespace roadloom::traffic
