#include "tests/promises/wayward_driver.hpp"

#include "experiment/car/car.hpp"

namespace roadloom::promises {

Controls WaywardDriver::controls(const Frame& frame) {
    if (frame.time >= until_ || (whim_ == Whim::follow_road && follower_->is_at_dead_end()))
        change_mind(frame);
    const DriverState& car = frame.driver;
    if (whim_ == Whim::follow_road)
        return follower_->controls(frame);
    if (whim_ == Whim::reverse)
        return {.throttle = 1, .brake = car.speed > 0 ? 1.0 : 0.0, .reverse = true};
    const double miss = wrap_angle(heading_ - car.heading);
    const double speed = whim_ == Whim::cross_country && std::abs(miss) < 0.3 ? 30 : 4; // m/s
    return controls_for(car, 3 * (speed - car.speed), miss / std::max(2.0, car.speed));
}

void WaywardDriver::change_mind(const Frame& frame) {
    const Key key = key_.with(frame.step);
    whim_ = whim_ != Whim::follow_road ? Whim::follow_road : static_cast<Whim>(1 + key.with("whim").below(3));
    const Range lasts = whim_ == Whim::follow_road     ? Range{20, 200}
                        : whim_ == Whim::cross_country ? Range{3, 60}
                                                       : Range{10, 14};
    until_ = frame.time + key.within(lasts);
    heading_ = frame.driver.heading + (whim_ == Whim::turn_round ? pi : key.with("heading").between(-pi, pi));
    follower_.emplace(Navigator(network_, {}, key.bits()));
}

} // namespace roadloom::promises
