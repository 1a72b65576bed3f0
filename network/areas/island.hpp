// Raised islands between the two directions of an arm.
#pragma once

#include "network/areas/area_builder.hpp"

#include <functional>

namespace roadloom {

/// The room that the other roads leave for an island. All in m, along a straight axis that heads in.
struct IslandBed {
    Pose axis;
    Range ahead;  ///< of the room
    Range raised; ///< of the island within it
    /// From the axis to the line beside the island, at a place along it.
    std::function<double(Side, double)> half_width;
    std::optional<double> crossing{}; ///< of the middle of a crosswalk, for which the island has a gap
};

/// One road that fills the bed: the island with rounded noses, and asphalt around it.
void add_island(AreaBuilder& builder, std::size_t port, const IslandBed& bed);

} // namespace roadloom
