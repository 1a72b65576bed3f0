#include "instantiation/roadside/signals.hpp"

namespace roadloom {

SignalTurn turn_at(const Piece& area, std::size_t port) {
    return {area.key.with("signals"), std::abs(direction(area.area()->ports[port].pose.heading).x) > 0.5 ? 1 : 0};
}

SignalTurn turn_of(const Piece& map, std::size_t road, const MapSignal& signal) {
    const std::vector<SignalController>& controllers = map.map()->controllers;
    const auto junction = signal.controller ? controllers[*signal.controller].junction : std::nullopt;
    const auto count_before = [&](std::size_t end) {
        return static_cast<int>(
            std::ranges::count_if(std::span(controllers).first(end), [&](const SignalController& each) {
                return each.junction == junction && each.has_traffic_lights;
            }));
    };
    const Key plan = junction ? map.key.with("signals").with(*junction) : map.key.with("signals");
    if (const int turns = junction ? count_before(controllers.size()) : 0; turns >= 2)
        return {plan, count_before(*signal.controller), turns};
    const Vec2 along = map.roads()[road].line->at(signal.s).tangent;
    return {plan, std::abs(along.x) > std::abs(along.y) ? 1 : 0};
}

SignalTiming timing_of(const SignalTurn& turn) {
    const double cycle = turn.turns * signal_turn_time;
    const double offset = turn.plan.between(0, cycle) + (turn.turns - turn.turn) % turn.turns * signal_turn_time;
    return {static_cast<float>(cycle), static_cast<float>(offset)};
}

} // namespace roadloom
