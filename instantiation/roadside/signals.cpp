#include "instantiation/roadside/signals.hpp"

namespace roadloom {

Aspect aspect_at(const Piece& area, std::size_t port, double time) {
    // s into a turn at which each aspect ends. Red for all fills the rest of it.
    constexpr double red_amber = 1;
    constexpr double green = 23;
    constexpr double amber = 26;
    constexpr double turn = 30;
    const bool goes_second = std::abs(direction(area.area()->ports[port].pose.heading).x) > 0.5;
    const double phase =
        std::fmod(time + area.key.with("signals").between(0, 2 * turn) + (goes_second ? turn : 0), 2 * turn);
    return {.red = phase < red_amber || phase >= amber,
            .amber = phase < red_amber || (phase >= green && phase < amber),
            .green = phase >= red_amber && phase < green};
}

} // namespace roadloom
