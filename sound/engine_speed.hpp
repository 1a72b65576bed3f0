#pragma once

#include <cstddef>

namespace roadloom {

/// An automatic gearbox of six gears. It is only heard: the car's motion does not depend on it.
class EngineSpeed {
public:
    /// Shifts where it is due, for a speed in m/s and a throttle from 0 to 1. Returns revolutions per minute.
    double update(double speed, double throttle);

private:
    std::size_t gear_ = 0; // the first
};

} // namespace roadloom
