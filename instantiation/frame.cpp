#include "instantiation/frame.hpp"

namespace roadloom {

Frame between(const Frame& before, const Frame& after, double share) {
    const auto mix = [&](double DriverState::*field) {
        return std::lerp(before.driver.*field, after.driver.*field, share);
    };
    Frame frame = after;
    frame.time = std::lerp(before.time, after.time, share);
    frame.driver = {
        lerp(before.driver.position, after.driver.position, share),
        wrap_angle(before.driver.heading + share * wrap_angle(after.driver.heading - before.driver.heading)),
        mix(&DriverState::pitch),
        mix(&DriverState::roll),
        mix(&DriverState::speed),
        mix(&DriverState::odometer),
        mix(&DriverState::steering_wheel)};
    return frame;
}

} // namespace roadloom
