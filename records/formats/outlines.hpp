// Roads as lines with a width, for a small map.
#pragma once

#include "instantiation/pieces/world.hpp"
#include "records/formats/json.hpp"

namespace roadloom {

/// A piece with its ports, and its roads within `radius` m of a point, to 1 cm.
Json outline_of(const LaidPiece& laid, Vec2 around = {}, double radius = HUGE_VAL);

} // namespace roadloom
