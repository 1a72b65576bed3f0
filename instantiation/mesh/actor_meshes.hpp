// What only actors have, in the paints of vehicle_mesh.hpp.
#pragma once

#include "instantiation/mesh/vehicle_mesh.hpp"

namespace roadloom {

/// As large as the box of an `object`, and in its axes.
Mesh ball_mesh();

/// Its origin is on the ground under the hinge, and it reaches backward from there. It serves either side.
Mesh door_mesh(VehicleKind kind);

/// The dark opening that it leaves, in the vehicle's axes. 1 is the left side.
Mesh doorway_mesh(VehicleKind kind, int side);

inline constexpr Vec3 left_beacon_lamp{0, 0.32, 0.11}; ///< m

/// A light bar, whose origin is in the middle of its foot. Its lenses are painted as a body.
Mesh beacon_mesh();

} // namespace roadloom
