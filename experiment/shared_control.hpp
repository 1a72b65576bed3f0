// Divides a step's driving between the automation and whoever sits in the car.
#pragma once

#include "experiment/drive.hpp"
#include "experiment/drivers/auto_driver.hpp"

namespace roadloom {

struct SharedStep {
    Controls own; ///< the driver's hands and feet
    Controls car; ///< what acts on the car
    std::optional<DriverIntent> intent;
};

/// For an automation that is on. `guide` knows the way for both, so the route goes on whoever steers. Without `person`,
/// the automatic driver sits in the car.
SharedStep shared_step(const Drive& drive, AutoDriver& guide, const std::optional<Controls>& person);

} // namespace roadloom
