// Gives those actors their lanes and their vehicles.
#include "experiment/actors/vehicle_actors.hpp"

#include "experiment/actors/lane_clearing.hpp"
#include "experiment/actors/stand_ins.hpp"

namespace roadloom::traffic {
namespace {

constexpr double clear_of_spot = 50; // m beyond an earlier event's spot at which a later one's vehicle may be

} // namespace

void VehicleActors::reserve(const StepReport& report, LaneGuidance& guidance) const {
    for (const ActorState& state : states_)
        if (state.phase != ActorState::Phase::over && is_coming_up(state, driver_, network_.sight().range()))
            make_room_for(state, handover_of(report, state), driver_, network_, guidance);
}

bool VehicleActors::cast(const Frame& frame, const StepReport& report, const StepContext& context) {
    if (is_idle())
        return false;
    const SpawnZone spawn_zone{frame.sight(), frame.step == 0};
    std::vector<Index> leaving;
    for (const VehiclePose& seen : report.poses)
        if (!seen.is_actor && network_.lanes()[seen.lane].guidance.is_reserved && spawn_zone.hides(seen) &&
            std::ranges::count(states_, seen.id, &ActorState::vehicle) == 0)
            leaving.push_back(seen.slot);
    if (!leaving.empty()) {
        engine_.remove(leaving);
        return true;
    }
    if (!spawn_zone.is_before_first_frame && context.step % steps_to_decide(context.dt) != 0)
        return false;
    const SpawnView around{network_, driver_, spawn_zone, report.poses};
    return std::ranges::any_of(states_, [&](ActorState& state) { return recast(state, around, context); });
}

/// m of its way before which an actor's vehicle would be in the way of an earlier event.
double VehicleActors::earliest_place(const ActorState& state) const {
    double earliest = 0;
    for (const ActorState* other = states_.data(); other != &state; ++other) {
        if (other->phase == ActorState::Phase::over || !travels_along(other->type()) || other->site.way.empty())
            continue;
        const auto is_on_it = [&](const LaneChain::Link& link) {
            return network_.note(link.lane).element() == other->element();
        };
        // Of two sites on different branches, the nearer has the common road.
        const bool comes_first = !other->site.has_lanes || std::ranges::any_of(state.site.way.links(), is_on_it);
        earliest = std::max(earliest, comes_first ? other->site.spot + clear_of_spot : state.site.last_fork);
    }
    return earliest;
}

/// Returns whether a vehicle has entered.
bool VehicleActors::recast(ActorState& state, const SpawnView& around, const StepContext& context) {
    const bool is_late_member = state.phase == ActorState::Phase::acting && !state.was_played;
    if (!is_late_member &&
        (state.phase != ActorState::Phase::preparing || !is_coming_up(state, driver_, network_.sight().range())))
        return false;
    const auto give_to = [&](std::uint32_t vehicle, Index slot, Index lane, bool is_stand_in) {
        if (state.vehicle != 0)
            let_go(state);
        state.vehicle = vehicle;
        state.slot = slot;
        state.lane = lane;
        state.was_played = true;
        state.is_stand_in = is_stand_in;
    };
    Obstruction obstruction{.not_before = earliest_place(state)};
    if (state.type() == ActorType::lead || state.type() == ActorType::broken_down)
        obstruction = weigh_obstruction(state, around, obstruction.not_before);
    if (obstruction.bars_entry) {
        let_go(state);
        return false;
    }
    std::optional<ActorSpawn> entrance;
    if (state.vehicle == 0 && obstruction.stand_in == nullptr) {
        entrance = find_entrance(state, around, obstruction.not_before);
        if (state.type() == ActorType::cut_in)
            obstruction.stand_in = stand_in_to_cut_in(state, around, obstruction.not_before, entrance);
    }
    if (const VehiclePose* seen = obstruction.stand_in) {
        // One that has only just been given to another actor is not yet known as an actor.
        if (std::ranges::count(states_, seen->id, &ActorState::vehicle) == 0)
            give_to(seen->id, seen->slot, seen->lane, true);
        return false;
    }
    if (!entrance)
        return false;
    state.stream.along = entrance->along;
    engine_.remove(entrance->in_the_way);
    population_.admit(context, entrance->spawn);
    give_to(entrance->spawn.id, entrance->spawn.slot, entrance->spawn.lane, false);
    return true;
}

} // namespace roadloom::traffic
