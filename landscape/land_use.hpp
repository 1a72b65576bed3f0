// What grows and stands beside one piece.
#pragma once

#include "landscape/relief.hpp"
#include "network/geometry/road.hpp"

#include <cstdint>
#include <string_view>

namespace roadloom {

/// What a wheel rolls on.
enum class Surface : std::uint8_t { asphalt, pavement, grass, field, forest };

std::string_view name_of(Surface surface);

struct Colour {
    std::uint8_t red = 0; ///< sRGB
    std::uint8_t green = 0;
    std::uint8_t blue = 0;
};

/// The ground's cover. The default is open grassland.
struct Cover {
    Surface surface = Surface::grass;
    Colour colour{104, 134, 66};
};

/// The land use on one side of one piece. Immutable, and its size does not grow with the course's length.
class LandUse {
public:
    LandUse() = default;
    LandUse(const LandscapeSpec& spec, double length, Key key);

    /// At d m from the road's edge. Allocates nothing: every ground query calls it.
    Cover cover(double s, double d) const;
};

} // namespace roadloom
