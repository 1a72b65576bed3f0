// A vehicle's lamps and proportions. They follow from the frame alone, so every channel and replay shows the same.
#pragma once

#include "instantiation/frame.hpp"

namespace roadloom {

/// Whether the indicators of the vehicle with this id are in the lit half of their beat.
bool is_indicator_lit(std::uint32_t id, double time);

struct VehicleLights {
    bool brake = false;
    bool left = false; ///< the indicator, at this moment
    bool right = false;
    bool low_beam = false; ///< by an action; in the dark all have theirs on anyway
    bool high_beam = false;
    bool has_beacon = false;
    int beacon_flash = 0; ///< 1 while its left lamp is lit, -1 its right
};

/// The actor is null for an ambient vehicle.
VehicleLights lights_of(const VehicleState& vehicle, const ActorView* actor, double time);

/// By which its kind's shape is stretched to its own size, along its three axes.
Vec3 stretch_of(const VehicleState& vehicle);
/// A point of its kind's shape at its own size, m.
Vec3 at_own_size(const VehicleState& vehicle, Vec3 point);

/// The foot of its light bar in its own axes, m, and by how much the bar is stretched across.
Vec3 beacon_place(const VehicleState& vehicle);
double beacon_stretch(const VehicleState& vehicle);

} // namespace roadloom
