#pragma once

#include "records/exports/excerpt.hpp"

namespace roadloom {

/// Beside a route, the land of a scene reaches no further than this, m.
inline constexpr double scene_corridor = 500;

/// Roads, terrain and objects as binary glTF: all that is in view at the start, or in a corridor along the route,
/// and all of a map that the drive starts on. Each tile is as it was when the driver came nearest to it.
std::string scene_bytes(const Excerpt& excerpt);

} // namespace roadloom
