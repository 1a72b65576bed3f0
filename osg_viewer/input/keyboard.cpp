#include "osg_viewer/input/keyboard.hpp"

#include <algorithm>

namespace roadloom {
namespace {

constexpr double most_lateral_acceleration = 6; // m/s^2 that a held key asks for
constexpr double steering_time = 1.2;           // s from the centre to that
constexpr double centring_time = 0.35;          // s: the wheel returns the faster the further it is turned,
constexpr double slowest_centring = 0.1;        // and at least by this share of its limit a second
constexpr double pedal_time = 0.3;              // s for a pedal's whole travel
constexpr double longest_elapsed = 0.1;         // s, so that a stalled frame does not jerk the wheel

double moved_towards(double value, double target, double most) {
    return value + std::clamp(target - value, -most, most);
}

} // namespace

double steering_limit(double speed) {
    const double road_wheels = std::atan2(most_lateral_acceleration * car::wheelbase, speed * speed);
    return std::min(car::steering_ratio * road_wheels, car::steering_lock);
}

Controls together(const Controls& keyboard, const Controls& devices) {
    return {keyboard.steering_wheel + devices.steering_wheel, std::max(keyboard.throttle, devices.throttle),
            std::max(keyboard.brake, devices.brake), keyboard.reverse};
}

Controls KeyboardDriver::update(const Keys& keys, double speed, double elapsed) {
    elapsed = std::min(elapsed, longest_elapsed);
    const double limit = steering_limit(speed);
    const double target = limit * ((keys.left ? 1 : 0) - (keys.right ? 1 : 0));
    double& wheel = controls_.steering_wheel;
    wheel = std::clamp(wheel, -limit, limit);
    if (target == 0 || target * wheel < 0)
        wheel = moved_towards(wheel * std::exp(-elapsed / centring_time), 0, slowest_centring * limit * elapsed);
    if (target != 0)
        wheel = moved_towards(wheel, target, limit * elapsed / steering_time);

    controls_.throttle = moved_towards(controls_.throttle, keys.throttle && !keys.brake ? 1 : 0, elapsed / pedal_time);
    controls_.brake = moved_towards(controls_.brake, keys.brake ? 1 : 0, elapsed / pedal_time);
    if (keys.gear && !gear_was_down_)
        controls_.reverse = !controls_.reverse;
    gear_was_down_ = keys.gear;
    return controls_;
}

} // namespace roadloom
