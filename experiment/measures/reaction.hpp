// The time from a staged event to the driver's first answer. docs/staging.md defines it.
#pragma once

#include "instantiation/frame.hpp"

namespace roadloom {

struct Reaction {
    enum class By { brake, throttle, wheel };

    std::optional<double> time; ///< s; nothing where there was none in time
    By by = By::brake;
};

/// Steering is no answer to a traffic light, but a bend or a turn.
inline Controls pedals_of(const Controls& all) {
    Controls pedals = all;
    pedals.steering_wheel = 0;
    return pedals;
}

/// For one event. It is fed nothing but samples, so it gives the same live and afterwards.
class ReactionDetector {
public:
    static constexpr double brake_rise = 0.05;          ///< of the pedal's travel
    static constexpr double least_throttle_fall = 0.05; ///< likewise; it must also fall by half
    static constexpr double wheel_turn = 6 * pi / 180;  ///< rad

    /// The event begins at `time` s, in the step that `controls` led to. An answer counts for `within` s.
    ReactionDetector(double time, const Controls& controls, double within)
        : began_(time), before_(controls), within_(within) {}

    /// Nothing while it is open. Ask no further once it is not.
    std::optional<Reaction> add(double time, const Controls& controls) const {
        const double elapsed = time - began_;
        if (elapsed > within_ + 1e-9)
            return Reaction{};
        if (controls.brake - before_.brake >= brake_rise)
            return Reaction{elapsed, Reaction::By::brake};
        if (before_.throttle - controls.throttle >= std::max(least_throttle_fall, before_.throttle / 2))
            return Reaction{elapsed, Reaction::By::throttle};
        if (std::abs(controls.steering_wheel - before_.steering_wheel) >= wheel_turn)
            return Reaction{elapsed, Reaction::By::wheel};
        return std::nullopt;
    }

private:
    double began_;
    Controls before_;
    double within_;
};

} // namespace roadloom
