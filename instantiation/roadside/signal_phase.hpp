// A fixed plan for a group of lights.
#pragma once

namespace roadloom {

/// The lamps of a signal that are lit.
struct Aspect {
    bool red = false;
    bool amber = false;
    bool green = false;

    friend bool operator==(Aspect, Aspect) = default;
};

inline constexpr double signal_turn_time = 30; ///< s

struct SignalTiming {
    // s into the cycle at which each aspect ends. Red for all fills the rest of a turn.
    static constexpr double red_amber = 1;
    static constexpr double green = 23;
    static constexpr double amber = 26;

    float cycle = 0;  ///< s
    float offset = 0; ///< s into its cycle at time 0

    /// s into the cycle.
    double phase_at(double time) const {
        const double since = time + offset;
        return since - cycle * static_cast<double>(static_cast<long long>(since / cycle));
    }
    Aspect aspect_at(double time) const {
        const double phase = phase_at(time);
        return {phase < red_amber || phase >= amber, phase < red_amber || (phase >= green && phase < amber),
                phase >= red_amber && phase < green};
    }
    double time_to_change(double time) const {
        const double phase = phase_at(time);
        return (phase < red_amber ? red_amber : phase < green ? green : phase < amber ? amber : cycle) - phase;
    }
};

} // namespace roadloom
