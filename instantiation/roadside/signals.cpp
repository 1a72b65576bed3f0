#include "instantiation/roadside/signals.hpp"

namespace roadloom {

SignalTurn turn_at(const Piece& area, std::size_t port) {
    return {area.key.with("signals"), std::abs(direction(area.area()->ports[port].pose.heading).x) > 0.5 ? 1 : 0};
}

SignalTurn turn_of(const Piece& map, std::size_t road, const MapSignal& signal) {
    const std::vector<Controller>& controllers = map.map()->controllers;
    const auto junction = signal.controller ? controllers[*signal.controller].junction : std::nullopt;
    if (!junction) {
        const Vec2 along = map.roads()[road].line->at(signal.s).tangent;
        return {map.key.with("signals"), std::abs(along.x) > std::abs(along.y) ? 1 : 0};
    }
    const auto count_before = [&](std::size_t end) {
        return static_cast<int>(std::ranges::count(std::span(controllers).first(end), junction, &Controller::junction));
    };
    return {map.key.with("signals").with(*junction), count_before(*signal.controller),
            std::max(2, count_before(controllers.size()))};
}

Aspect aspect_at(const SignalTurn& turn, double time) {
    // s into a turn at which each aspect ends. Red for all fills the rest of it.
    constexpr double red_amber = 1;
    constexpr double green = 23;
    constexpr double amber = 26;
    constexpr double one_turn = 30;
    const double cycle = turn.turns * one_turn;
    const double phase =
        std::fmod(time + turn.plan.between(0, cycle) + (turn.turns - turn.turn) % turn.turns * one_turn, cycle);
    return {.red = phase < red_amber || phase >= amber,
            .amber = phase < red_amber || (phase >= green && phase < amber),
            .green = phase >= red_amber && phase < green};
}

} // namespace roadloom
