// Moves their vehicles: by the entrance until the event, and then as the actions say.
#include "experiment/actors/vehicle_actors.hpp"

#include "experiment/actors/ahead.hpp"
#include "experiment/actors/meeting.hpp"
#include "experiment/actors/stream.hpp"
#include "traffic_gpu/vehicles/kernels/right_of_way.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

#include <fmt/core.h>

namespace roadloom::traffic {
namespace {

constexpr double late_braking_before = 15; // s before its event from which an actor brakes for a stop only when it must
constexpr double actors_power = 3.5;       // m/s^2
constexpr double actors_distance = 0.4;    // as a share of the usual

/// Whether the scenario asks for more events on its piece than it has had. Then it keeps its gap, to be ready.
bool expects_another_call(const ActorState& state) {
    int calls = std::isnan(state.actor->settings.at) ? 0 : 1;
    for (const Rule& rule : state.piece->network->rules)
        for (const ActorCommand& command : rule.commands) {
            if (command.verb != ActorCommand::Verb::stage || command.actor != state.actor->name)
                continue;
            if (rule.trigger == Trigger::after && rule.actor == command.actor && !rule.once)
                return true;
            const bool is_anywhere = !rule.has_node();
            calls += is_anywhere || (rule.node == state.piece->node_index && rule.trigger != Trigger::leave) ? 1 : 0;
        }
    return calls > state.events;
}

/// It blocks its lane, so it does not wait for ever for a driver who is far off and may yet turn away. One who stands
/// may be taking a break.
bool has_waited_enough(const ActorState& state, const DriverOnWay& driver, double view_range) {
    constexpr double longest_wait = 170; // s
    return state.phase == ActorState::Phase::preparing && state.stood_for > longest_wait &&
           driver.speed > slowest_driver && driver.along < state.site.last_fork &&
           state.site.spot - driver.along > view_range / 2;
}

/// One step of its entrance. `lane` is the one that its vehicle is in.
MotionCommand play(ActorState& state, const Handover& vehicle, const FlatLane& lane, const DriverOnWay& driver) {
    const auto command_now = [&] {
        return travels_along(state.type()) ? travel_ahead(state, vehicle, lane, driver)
                                           : come_to_meet(state, vehicle, driver);
    };
    MotionCommand motion = command_now();
    if (const MotionCommand onset = motion; onset.begins_at_gap) {
        state.phase = ActorState::Phase::acting;
        state.is_on_cue = std::exchange(state.is_called, false);
        ++state.events;
        motion = command_now();
        motion.begins_at_gap = onset.begins_at_gap;
        motion.past_at = onset.past_at;
    }
    if (lane.shared_with != none && state.phase == ActorState::Phase::preparing &&
        state.type() == ActorType::oncoming) // to wait in one-way working would hold up the driver that it waits for
        motion.acceleration = std::max(motion.acceleration, towards(lane.speed, vehicle.situation.speed));
    const Index own = vehicle.vehicle.lane;
    const LaneChain& route = state.site.own_way.along({own}) ? state.site.own_way : state.site.way;
    motion.manoeuvre.ways = route.ways_from(own);
    return motion;
}

} // namespace

Staged VehicleActors::onset_of(const ActorState& state, const Handover& handover) const {
    return {.actor = state.actor->name,
            .type = state.type(),
            .vehicle = state.vehicle,
            .node = state.piece->node().name,
            .piece = state.piece->id,
            .gap = state.motion.begins_at_gap.value_or(0),
            .speed = driver_.speed,
            .react_within = state.settings.react_within,
            .kind = handover.vehicle.kind,
            .asked_kind = state.kind(),
            .actor_speed = handover.situation.speed,
            .past_at = state.motion.past_at,
            .paths_meet = state.site.paths_meet};
}

std::span<EnteredActor> VehicleActors::enter(const StepReport& report, const StepContext& context) {
    entered_.clear();
    for (ActorState& state : states_) {
        const Handover* handover = handover_of(report, state);
        if (handover == nullptr)
            continue;
        state.lane = handover->vehicle.lane;
        const FlatLane& lane = network_.lanes()[state.lane];
        const Vec2 place = plan_point(lane, network_.arrays().knots, handover->s).place.plan();
        const bool is_seen_standing =
            handover->situation.speed < standstill && network_.sight().depth(place) < 2 * longest_vehicle;
        state.stood_for = is_seen_standing ? state.stood_for + context.dt : 0;
        if (has_waited_enough(state, driver_, network_.sight().range())) {
            let_go(state);
            continue;
        }
        state.motion = play(state, *handover, lane, driver_);
        // The actions are the first's of a platoon.
        entered_.push_back({state.piece->id, state.member == 0 ? state.actor : nullptr, state.vehicle, state.slot,
                            handover->situation.speed, state.is_stand_in,
                            state.motion.begins_at_gap ? std::optional(onset_of(state, *handover)) : std::nullopt});
    }
    return entered_;
}

void VehicleActors::steer(ActorState& state, const Handover& handover, const StepContext& context) {
    const double dt = context.dt;
    const EnteredActor& actions = *std::ranges::find(entered_, state.vehicle, &EnteredActor::vehicle);
    if (actions.begins)
        events_.emplace_back(*actions.begins);
    if (actions.is_taken)
        return let_go(state);
    MotionCommand motion = state.motion;
    if (state.phase == ActorState::Phase::acting) {
        const bool is_over =
            actions.is_released || (actions.is_done && (motion.lets_go || travels_along(state.type())));
        motion.acceleration = actions.acceleration.value_or(motion.acceleration);
        motion.lets_go = is_over && !(travels_along(state.type()) && handover.vehicle.is_changing());
        state.awaits_onset = actions.awaits_onset;
    }
    if (motion.lets_go) {
        const bool stays = state.phase == ActorState::Phase::acting && state.holds_gap() &&
                           (state.is_called || expects_another_call(state));
        if (!stays)
            return let_go(state);
        prepare_again(state);
        needs_survey_ = true;
    }
    // Whatever its actor asks, it runs into nobody, unless it is to be careless.
    const FollowingState<float>& now = handover.situation;
    const bool can_brake_later = state.holds_gap() && time_to_spot(state, driver_) < late_braking_before &&
                                 squared(now.speed) < 2 * (firm_braking - 1) * (now.stop - now.speed);
    const double stop = can_brake_later ? far_away : now.stop;
    const double allowed = acceleration<double>(
        {now.speed, far_away, now.gap, now.leader_speed, stop, now.room, actors_distance, actors_power}, {}, dt);
    const double chosen =
        std::max(std::min(motion.acceleration, actions.is_careless ? HUGE_VAL : allowed), -now.speed / dt);
    orders_.push_back({state.slot, motion.role, now.speed, static_cast<float>(chosen),
                       static_cast<float>((now.speed + chosen * dt / 2) * dt), motion.manoeuvre});
}

void VehicleActors::direct(const StepReport& report, const StepContext& context) {
    orders_.clear();
    const auto coast = [&](Index slot, Role role, float speed) {
        orders_.push_back({slot, role, speed, 0, speed * context.dt});
    };
    for (ActorState& state : states_) {
        const auto seen = std::ranges::find(report.poses, state.vehicle, &VehiclePose::id);
        if (const Handover* handover = handover_of(report, state))
            steer(state, *handover, context);
        else if (seen != report.poses.end())
            coast(state.slot, Role::actor, seen->speed); // it has just been cast, and is handed over from now on
        else if (state.vehicle != 0)
            let_go(state);
    }
    follow_heads();
    for (const Handover& handover : report.handovers)
        if (handover.vehicle.is_actor() && std::ranges::count(states_, handover.vehicle.id, &ActorState::vehicle) == 0)
            coast(handover.slot, Role::far, handover.situation.speed);
    for (ActorState& state : states_)
        if (state.phase == ActorState::Phase::acting) {
            state.meets_in -= context.dt;
            if (state.vehicle == 0 && timely_place(state) > 0) {
                events_.emplace_back(
                    StageMissed{state.actor->name, state.piece->node().name, state.piece->id,
                                fmt::format("vehicle {} of its platoon found no place out of view", state.member + 1)});
                let_go(state);
            }
        }
}

/// The members of a platoon act when the first does, also those that have yet to enter.
void VehicleActors::follow_heads() {
    for (const ActorState& head : states_)
        if (head.member == 0 && head.actor->count > 1 && head.phase == ActorState::Phase::acting)
            for (ActorState& state : states_)
                if (state.actor == head.actor && state.piece == head.piece &&
                    state.phase == ActorState::Phase::preparing) {
                    state.phase = ActorState::Phase::acting;
                    state.meets_in = head.meets_in;
                    state.is_called = false;
                }
}

double VehicleActors::hold_for_gap(double critical_gap) const {
    return wait_for_gap(states_, driver_, critical_gap);
}

std::optional<double> VehicleActors::gap_held_by(Index slot) const {
    for (const ActorState& state : states_)
        if (state.vehicle != 0 && state.slot == slot && state.type() == ActorType::lead &&
            (state.phase == ActorState::Phase::preparing || state.awaits_onset))
            return state.settings.gap;
    return std::nullopt;
}

} // namespace roadloom::traffic
