// From latitude and longitude to a map's own coordinates.
#pragma once

#include "base/vector.hpp"

#include <string_view>

namespace roadloom::openscenario {

/// The angles are in rad, on WGS 84. `proj` is a PROJ string of a transverse Mercator projection, which UTM is.
/// Throws an InputError, without a place, for any other.
Vec2 projected(std::string_view proj, double latitude, double longitude);

} // namespace roadloom::openscenario
