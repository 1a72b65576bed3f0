// The kinds of area. Each settles the size, places the ports and lays the roads and routes.
// The templates' ports are in the order of template_ports. All throw InputError for what cannot be built.
#pragma once

#include "network/areas/area_builder.hpp"

namespace roadloom {

/// m: no lane of an area bends more tightly. It is about the least that a car can turn on.
inline constexpr double least_lane_radius = 4;

/// rad: no two arms lie closer together.
inline constexpr double least_arm_gap = pi / 6;
/// m: arms lie so far apart that the kerb between two, or a ring, need begin no further from the middle.
inline constexpr double largest_core = 60;

/// Three to five arms that cross.
void lay_out_junction(AreaBuilder& builder);
void lay_out_roundabout(AreaBuilder& builder);
void lay_out_transition(AreaBuilder& builder);
/// `near` and `far` are the main road's ports. The ramp lies beside `far`.
void lay_out_ramp(AreaBuilder& builder, std::size_t near, std::size_t far, std::size_t ramp);
/// An off-ramp, and beside it the other direction's on-ramp.
void lay_out_ramps(AreaBuilder& builder);
/// An area without a template.
void lay_out_lanes(AreaBuilder& builder);

} // namespace roadloom
