#pragma once

#include "instantiation/frame.hpp"

namespace roadloom {

/// A front door, in its vehicle's own axes and at its own size.
struct OpenDoor {
    Vec2 hinge;        ///< m
    double length = 0; ///< m
    double angle = 0;  ///< rad by which it has turned; negative on the left, as it opens at its rear

    /// The ground that it takes up, in the world.
    Outline outline(const VehicleState& vehicle) const;
};

/// Nothing where all are shut, or the vehicle has none.
std::optional<OpenDoor> open_door_of(const VehicleState& vehicle, const Frame& frame);

} // namespace roadloom
