// The shapes of vehicles. The origin is on the ground under the middle, with x ahead.
#pragma once

#include "instantiation/mesh/mesh.hpp"
#include "instantiation/pieces/vehicle_build.hpp"

namespace roadloom {

/// The paints by which a shader knows a vehicle's parts.
namespace vehicle_paint {
inline constexpr Paint body{{255, 255, 255}};
inline constexpr Paint glass{{34, 46, 60}};
inline constexpr Paint head_lamp{{250, 248, 225}, Layer::base, Finish::lamp};
inline constexpr Paint tail_lamp{{150, 16, 14}, Layer::base, Finish::lamp};
inline constexpr Paint left_indicator{{150, 96, 30}};
inline constexpr Paint right_indicator{{150, 96, 31}};
} // namespace vehicle_paint

/// The coarse one of a car, a van or a truck is two boxes with lamps. The other kinds have only one.
Mesh vehicle_mesh(VehicleKind kind, bool is_coarse, Paint body = vehicle_paint::body);

/// All but two-wheelers and objects. They have doors, and their lamps in pairs.
bool has_cabin(VehicleKind kind);

/// The middle of the left lamps, m.
Vec3 head_lamp_place(VehicleKind kind);
Vec3 tail_lamp_place(VehicleKind kind);

/// The eyes of a driver who sits on the left, m.
Vec3 seat_place(VehicleKind kind);

/// Where a beacon stands, m.
Vec3 roof_place(VehicleKind kind);

/// m of x from the rear edge of a front door to its hinge.
Range door_span(VehicleKind kind);

/// m of z.
struct DoorHeights {
    double sill = 0;
    double belt = 0; ///< where its window begins
    double top = 0;
};

DoorHeights door_heights(VehicleKind kind);

/// The same for the whole drive. Greys are as common as they are on the road.
Colour vehicle_colour(std::uint32_t id);

} // namespace roadloom
