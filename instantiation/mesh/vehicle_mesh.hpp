// The shapes of cars, vans and trucks. The origin is on the ground under the middle, with x ahead.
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

/// The coarse one is two boxes with lamps.
Mesh vehicle_mesh(VehicleKind kind, bool is_coarse, Paint body = vehicle_paint::body);

/// The middle of the left lamps, m.
Vec3 head_lamp_place(VehicleKind kind);
Vec3 tail_lamp_place(VehicleKind kind);

/// The eyes of a driver who sits on the left, m.
Vec3 seat_place(VehicleKind kind);

/// The same for the whole drive. Greys are as common as they are on the road.
Colour vehicle_colour(std::uint32_t id);

} // namespace roadloom
