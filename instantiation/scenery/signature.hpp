// Hashes of what the objects on some land depend on. While they stay the same, so do the objects.
#pragma once

#include "instantiation/scenery/nearby_roads.hpp"

namespace roadloom {

/// Of how much of each stretch stands, is a bridge, and carries on into another road.
Key signature_of_roads(const World& world, std::span<const LaidStretch> stretches);

/// Of the far ground's levels that shape the land. A level that is not frozen yet follows every road in the world,
/// which `roads_revision` stands for.
Key signature_of_far_ground(const FarGround& far_ground, const Outline& land, std::uint64_t roads_revision);

} // namespace roadloom
