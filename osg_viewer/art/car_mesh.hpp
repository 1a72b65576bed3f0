#pragma once

#include "instantiation/mesh/mesh.hpp"

namespace roadloom {

/// The driver's car in its own frame: x forward, y to the left, the origin on the ground under its middle.
Mesh car_mesh();

} // namespace roadloom
