// What a signal shows when. Traffic kernels read it too, so all here is constexpr.
#pragma once

namespace roadloom {

/// The lamps of a signal that are lit.
struct Aspect {
    bool red = false;
    bool amber = false;
    bool green = false;

    friend bool operator==(Aspect, Aspect) = default;
};

struct SignalTiming {
    float cycle = 0;  ///< s; 0 where there is no signal
    float offset = 0; ///< s into its cycle at time 0

    friend bool operator==(SignalTiming, SignalTiming) = default;
};

inline constexpr double signal_turn_time = 30; ///< s

constexpr Aspect aspect_at(SignalTiming timing, double time) {
    // s into the cycle at which each aspect ends. Red for all fills the rest of a turn.
    constexpr double red_amber = 1;
    constexpr double green = 23;
    constexpr double amber = 26;
    const double since = time + timing.offset;
    const double phase = since - timing.cycle * static_cast<double>(static_cast<long long>(since / timing.cycle));
    return {phase < red_amber || phase >= amber, phase < red_amber || (phase >= green && phase < amber),
            phase >= red_amber && phase < green};
}

} // namespace roadloom
