// The objects of one stretch that the roads leave room for. They have yet to settle with other stretches' objects.
#pragma once

#include "instantiation/scenery/nearby_roads.hpp"
#include "instantiation/scenery/scenery.hpp"

namespace roadloom {

struct Claim {
    SceneryObject object; ///< not yet seated
    Outline outline;
    /// Of two that overlap, the higher stays. Placed objects rank above all automatic ones.
    std::uint64_t rank = 0;
};

struct Claims {
    std::vector<Claim> claims; ///< sorted by number
    OutlineIndex taken;        ///< their outlines, and the ground that placed objects keep clear
};

/// A rectangle that holds all the ground which a stretch or an area may claim, in any world.
Outline land_of(const Piece& piece, std::size_t stretch);

Claims claims_of(const LaidStretch& stretch, NearbyRoads roads);

} // namespace roadloom
