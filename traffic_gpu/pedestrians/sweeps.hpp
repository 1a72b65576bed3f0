// The ground that vehicles pass over, which in a bend is more than their lane.
#pragma once

#include "instantiation/vehicle_state.hpp"
#include "landscape/outline.hpp"
#include "traffic_gpu/vehicles/lanes/lane_network.hpp"

namespace roadloom::traffic {

/// A rectangle or disc at a height, m.
struct Patch {
    Outline outline;
    double z = 0;

    bool is_level_with(double other) const { return std::abs(z - other) < 2.5; }
    bool meets(const Patch& other) const { return is_level_with(other.z) && overlap(outline, other.outline); }
};

Patch box_of(VehicleKind kind, Vec3 middle, Vec2 axis);
Patch patch_of(const VehicleState& vehicle);

/// Of the largest vehicle that fits a lane, with its front at s.
Patch largest_vehicle_at(const LaneNetwork& network, Index lane, double s);

/// A disc that holds every vehicle with any part in the lane.
Outline lane_bounds(const LaneNetwork& network, Index lane);

/// Whether vehicles in it may pass over a pavement.
bool may_sweep_pavements(const LaneNetwork& network, Index lane);

/// Close together, from the lane's start until the rear has left it.
std::vector<Patch> sweep_of(const LaneNetwork& network, Index lane);

} // namespace roadloom::traffic
