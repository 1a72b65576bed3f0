#include "experiment/actors/vehicle_actors.hpp"

#include "experiment/actors/ahead.hpp"
#include "experiment/actors/lane_clearing.hpp"
#include "experiment/actors/meeting.hpp"
#include "experiment/actors/stand_ins.hpp"
#include "experiment/actors/stream.hpp"
#include "scenario/model/actor_roles.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

#include <fmt/core.h>
#include <set>

namespace roadloom::traffic {
namespace {

constexpr double smoothing_time = 0.3; // s, of the driver's acceleration
constexpr double pace_time = 30;       // s over which the driver's usual pace is smoothed
constexpr double steady_rate = 0.7;    // m/s^2 up to which the driver counts as keeping their pace
constexpr Range drivers_paces{0.2, 3};
constexpr double clear_of_spot = 50; // m beyond an earlier event's spot at which a later one's vehicle may be
constexpr std::size_t most_sites_ahead = 6;
constexpr double late_braking_before = 15; // s before its event from which an actor brakes for a stop only when it must
constexpr double actors_power = 3.5;       // m/s^2
constexpr double actors_distance = 0.4;    // as a share of the usual

const Handover* handover_of(const StepReport& report, const ActorState& state) {
    const auto found = std::ranges::lower_bound(report.handovers, state.slot, {}, &Handover::slot);
    return state.vehicle != 0 && found != report.handovers.end() && found->vehicle.id == state.vehicle ? &*found
                                                                                                       : nullptr;
}

bool waits_for_people(const LaneNetwork& network, const DriverSlot& driver) {
    constexpr double nearby = 50; // m
    if (driver.lane == none)
        return false;
    LaneChain ahead(network, driver.lane, -driver.s);
    ahead.extend(nearby);
    return std::ranges::any_of(ahead.links(), [&](const LaneChain::Link& link) {
        return network.lanes()[link.lane].guidance.holds.count > 0;
    });
}

/// Its vehicle drives on as ambient traffic.
void let_go(ActorState& state) {
    state.vehicle = 0;
    state.least_speed = state.stood_for = 0;
    state.is_cutting_in = state.is_stopping = state.awaits_onset = false;
    if (state.phase == ActorState::Phase::acting)
        state.phase = ActorState::Phase::over;
}

/// A lead or a cut-in whose event is over waits for a rule to call it again.
void prepare_again(ActorState& state) {
    state.phase = ActorState::Phase::preparing;
    state.settings.at = NAN;
    state.is_cutting_in = false;
}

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

std::string reason_for_missing(const ActorState& state) {
    if (const auto reason = reason_past_end(*state.piece, *state.actor, state.settings.at))
        return *reason;
    if (!state.was_entered)
        return "the driver did not come to its piece";
    if (!travels_along(state.type()) && state.site.own_way.empty() && !state.was_played)
        return "its way did not meet the driver's";
    if (!state.was_played)
        return "it found no place out of view";
    return travels_along(state.type()) ? "it did not get its gap" : "it did not get there in time";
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

void VehicleActors::follow(const Frame& frame, const DriverSlot& driver, const StepContext& context,
                           bool lanes_changed) {
    const auto before = std::pair(drivers_lane_, drivers_element_);
    follow_driver(frame, driver, context.dt);
    drop_states_without_part();
    for (ActorState& state : states_)
        read_settings(state);
    if (std::exchange(needs_survey_, false) || lanes_changed || std::pair(drivers_lane_, drivers_element_) != before)
        survey(frame, context);
    for (ActorState& state : states_) {
        if (!travels_along(state.type()))
            expect_driver(state, driver_);
        // A one-way road may go on for long, so this is not left until the driver is off it.
        if (state.type() == ActorType::oncoming && state.phase == ActorState::Phase::preparing &&
            state.site.has_lanes && state.site.own_way.empty() &&
            Range{0, longest_vehicle}.contains(driver_.along - state.site.spot))
            miss(state);
    }
    time_streams(states_, driver_, frame, context.dt, events_);
}

void VehicleActors::follow_driver(const Frame& frame, const DriverSlot& driver, double dt) {
    const double speed = std::max(frame.driver.speed, 0.0);
    if (std::exchange(knows_speed_, true))
        driver_.acceleration +=
            ((speed - driver_.speed) / dt - driver_.acceleration) * std::min(dt / smoothing_time, 1.0);

    driver_.speed = speed;
    driver_.queue_in = frame.ahead && frame.ahead->speed < slowest_driver ? frame.ahead->gap : HUGE_VAL;
    driver_.stood_for = !is_idle() && speed < crawl && !waits_for_people(network_, driver) ? driver_.stood_for + dt : 0;
    driver_.has_set_off = driver_.has_set_off || speed > slowest_driver;
    if (driver.lane != none && speed > slowest_driver && std::abs(driver_.acceleration) < steady_rate) {
        const double allowed = speed_at(network_.arrays(), network_.lanes()[driver.lane], driver.s);
        driver_.pace += (drivers_paces.clamp(speed / allowed) - driver_.pace) * dt / pace_time;
    }
    // A driver who is in no lane, as when overtaking, is taken to go on along the last one.
    driver_.along = driver.lane != none ? driver.s : driver_.along + speed * dt;
    if (driver.lane != none)
        drivers_lane_ = driver.lane;
    else if (drivers_lane_ != none &&
             (network_.lanes()[drivers_lane_].length == 0 || network_.depth(drivers_lane_) > 0))
        drivers_lane_ = none;
    drivers_element_ = drivers_lane_ != none ? network_.note(drivers_lane_).element() : frame.driver_element();
}

bool VehicleActors::takes_part(const Piece& piece, const Actor& actor) {
    const auto value_of = [&](Operand operand) { return variables_->value(piece, operand.index); };
    return variables_ == nullptr ||
           (variables_->has_actors(piece) && roadloom::takes_part(piece.node(), actor, evaluator_, value_of));
}

/// A piece ahead may turn out to be a catch trial, and later be none again, as when practice ends early.
void VehicleActors::drop_states_without_part() {
    const auto has_no_part = [&](const ActorState& state) {
        return state.phase == ActorState::Phase::preparing && !state.was_entered &&
               !takes_part(*state.piece, *state.actor);
    };
    for (ActorState& state : states_)
        if (has_no_part(state))
            let_go(state);
    std::erase_if(states_, has_no_part);
}

void VehicleActors::read_settings(ActorState& state) {
    if (state.phase != ActorState::Phase::preparing || variables_ == nullptr)
        return;

    state.settings = state.actor->settings_now(
        evaluator_, [&](Operand operand) { return variables_->value(*state.piece, operand.index); });
    if (state.events > 0)
        state.settings.at = NAN;
}

void VehicleActors::add_states(const std::shared_ptr<const Piece>& piece, RoadElement element) {
    for (const Actor& actor : piece->node().actors) {
        const bool has_state = std::ranges::any_of(
            states_, [&](const ActorState& state) { return state.actor == &actor && state.piece == piece; });
        if (piece->element_of(actor.road) == element && !has_state && takes_part(*piece, actor))
            for (std::size_t member = 0; member < actor.count; ++member)
                read_settings(states_.emplace_back(ActorState{piece, &actor, member, actor.settings}));
    }
}

/// Where the roads branch again and again, only the nearest sites are got ready long before.
void VehicleActors::add_states_ahead(const World& world, const std::optional<Approaches>& approaches) {
    struct SiteAhead {
        const LaidPiece* laid;
        RoadElement element;
        bool is_junction;
    };
    std::multimap<double, SiteAhead> by_distance;
    std::set<RoadElement> seen;
    for (const LaidPiece& laid : *world.pieces)
        for (const Actor& actor : laid.piece->node().actors) {
            const RoadElement element = laid.piece->element_of(actor.road);
            const bool is_drivers = element == drivers_element_;
            if ((is_drivers || (approaches && approaches->reaches(element))) && seen.insert(element).second)
                by_distance.emplace(is_drivers ? 0 : approaches->distance_to(element),
                                    SiteAhead{&laid, element, laid.piece->is_in_junction(actor.road)});
        }
    for (std::size_t count = 0; const auto& [distance, site] : by_distance) {
        const double surely_within = (site.is_junction ? 2 : 1) * (network_.sight().range() + LaneNetwork::margin);
        const auto is_entered = [element = site.element](const ActorState& state) {
            return state.element() == element && state.was_entered;
        };
        if ((++count <= most_sites_ahead || distance < surely_within) && std::ranges::none_of(states_, is_entered))
            add_states(site.laid->piece, site.element);
    }
}

void VehicleActors::survey(const Frame& frame, const StepContext& context) {
    double furthest = 0; // m
    for (const LaidPiece& laid : *frame.world.pieces)
        for (const Actor& actor : laid.piece->node().actors)
            furthest = std::max(furthest, run_up_of(actor, network_.sight().range()) + LaneNetwork::margin);
    if (states_.empty() && furthest == 0)
        return;
    std::optional<Approaches> approaches;
    if (drivers_lane_ != none)
        approaches.emplace(network_, frame.world, drivers_lane_, furthest, context.drivers_way);
    const auto lies_ahead = [&](RoadElement element) { return approaches && approaches->reaches(element); };
    add_states_ahead(frame.world, approaches);

    for (ActorState& state : states_) {
        const RoadElement element = state.element();
        const bool has_left = state.was_entered && element != drivers_element_;
        state.was_entered |= element == drivers_element_;
        if (state.phase == ActorState::Phase::preparing && has_left)
            miss(state);
        if (state.phase == ActorState::Phase::over)
            continue;
        Approach approach = lies_ahead(element) && !has_left ? approaches->to(element) : Approach();
        if (state.phase == ActorState::Phase::acting && !travels_along(state.type())) {
            keep_meeting(network_, std::move(approach), element, state.site);
            if (state.type() == ActorType::stream && state.piece->is_in_junction(state.actor->road))
                find_waiting_place(network_, element, state.site);
            continue;
        }
        state.site = find_site(network_, std::move(approach), *state.piece, *state.actor, state.settings);
        find_way_round(state, frame.world, furthest);
    }
    drop_states_not_ahead(lies_ahead);
    std::ranges::stable_sort(states_, {}, [](const ActorState& state) { return state.site.spot; });
}

/// Where the driver has taken another way to the site, as through a map, its vehicle goes on along its own.
void VehicleActors::find_way_round(ActorState& state, const World& world, double furthest) const {
    EventSite& site = state.site;
    if (!state.holds_gap() || state.vehicle == 0 || state.was_entered || site.way.empty() ||
        network_.lanes()[state.lane].length == 0 || site.way.abreast({state.lane}))
        return;
    const Approaches own(network_, world, state.lane, furthest, {});
    if (!own.reaches(state.element()))
        return;
    EventSite other = find_site(network_, own.to(state.element()), *state.piece, *state.actor, state.settings);
    other.way.move_zero(other.extent.high - site.extent.high);
    site.own_way = std::move(other.way);
}

/// All actors of a site go together, and so come again together where a loop leads back to it.
void VehicleActors::drop_states_not_ahead(const std::function<bool(RoadElement)>& lies_ahead) {
    std::vector<RoadElement> wanted;
    for (const ActorState& state : states_)
        if (state.phase == ActorState::Phase::acting ||
            (state.was_entered ? state.element() == drivers_element_ : lies_ahead(state.element())))
            wanted.push_back(state.element());
    const auto is_unwanted = [&](const ActorState& state) { return std::ranges::count(wanted, state.element()) == 0; };
    for (ActorState& state : states_)
        if (is_unwanted(state) && state.is_called)
            miss(state);
    std::erase_if(states_, is_unwanted);
}

void VehicleActors::miss(ActorState& state) {
    const bool was_meant = state.is_called || state.actor->crosses() || !std::isnan(state.settings.at);
    if (was_meant && state.member == 0)
        events_.emplace_back(
            StageMissed{state.actor->name, state.piece->node().name, state.piece->id, reason_for_missing(state)});
    let_go(state);
    state.is_called = false;
    state.phase = ActorState::Phase::over;
}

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
