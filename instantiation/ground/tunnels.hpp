// The inside of tunnels, which the terrain passes over.
#pragma once

#include "instantiation/ground/paving.hpp"

namespace roadloom {

/// The floor of the tunnel that a point is in. Walls stop no car, so the floor runs on beside the tunnel for a point
/// that lies under the terrain, whose height is `terrain`.
std::optional<SurfacePoint> tunnel_floor(const Cell& cell, Vec3 point, double terrain);

/// See Ground::tunnel_depth.
std::optional<double> depth_in_tunnel(const Cell& cell, Vec3 point);

/// See Ground::tunnel_roof.
std::optional<double> roof_near(const Cell& cell, Vec2 point, double radius);

} // namespace roadloom
