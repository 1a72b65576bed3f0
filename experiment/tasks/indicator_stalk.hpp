#pragma once

#include "experiment/tasks/presenter.hpp"

namespace roadloom {

/// The driver's indicator. Its buttons switch it on and off, and it cancels itself after a turn, as a car's does.
class IndicatorStalk {
public:
    void take(const Press& press, Presenter& presenter) {
        if (press.button != button::indicate_left && press.button != button::indicate_right)
            return;
        const OwnIndicator side = press.button == button::indicate_left ? OwnIndicator::left : OwnIndicator::right;
        set(presenter.present().indicator == side ? OwnIndicator::off : side, presenter);
    }

    /// `steering_wheel` in rad, left positive.
    void follow(double steering_wheel, Presenter& presenter) {
        constexpr double latch_angle = 60 * pi / 180;
        constexpr double release_angle = 20 * pi / 180;
        const OwnIndicator side = presenter.present().indicator;
        const double turn = side == OwnIndicator::left    ? steering_wheel
                            : side == OwnIndicator::right ? -steering_wheel
                                                          : 0;
        is_latched_ = is_latched_ || turn > latch_angle;
        if (is_latched_ && turn < release_angle)
            set(OwnIndicator::off, presenter);
    }

private:
    void set(OwnIndicator side, Presenter& presenter) {
        presenter.change().indicator = side;
        presenter.change().indicator_since = presenter.time();
        is_latched_ = false;
    }

    bool is_latched_ = false;
};

} // namespace roadloom
