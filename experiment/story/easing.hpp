// The curves by which a speed or a lateral place goes to its target.
#pragma once

#include "scenario/model/action.hpp"

namespace roadloom {

/// The share of the change that is made at a share of its time or distance.
inline double eased_share(Transition::Curve curve, double progress) {
    const double u = std::clamp(progress, 0.0, 1.0);
    switch (curve) {
    case Transition::Curve::linear:
        return u;
    case Transition::Curve::cubic:
        return smoothstep(u);
    case Transition::Curve::sinusoidal:
        return (1 - std::cos(pi * u)) / 2;
    case Transition::Curve::step:
        break;
    }
    return 1;
}

/// s that a change takes whose steepest part has that rate. Infinite at a rate of 0.
inline double duration_at_rate(Transition::Curve curve, double change, double rate) {
    const double steepest = curve == Transition::Curve::sinusoidal ? pi / 2
                            : curve == Transition::Curve::cubic    ? 1.5
                                                                   : 1;
    if (change == 0)
        return 0;
    return rate == 0 ? HUGE_VAL : steepest * std::abs(change / rate);
}

/// The same for its greatest second derivative. A line has none, and takes as long as two parabolas would.
inline double duration_at_acceleration(Transition::Curve curve, double change, double acceleration) {
    const double sharpest = curve == Transition::Curve::sinusoidal ? pi * pi / 2
                            : curve == Transition::Curve::cubic    ? 6
                                                                   : 4;
    if (change == 0)
        return 0;
    return acceleration == 0 ? HUGE_VAL : std::sqrt(sharpest * std::abs(change / acceleration));
}

/// m/s at which to close an error of so many m: in proportion while it is small, and else so that braking at
/// `deceleration` m/s^2 takes it all up. `gain` is in 1/s.
inline double closing_speed(double error, double gain, double deceleration) {
    const double knee = deceleration / gain;
    return std::copysign(std::sqrt(2 * deceleration * std::abs(error) + knee * knee) - knee, error);
}

} // namespace roadloom
