// The vehicles that travel with the driver cannot come or go in view. Where they are too many or too few for their
// node, they drift: away from the driver and out of the view, or in from its rim.
#pragma once

#include "traffic_gpu/vehicles/lanes/lane_chain.hpp"

namespace roadloom::traffic {

/// Sets the pace in the lanes of the driver's carriageway. `driver` is where the front of their car is.
void drift_to_density(const LaneNetwork& network, LanePlace driver, std::span<const VehiclePose> seen,
                      LaneGuidance& guidance);

} // namespace roadloom::traffic
