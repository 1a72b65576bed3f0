// Where the lamps of a land type stand.
#pragma once

#include "instantiation/pieces/world.hpp"

namespace roadloom {

struct StreetLamp {
    Vec3 foot;          ///< at the road's outer edge
    double heading = 0; ///< rad, of its arm, which reaches over the road
    const StreetLighting* kind = nullptr;

    static constexpr double arm = 2.2; ///< m

    Vec3 head() const { return foot + at_height(arm * direction(heading), kind->height); }
};

/// Those of one stretch, or of an area. The lamps of the two sides take turns.
std::vector<StreetLamp> street_lamps(const LaidPiece& laid, std::size_t stretch);

} // namespace roadloom
