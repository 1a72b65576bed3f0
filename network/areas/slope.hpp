#pragma once

#include "network/areas/area.hpp"

namespace roadloom {

/// Lays the roads of a level area on a plane through its middle. Their lines in plan stay as they are.
void tilt(Area& area, Vec2 gradient);

} // namespace roadloom
