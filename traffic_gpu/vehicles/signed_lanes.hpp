// What gantries ask of the vehicles in each lane.
#pragma once

#include "instantiation/roadside/variable_signs.hpp"
#include "traffic_gpu/vehicles/lanes/lane_network.hpp"

namespace roadloom::traffic {

/// Adds the limits, and has vehicles leave the closed lanes before these begin.
void obey_gantries(const LaneNetwork& network, std::span<const LaneOrder> orders, LaneGuidance& guidance);

} // namespace roadloom::traffic
