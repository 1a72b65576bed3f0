#include "instantiation/roadside/signal_timing.hpp"

namespace roadloom {

Aspect aspect_of(SignalState state, double time, double amber_time) {
    const bool is_flashing = state == SignalState::flashing;
    const bool flashes_now = is_flashing && std::fmod(time, 2 * signal_flash_time) < signal_flash_time;
    return {.red = state == SignalState::red || state == SignalState::red_amber,
            .amber = state == SignalState::red_amber || state == SignalState::amber || flashes_now,
            .green = state == SignalState::green,
            .is_off = is_flashing || state == SignalState::dark,
            .is_flashing = is_flashing,
            .amber_time = state == SignalState::amber ? static_cast<float>(amber_time) : 0};
}

SignalState state_of(Aspect aspect) {
    if (aspect.is_flashing)
        return SignalState::flashing;
    if (aspect.red)
        return aspect.amber ? SignalState::red_amber : SignalState::red;
    return aspect.amber ? SignalState::amber : aspect.green ? SignalState::green : SignalState::dark;
}

SignalInterval SignalTiming::interval_at(double time) const {
    const double since = time + lead;
    const double phase = since - cycle * std::floor(since / cycle);
    Range red{-HUGE_VAL, HUGE_VAL};
    for (const Range green : greens) {
        if (green.size() >= cycle)
            return {SignalState::green, red};
        double into = phase - (green.low - red_amber); // s since its red and amber began
        into -= cycle * std::floor(into / cycle);
        const double began = time - into;
        const double green_ends = red_amber + green.size();
        if (into < red_amber)
            return {SignalState::red_amber, {began, began + red_amber}};
        if (into < green_ends)
            return {SignalState::green, {began + red_amber, began + green_ends}};
        if (into < green_ends + amber)
            return {SignalState::amber, {began + green_ends, began + green_ends + amber}};
        red = red.within({began + green_ends + amber, began + cycle});
    }
    return {SignalState::red, red};
}

Aspect SignalTiming::aspect_at(double time) const {
    return aspect_of(interval_at(time).state, time, is_given ? amber : 0);
}

SignalTiming timing_of(const Piece& piece, std::size_t group) {
    constexpr double nudge = 1e-7; // s, so that a change that falls on a step is never rounded to the next
    const SignalGroup& own = piece.model().signal_groups.at(group);
    const Key key = own.plan ? piece.key.with("signals").with(*own.plan) : piece.key.with("signals");
    if (const auto& times = own.times)
        return {*times, times->offset ? nudge - *times->offset : key.between(0, times->cycle), true};

    const SignalSequence& sequence = piece.network->country->signals;
    const double cycle = own.turns * signal_turn_time;
    const Range green{sequence.red_amber, signal_turn_time - sequence.amber - sequence.all_red};
    const double lead = key.between(0, cycle) + (own.turns - own.turn) % own.turns * signal_turn_time;
    // Replays of release 1 need the lead as a float.
    return {{cycle, {green}, sequence.red_amber, sequence.amber, sequence.all_red}, static_cast<float>(lead)};
}

} // namespace roadloom
