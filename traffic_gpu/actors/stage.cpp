#include "traffic_gpu/actors/stage.hpp"

#include "traffic_gpu/actors/ahead.hpp"
#include "traffic_gpu/actors/meeting.hpp"
#include "traffic_gpu/actors/reservations.hpp"
#include "traffic_gpu/actors/stand_ins.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

#include <fmt/core.h>

namespace roadloom::traffic {
namespace {

constexpr double smoothing_time = 0.3; // s, of the driver's acceleration
constexpr double pace_time = 30;       // s over which the driver's usual pace is smoothed
constexpr double steady_rate = 0.7;    // m/s^2 up to which the driver counts as keeping their pace
constexpr Range drivers_paces{0.2, 3};
constexpr double clear_of_spot = 50; // m beyond an earlier event's spot at which a later one's vehicle may be
constexpr std::size_t most_pieces_ahead = 6;
constexpr double late_braking_before = 15; // s before its event from which an actor brakes for a stop only when it must
constexpr double actors_power = 3.5;       // m/s^2
constexpr double actors_distance = 0.4;    // as a share of the usual

const Handover* handover_of(const Report& report, const Part& part) {
    const auto found = std::ranges::lower_bound(report.handovers, part.slot, {}, &Handover::slot);
    return part.vehicle != 0 && found != report.handovers.end() && found->vehicle.id == part.vehicle ? &*found
                                                                                                     : nullptr;
}

/// Its vehicle drives on as ambient traffic.
void let_go(Part& part) {
    part.vehicle = 0;
    part.least_speed = part.stood_for = 0;
    part.is_cutting_in = part.is_stopping = false;
    if (part.phase == Part::Phase::acting)
        part.phase = Part::Phase::over;
}

/// A lead or a cut-in whose event is over waits for a rule to call it again.
void prepare_again(Part& part) {
    part.phase = Part::Phase::preparing;
    part.settings.at = NAN;
    part.is_cutting_in = false;
    part.acted_for = 0;
}

/// Whether the scenario asks for more events on its piece than it has had. Then it keeps its gap, to be ready.
bool expects_another_call(const Part& part) {
    int calls = std::isnan(part.actor->settings.at) ? 0 : 1;
    for (const Rule& rule : part.piece->network->rules)
        for (const ActorCommand& command : rule.commands) {
            if (command.verb != ActorCommand::Verb::stage || command.actor != part.actor->name)
                continue;
            if (rule.trigger == Trigger::after && rule.actor == command.actor && !rule.once)
                return true;
            const bool is_anywhere = rule.trigger == Trigger::when || rule.trigger == Trigger::after;
            calls += is_anywhere || (rule.node == part.piece->node_index && rule.trigger != Trigger::leave) ? 1 : 0;
        }
    return calls > part.events;
}

std::string reason_for_missing(const Part& part) {
    if (part.piece->ends_before(part.settings.at))
        return past_the_end;
    if (!part.was_entered)
        return "the driver did not come to its piece";
    if (!travels_along(part.type()) && part.venue.own_way.empty() && !part.was_played)
        return "its way did not meet the driver's";
    if (!part.was_played)
        return "it found no place out of view";
    return travels_along(part.type()) ? "it did not get its gap" : "it did not get there in time";
}

/// It blocks its lane, so it does not wait for ever for a driver who is far off and may yet turn away. One who stands
/// may be taking a break.
bool has_waited_enough(const Part& part, const DriverOnWay& driver, double visibility) {
    constexpr double longest_wait = 170; // s
    return part.phase == Part::Phase::preparing && part.stood_for > longest_wait && driver.speed > slowest_driver &&
           driver.along < part.venue.last_fork && part.venue.spot - driver.along > visibility / 2;
}

/// Moves the part on by `dt` s. `lane` is the one that its vehicle is in.
Conduct play(Part& part, const Handover& vehicle, const FlatLane& lane, const DriverOnWay& driver, double dt) {
    const auto conduct_now = [&] {
        return travels_along(part.type()) ? travel_ahead(part, vehicle, lane, driver, dt)
                                          : come_to_meet(part, vehicle, driver);
    };
    Conduct conduct = conduct_now();
    if (const Conduct onset = conduct; onset.begins_at_gap) {
        part.phase = Part::Phase::acting;
        part.is_on_cue = std::exchange(part.is_called, false);
        ++part.events;
        conduct = conduct_now();
        conduct.begins_at_gap = onset.begins_at_gap;
        conduct.past_at = onset.past_at;
    }
    const Index own = vehicle.vehicle.lane;
    const LaneChain& route = part.venue.own_way.along({own}) ? part.venue.own_way : part.venue.way;
    conduct.cue.ways = route.ways_from(own);
    return conduct;
}

} // namespace

void Stage::follow(const Frame& frame, const Presence& driver, const Moment& moment, bool lanes_changed) {
    const auto before = std::pair(drivers_lane_, drivers_piece_);
    follow_driver(frame, driver, moment.dt);
    for (Part& part : parts_)
        read_settings(part);
    if (std::exchange(needs_survey_, false) || lanes_changed || std::pair(drivers_lane_, drivers_piece_) != before)
        survey(frame, moment);
    for (Part& part : parts_)
        if (!travels_along(part.type()))
            expect_driver(part, driver_);
}

void Stage::follow_driver(const Frame& frame, const Presence& driver, double dt) {
    const double speed = std::max(frame.driver.speed, 0.0);
    if (visibility_ > 0)
        driver_.acceleration +=
            ((speed - driver_.speed) / dt - driver_.acceleration) * std::min(dt / smoothing_time, 1.0);
    visibility_ = frame.visibility;
    driver_.speed = speed;
    driver_.queue_in = frame.ahead && frame.ahead->speed < slowest_driver ? frame.ahead->gap : HUGE_VAL;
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
             (network_.lanes()[drivers_lane_].length == 0 || network_.beyond_view(drivers_lane_) > 0))
        drivers_lane_ = none;
    drivers_piece_ = drivers_lane_ != none ? network_.note(drivers_lane_).piece : frame.driver_road.piece;
}

void Stage::read_settings(Part& part) {
    if (part.phase != Part::Phase::preparing || !variables_)
        return;
    part.settings = part.actor->settings_now(
        evaluator_, [&](Operand operand) { return variables_(*part.piece->network, operand.index); });
    if (part.events > 0)
        part.settings.at = NAN;
}

void Stage::add_parts(const std::shared_ptr<const Piece>& piece) {
    for (const Actor& actor : piece->node().actors)
        for (std::size_t member = 0; member < actor.count; ++member)
            read_settings(parts_.emplace_back(Part{piece, &actor, member, actor.settings}));
}

/// Where the roads branch again and again, only the nearest pieces are got ready long before.
void Stage::add_parts_ahead(const World& world, const std::optional<Approaches>& approaches) {
    std::multimap<double, const LaidPiece*> by_distance;
    for (const LaidPiece& laid : *world.pieces) {
        const PieceId id = laid.piece->id;
        if (!laid.piece->node().actors.empty() && (id == drivers_piece_ || (approaches && approaches->reaches(id))))
            by_distance.emplace(id == drivers_piece_ ? 0 : approaches->distance_to(id), &laid);
    }
    for (std::size_t count = 0; const auto& [distance, laid] : by_distance) {
        const bool is_junction = laid->piece->area() != nullptr;
        const double surely_within = (is_junction ? 2 : 1) * (visibility_ + LaneNetwork::margin);
        if ((++count <= most_pieces_ahead || distance < surely_within) &&
            std::ranges::count(parts_, laid->piece, &Part::piece) == 0)
            add_parts(laid->piece);
    }
}

void Stage::survey(const Frame& frame, const Moment& moment) {
    double furthest = 0; // m
    for (const LaidPiece& laid : *frame.world.pieces)
        for (const Actor& actor : laid.piece->node().actors)
            furthest = std::max(furthest, run_up_of(actor, visibility_) + LaneNetwork::margin);
    if (parts_.empty() && furthest == 0)
        return;
    std::optional<Approaches> approaches;
    if (drivers_lane_ != none)
        approaches.emplace(network_, frame.world, drivers_lane_, furthest, moment.drivers_way);
    const auto lies_ahead = [&](const Piece& piece) { return approaches && approaches->reaches(piece.id); };
    add_parts_ahead(frame.world, approaches);

    for (Part& part : parts_) {
        const Piece& piece = *part.piece;
        const bool has_left = part.was_entered && piece.id != drivers_piece_;
        part.was_entered |= piece.id == drivers_piece_;
        if (part.phase == Part::Phase::preparing && has_left)
            miss(part);
        if (part.phase == Part::Phase::over)
            continue;
        Approach approach = lies_ahead(piece) && !has_left ? approaches->to(piece.id) : Approach();
        if (part.phase == Part::Phase::acting && !travels_along(part.type())) {
            keep_meeting(network_, std::move(approach), piece, part.venue);
            continue;
        }
        part.venue = find_venue(network_, std::move(approach), piece, *part.actor, part.settings);
        find_way_round(part, frame.world, furthest);
    }
    drop_parts_not_ahead(lies_ahead);
    std::ranges::stable_sort(parts_, {}, [](const Part& part) { return part.venue.spot; });
}

/// Where the driver has taken another way to the piece, as through a map, its vehicle goes on along its own.
void Stage::find_way_round(Part& part, const World& world, double furthest) const {
    Venue& venue = part.venue;
    if (!part.holds_gap() || part.vehicle == 0 || part.was_entered || venue.way.empty() ||
        network_.lanes()[part.lane].length == 0 || venue.way.abreast({part.lane}))
        return;
    const Approaches own(network_, world, part.lane, furthest, {});
    if (!own.reaches(part.piece->id))
        return;
    Venue other = find_venue(network_, own.to(part.piece->id), *part.piece, *part.actor, part.settings);
    other.way.move_zero(other.piece.high - venue.piece.high);
    venue.own_way = std::move(other.way);
}

/// All parts of a piece go together, and so come again together where a loop leads back to it.
void Stage::drop_parts_not_ahead(const std::function<bool(const Piece&)>& lies_ahead) {
    std::vector<PieceId> wanted;
    for (const Part& part : parts_)
        if (part.phase == Part::Phase::acting ||
            (part.was_entered ? part.piece->id == drivers_piece_ : lies_ahead(*part.piece)))
            wanted.push_back(part.piece->id);
    const auto is_unwanted = [&](const Part& part) { return std::ranges::count(wanted, part.piece->id) == 0; };
    for (Part& part : parts_)
        if (is_unwanted(part) && part.is_called)
            miss(part);
    std::erase_if(parts_, is_unwanted);
}

void Stage::miss(Part& part) {
    const bool was_meant = part.is_called || part.type() == ActorType::crossing || !std::isnan(part.settings.at);
    if (was_meant && part.member == 0)
        events_.emplace_back(
            StageMissed{part.actor->name, part.piece->node().name, part.piece->id, reason_for_missing(part)});
    let_go(part);
    part.is_called = false;
    part.phase = Part::Phase::over;
}

void Stage::command(const ActorCommand& command) {
    if (command.verb == ActorCommand::Verb::stage)
        call(command.actor);
    else
        release(command);
}

void Stage::call(const std::string& actor) {
    const auto is_to_come = [&](const Part& part) {
        return part.actor->name == actor && part.phase == Part::Phase::preparing &&
               (part.venue.has_lanes || part.piece->id == drivers_piece_);
    };
    const auto is_done_here = [&](const Part& part) {
        return part.actor->name == actor && part.phase != Part::Phase::preparing && part.piece->id == drivers_piece_;
    };
    const auto next = std::ranges::find_if(parts_, is_to_come);
    const auto done = std::ranges::find_if(parts_, is_done_here);
    if (done != parts_.end() && done->holds_gap() && (next == parts_.end() || std::isnan(done->actor->settings.at))) {
        done->is_called = true; // one that still acts finishes first
        if (done->phase == Part::Phase::over) {
            prepare_again(*done);
            done->events = std::max(done->events, 1);
            needs_survey_ = true;
        }
    } else if (next != parts_.end()) {
        const PieceId piece = next->piece->id;
        for (Part& part : parts_)
            part.is_called |= is_to_come(part) && part.piece->id == piece;
    } else if (done != parts_.end()) {
        events_.emplace_back(StageMissed{actor, done->piece->node().name, done->piece->id,
                                         "its event comes only once on a piece, and no other is within reach"});
    } else {
        events_.emplace_back(StageMissed{actor, "", 0, "it is on no piece within reach"});
    }
}

void Stage::release(const ActorCommand& command) {
    const auto is_meant = [&](const Part& part) {
        if (part.actor->name != command.actor)
            return false;
        if (command.verb == ActorCommand::Verb::end)
            return part.phase == Part::Phase::acting ||
                   (part.phase == Part::Phase::preparing && part.events > 0 && !part.is_called);
        // One that is over shields the next trial's.
        return part.piece->id == drivers_piece_ || part.phase == Part::Phase::acting ||
               (part.phase == Part::Phase::preparing && part.venue.has_lanes);
    };
    const auto nearest = std::ranges::find_if(parts_, is_meant);
    if (nearest == parts_.end())
        return;
    const PieceId piece = nearest->piece->id;
    for (Part& part : parts_)
        if (is_meant(part) && part.piece->id == piece) {
            part.is_called = part.is_called && command.verb == ActorCommand::Verb::end;
            if (part.is_called && part.holds_gap()) {
                prepare_again(part);
                continue;
            }
            let_go(part);
            part.phase = Part::Phase::over;
        }
}

void Stage::reserve(const Report& report, LaneGuidance& guidance) const {
    for (const Part& part : parts_)
        if (part.phase != Part::Phase::over && is_coming_up(part, driver_, visibility_))
            make_room_for(part, handover_of(report, part), driver_, network_, guidance);
}

bool Stage::cast(const Frame& frame, const Report& report, const Moment& moment) {
    if (is_idle())
        return false;
    const Wings wings{frame.driver.position.plan(), frame.visibility, frame.step == 0};
    std::vector<Index> leaving;
    for (const Sighting& seen : report.sightings)
        if (!seen.is_actor && network_.lanes()[seen.lane].guidance.is_reserved && wings.hides(seen) &&
            std::ranges::count(parts_, seen.id, &Part::vehicle) == 0)
            leaving.push_back(seen.slot);
    if (!leaving.empty()) {
        engine_.remove(leaving);
        return true;
    }
    if (!wings.is_before_first_frame && moment.step % steps_to_decide(moment.dt) != 0)
        return false;
    const CastingView around{network_, driver_, wings, report.sightings};
    return std::ranges::any_of(parts_, [&](Part& part) { return recast(part, around, moment); });
}

/// m of its way before which a part's vehicle would be in the way of an earlier event.
double Stage::earliest_place(const Part& part) const {
    double earliest = 0;
    for (const Part* other = parts_.data(); other != &part; ++other) {
        if (other->phase == Part::Phase::over || !travels_along(other->type()) || other->venue.way.empty())
            continue;
        const auto is_on_it = [&](const LaneChain::Link& link) {
            return network_.note(link.lane).piece == other->piece->id;
        };
        // Of two pieces on different branches, the nearer has the common road.
        const bool comes_first = !other->venue.has_lanes || std::ranges::any_of(part.venue.way.links(), is_on_it);
        earliest = std::max(earliest, comes_first ? other->venue.spot + clear_of_spot : part.venue.last_fork);
    }
    return earliest;
}

/// Returns whether a vehicle has entered.
bool Stage::recast(Part& part, const CastingView& around, const Moment& moment) {
    const bool is_late_member = part.phase == Part::Phase::acting && !part.was_played;
    if (!is_late_member && (part.phase != Part::Phase::preparing || !is_coming_up(part, driver_, visibility_)))
        return false;
    const auto give_to = [&](std::uint32_t vehicle, Index slot, Index lane) {
        if (part.vehicle != 0)
            let_go(part);
        part.vehicle = vehicle;
        part.slot = slot;
        part.lane = lane;
        part.was_played = true;
    };
    Obstruction obstruction{.not_before = earliest_place(part)};
    if (part.type() == ActorType::lead || part.type() == ActorType::broken_down)
        obstruction = weigh_obstruction(part, around, obstruction.not_before);
    if (obstruction.bars_entry) {
        let_go(part);
        return false;
    }
    std::optional<Entrance> entrance;
    if (part.vehicle == 0 && obstruction.stand_in == nullptr) {
        entrance = find_entrance(part, around, obstruction.not_before);
        if (part.type() == ActorType::cut_in)
            obstruction.stand_in = stand_in_to_cut_in(part, around, obstruction.not_before, entrance);
    }
    if (const Sighting* seen = obstruction.stand_in) {
        // One that has only just been given another part is not yet known as an actor.
        if (std::ranges::count(parts_, seen->id, &Part::vehicle) == 0)
            give_to(seen->id, seen->slot, seen->lane);
        return false;
    }
    if (!entrance)
        return false;
    engine_.remove(entrance->in_the_way);
    population_.admit(moment, entrance->newcomer);
    give_to(entrance->newcomer.id, entrance->newcomer.slot, entrance->newcomer.lane);
    return true;
}

void Stage::steer(Part& part, const Handover& handover, const Moment& moment) {
    const double dt = moment.dt;
    part.lane = handover.vehicle.lane;
    const Vec2 place = plan_point(network_.lanes()[part.lane], network_.arrays().knots, handover.s).place.plan();
    const bool is_seen_standing =
        handover.situation.speed < standstill && network_.beyond_view(place) < 2 * longest_vehicle;
    part.stood_for = is_seen_standing ? part.stood_for + dt : 0;
    if (has_waited_enough(part, driver_, visibility_))
        return let_go(part);
    const Conduct conduct = play(part, handover, network_.lanes()[part.lane], driver_, dt);
    if (conduct.begins_at_gap)
        events_.emplace_back(Staged{.actor = part.actor->name,
                                    .type = part.type(),
                                    .vehicle = part.vehicle,
                                    .node = part.piece->node().name,
                                    .piece = part.piece->id,
                                    .gap = *conduct.begins_at_gap,
                                    .speed = driver_.speed,
                                    .react_within = part.settings.react_within,
                                    .kind = handover.vehicle.kind,
                                    .asked_kind = part.kind(),
                                    .actor_speed = handover.situation.speed,
                                    .past_at = conduct.past_at,
                                    .paths_meet = part.venue.paths_meet});
    if (conduct.lets_go) {
        const bool stays =
            part.phase == Part::Phase::acting && part.holds_gap() && (part.is_called || expects_another_call(part));
        if (!stays)
            return let_go(part);
        prepare_again(part);
        needs_survey_ = true;
    }
    // Whatever its part asks, it runs into nobody.
    const Situation<float>& now = handover.situation;
    const bool can_brake_later = part.holds_gap() && time_to_spot(part, driver_) < late_braking_before &&
                                 squared(now.speed) < 2 * (firm_braking - 1) * (now.stop - now.speed);
    const double stop = can_brake_later ? far_away : now.stop;
    const double allowed = acceleration<double>(
        {now.speed, far_away, now.gap, now.leader_speed, stop, now.room, actors_distance, actors_power}, {}, dt);
    const double chosen = std::max(std::min(conduct.acceleration, allowed), -now.speed / dt);
    orders_.push_back({part.slot, conduct.role, now.speed, static_cast<float>(chosen),
                       static_cast<float>((now.speed + chosen * dt / 2) * dt), conduct.cue});
}

void Stage::direct(const Report& report, const Moment& moment) {
    orders_.clear();
    const auto coast = [&](Index slot, Role role, float speed) {
        orders_.push_back({slot, role, speed, 0, speed * moment.dt});
    };
    for (Part& part : parts_) {
        const auto seen = std::ranges::find(report.sightings, part.vehicle, &Sighting::id);
        if (const Handover* handover = handover_of(report, part))
            steer(part, *handover, moment);
        else if (seen != report.sightings.end())
            coast(part.slot, Role::actor, seen->speed); // it has just been cast, and is handed over from now on
        else if (part.vehicle != 0)
            let_go(part);
    }
    follow_heads();
    for (const Handover& handover : report.handovers)
        if (handover.vehicle.is_actor() && std::ranges::count(parts_, handover.vehicle.id, &Part::vehicle) == 0)
            coast(handover.slot, Role::far, handover.situation.speed);
    for (Part& part : parts_)
        if (part.phase == Part::Phase::acting) {
            part.acted_for += moment.dt;
            part.meets_in -= moment.dt;
            if (part.vehicle == 0 && timely_place(part) > 0) {
                events_.emplace_back(
                    StageMissed{part.actor->name, part.piece->node().name, part.piece->id,
                                fmt::format("vehicle {} of its platoon found no place out of view", part.member + 1)});
                let_go(part);
            }
        }
}

/// The members of a platoon act when the first does, also those that have yet to enter.
void Stage::follow_heads() {
    for (const Part& head : parts_)
        if (head.member == 0 && head.actor->count > 1 && head.phase == Part::Phase::acting)
            for (Part& part : parts_)
                if (part.actor == head.actor && part.piece == head.piece && part.phase == Part::Phase::preparing) {
                    part.phase = Part::Phase::acting;
                    part.meets_in = head.meets_in;
                    part.is_called = false;
                }
}

std::optional<double> Stage::gap_held_by(Index slot) const {
    for (const Part& part : parts_)
        if (part.vehicle != 0 && part.slot == slot && part.type() == ActorType::lead &&
            part.phase == Part::Phase::preparing)
            return part.settings.gap;
    return std::nullopt;
}

} // namespace roadloom::traffic
