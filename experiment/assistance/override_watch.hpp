// Tells a driver who takes over from one whose hands and feet only rest.
#pragma once

#include "instantiation/frame.hpp"
#include "scenario/model/automation.hpp"

namespace roadloom {

struct Overrides {
    bool wheel = false;
    bool brake = false;
    bool throttle = false;
};

class OverrideWatch {
public:
    /// From this step on. A pedal that is down must come up before it counts.
    void begin(const Frame& frame) {
        settled_at_ = frame.time + settling_time;
        resting_wheel_ = frame.controls.steering_wheel;
        is_brake_up_ = is_throttle_up_ = false;
    }

    /// Once a step.
    Overrides follow(const Frame& frame, const OverrideThresholds& thresholds) {
        return {.wheel = turn_in(frame) >= thresholds.wheel,
                .brake = goes_down(frame.controls.brake >= thresholds.brake, is_brake_up_),
                .throttle = goes_down(frame.controls.throttle >= thresholds.throttle, is_throttle_up_)};
    }

private:
    static constexpr double settling_time = 2; // s in which a wheel that is let go may come back to the middle

    static bool goes_down(bool is_down, bool& was_up) {
        was_up = was_up || !is_down;
        return is_down && was_up;
    }

    /// rad. A wheel that nobody holds stands still, or its motor pulls it towards the car's angle. So only a turn
    /// away from that angle, or beyond it, is the driver's.
    double turn_in(const Frame& frame) {
        Range untouched = Range{resting_wheel_, resting_wheel_}.including(frame.driver.steering_wheel);
        if (frame.time < settled_at_)
            untouched = untouched.including(0);
        resting_wheel_ = untouched.clamp(frame.controls.steering_wheel);
        return std::abs(frame.controls.steering_wheel - resting_wheel_);
    }

    double settled_at_ = 0;    // s
    double resting_wheel_ = 0; // rad
    bool is_brake_up_ = false;
    bool is_throttle_up_ = false;
};

} // namespace roadloom
