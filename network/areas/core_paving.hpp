// The asphalt of a junction's core, from kerb to kerb.
#pragma once

#include "network/areas/area_builder.hpp"

namespace roadloom {

/// Paves all that lies between kerbs of any shape, each of which has the core on its left.
void pave_between(AreaBuilder& builder, std::span<const LineBuilder> kerbs);

/// Paves between a quarter circle that turns right from a pose, and the point where its two straights would meet.
void pave_square_corner(AreaBuilder& builder, Pose start, double radius);

} // namespace roadloom
