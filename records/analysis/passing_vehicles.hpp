// The vehicles that pass the path of a driver who waits. docs/paradigms.md defines the times.
#pragma once

#include "records/replay/playback.hpp"

namespace roadloom {

/// From the driver's arrival to where they are well on their way again, in steps.
struct DriverWait {
    std::uint64_t arrives = 0;
    std::uint64_t sets_off = 0;
    std::uint64_t crosses = 0; ///< the car has moved on by its length; the trial of this step is the wait's
    std::uint64_t is_through = 0;
    std::uint64_t watched_until = 0; ///< for the vehicle that follows them; it may lie beyond the run's end
};

/// Its times are the run's, in s, at the place where the car first enters its path.
struct PassingVehicle {
    std::uint32_t id = 0;
    VehicleKind kind = VehicleKind::saloon;
    double speed = 0; ///< m/s
    double front = 0; ///< for one that comes after the driver, no later than its speed promised as they set off
    double rear = 0;
    std::uint64_t entered = 0; ///< the step in which the car did
    bool is_after_driver = false;
    std::optional<double> margin{}; ///< s: the post-encroachment time, for the first that comes after the driver
};

/// By their fronts: those before the driver whose rear had not passed at the arrival, and then the first after them.
/// `car` has the car's box in each step from `arrives` to `is_through`.
std::vector<PassingVehicle> vehicles_passing(Playback& playback, const DriverWait& wait, std::span<const Outline> car);

} // namespace roadloom
