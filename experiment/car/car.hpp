// The driver's car: a single-track (bicycle) model of a mid-size saloon that follows the ground.
#pragma once

#include "instantiation/frame.hpp"
#include "instantiation/ground/ground.hpp"
#include "instantiation/pieces/obstacles.hpp"

namespace roadloom {

class Car {
public:
    Car(PortPose pose, double speed, Ground& ground);

    /// Moves on by `seconds`. The controls are within their ranges.
    void step(const Controls& controls, double seconds, Ground& ground);
    void place(const CarPose& pose, double steering_wheel, Ground& ground);

    const DriverState& state() const { return state_; }

private:
    void settle(const GroundSample& below, const World& world);

    DriverState state_;
    NearObstacles obstacles_;
    Surface surface_ = Surface::asphalt;
    double curvature_ = 0;  // 1/m, of the rear axle's path
    double fall_speed_ = 0; // m/s, after leaving a bridge by its side
};

/// Within their ranges. Throws InputError where one is not a number.
Controls checked(const Controls& controls);
/// Throws InputError where a car cannot be put there in one step.
void check_move(const DriverState& from, const CarPose& to);

/// The controls that give a forward-moving car on asphalt this acceleration (m/s^2) and path curvature (1/m).
Controls controls_for(const DriverState& state, double acceleration, double curvature);

} // namespace roadloom
