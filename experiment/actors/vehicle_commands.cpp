// What rules tell the actors that enter through the traffic.
#include "experiment/actors/vehicle_actors.hpp"

namespace roadloom::traffic {

void VehicleActors::command(const ActorCommand& command) {
    if (command.verb == ActorCommand::Verb::stage)
        call(command.actor);
    else
        release(command);
}

void VehicleActors::call(const std::string& actor) {
    const auto is_to_come = [&](const ActorState& state) {
        return state.actor->name == actor && state.phase == ActorState::Phase::preparing &&
               (state.site.has_lanes || state.element() == drivers_element_);
    };
    const auto is_done_here = [&](const ActorState& state) {
        return state.actor->name == actor && state.phase != ActorState::Phase::preparing &&
               state.element() == drivers_element_;
    };
    const auto next = std::ranges::find_if(states_, is_to_come);
    const auto done = std::ranges::find_if(states_, is_done_here);
    if (done != states_.end() && done->holds_gap() && (next == states_.end() || std::isnan(done->actor->settings.at))) {
        done->is_called = true; // one that still acts finishes first
        if (done->phase == ActorState::Phase::over) {
            prepare_again(*done);
            done->events = std::max(done->events, 1);
            needs_survey_ = true;
        }
    } else if (next != states_.end()) {
        const RoadElement element = next->element();
        for (ActorState& state : states_)
            state.is_called |= is_to_come(state) && state.element() == element;
    } else if (done != states_.end()) {
        events_.emplace_back(StageMissed{actor, done->piece->node().name, done->piece->id,
                                         "its event comes only once on a piece, and no other is within reach"});
    } else {
        events_.emplace_back(StageMissed{actor, "", 0, "it is on no piece within reach"});
    }
}

void VehicleActors::release(const ActorCommand& command) {
    const auto is_meant = [&](const ActorState& state) {
        if (state.actor->name != command.actor)
            return false;
        if (command.verb == ActorCommand::Verb::end)
            return state.phase == ActorState::Phase::acting ||
                   (state.phase == ActorState::Phase::preparing && state.events > 0 && !state.is_called);
        // One that is over shields the next trial's.
        return state.element() == drivers_element_ || state.phase == ActorState::Phase::acting ||
               (state.phase == ActorState::Phase::preparing && state.site.has_lanes);
    };
    const auto nearest = std::ranges::find_if(states_, is_meant);
    if (nearest == states_.end())
        return;
    const RoadElement element = nearest->element();
    for (ActorState& state : states_)
        if (is_meant(state) && state.element() == element) {
            state.is_called = state.is_called && command.verb == ActorCommand::Verb::end;
            if (state.is_called && state.holds_gap()) {
                prepare_again(state);
                continue;
            }
            let_go(state);
            state.phase = ActorState::Phase::over;
        }
}

} // namespace roadloom::traffic
