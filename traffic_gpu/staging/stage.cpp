#include "traffic_gpu/staging/stage.hpp"

#include "traffic_gpu/staging/approaches.hpp"

namespace roadloom::traffic {
namespace {

constexpr double smoothing_time = 0.3;  // s, of the driver's acceleration
constexpr double actors_power = 3.5;    // m/s^2
constexpr double actors_distance = 0.4; // as a share of the usual

const Handover* handover_of(const Report& report, const Part& part) {
    const auto found = std::ranges::lower_bound(report.handovers, part.slot, {}, &Handover::slot);
    return part.vehicle != 0 && found != report.handovers.end() && found->vehicle.id == part.vehicle ? &*found
                                                                                                     : nullptr;
}

/// Its vehicle drives on as ambient traffic.
void let_go(Part& part) {
    part.vehicle = 0;
    part.least_speed = 0;
    part.is_cutting_in = false;
    if (part.phase == Part::Phase::acting)
        part.phase = Part::Phase::over;
}

std::string reason_for_missing(const Part& part) {
    if (part.piece->ends_before(part.settings.at))
        return past_the_end;
    if (!travels_along(part.type()) && part.venue.own_way.empty() && !part.was_played)
        return "its way did not meet the driver's";
    if (!part.was_played)
        return "it found no place out of view";
    return travels_along(part.type()) ? "it did not get its gap" : "it did not get there in time";
}

} // namespace

void Stage::follow(const Frame& frame, const Presence& driver, const Moment& moment, bool lanes_changed) {
    const double dt = moment.dt;
    const double speed = std::max(frame.driver.speed, 0.0);
    if (visibility_ > 0)
        driver_.acceleration +=
            ((speed - driver_.speed) / dt - driver_.acceleration) * std::min(dt / smoothing_time, 1.0);
    visibility_ = frame.visibility;
    driver_.speed = speed;
    // A driver who is in no lane, as when overtaking, is taken to go on along the last one.
    driver_.along = driver.lane != none ? driver.s : driver_.along + speed * dt;
    const Index before = drivers_lane_;
    if (driver.lane != none)
        drivers_lane_ = driver.lane;
    else if (before != none && (network_.lanes()[before].length == 0 || network_.beyond_view(before) > 0))
        drivers_lane_ = none;
    for (Part& part : parts_)
        read_settings(part);
    if (lanes_changed || drivers_lane_ != before)
        survey(frame, moment);
}

void Stage::read_settings(Part& part) {
    if (part.phase == Part::Phase::preparing && variables_)
        part.settings = part.actor->settings_now(
            evaluator_, [&](Operand operand) { return variables_(*part.piece->network, operand.index); });
}

void Stage::add_parts(const std::shared_ptr<const Piece>& piece) {
    for (const Actor& actor : piece->node().actors)
        for (std::size_t member = 0; member < actor.count; ++member)
            read_settings(parts_.emplace_back(Part{piece, &actor, member, actor.settings}));
}

void Stage::survey(const Frame& frame, const Moment& moment) {
    const auto has_actors = [](const LaidPiece& laid) { return !laid.piece->node().actors.empty(); };
    if (parts_.empty() && std::ranges::none_of(*frame.world.pieces, has_actors))
        return;
    std::optional<Approaches> approaches;
    if (drivers_lane_ != none)
        approaches.emplace(network_, drivers_lane_, 2 * (visibility_ + LaneNetwork::margin), moment.drivers_way);
    const auto lies_ahead = [&](const Piece& piece) { return approaches && approaches->reaches(piece.id); };
    for (const LaidPiece& laid : *frame.world.pieces)
        if (has_actors(laid) && lies_ahead(*laid.piece) && std::ranges::count(parts_, laid.piece, &Part::piece) == 0)
            add_parts(laid.piece);

    const PieceId drivers_piece = drivers_lane_ != none ? network_.note(drivers_lane_).piece : 0;
    for (Part& part : parts_) {
        const PieceId piece = part.piece->id;
        const bool has_left = part.was_entered && piece != drivers_piece;
        part.was_entered |= piece == drivers_piece;
        if (part.phase == Part::Phase::preparing && has_left)
            miss(part);
        if (part.phase == Part::Phase::over)
            continue;
        LaneChain way = lies_ahead(*part.piece) && !has_left ? approaches->through(piece) : LaneChain();
        if (part.phase == Part::Phase::acting && !travels_along(part.type()))
            keep_meeting(network_, std::move(way), piece, part.venue);
        else
            part.venue = find_venue(network_, std::move(way), piece, *part.actor, part.settings);
    }
    // All parts of a piece go together, and so come again together where a loop leads back to it.
    std::vector<PieceId> wanted;
    for (const Part& part : parts_)
        if (part.phase == Part::Phase::acting ||
            (part.was_entered ? part.piece->id == drivers_piece : lies_ahead(*part.piece)))
            wanted.push_back(part.piece->id);
    const auto is_unwanted = [&](const Part& part) { return std::ranges::count(wanted, part.piece->id) == 0; };
    for (Part& part : parts_)
        if (is_unwanted(part))
            let_go(part);
    std::erase_if(parts_, is_unwanted);
    std::ranges::stable_sort(parts_, {}, [](const Part& part) { return part.venue.spot; });
}

void Stage::miss(Part& part) {
    const bool was_meant = part.is_called || part.type() == ActorType::crossing || !std::isnan(part.settings.at);
    if (was_meant && part.member == 0)
        events_.emplace_back(
            StageMissed{part.actor->name, part.piece->node().name, part.piece->id, reason_for_missing(part)});
    let_go(part);
    part.phase = Part::Phase::over;
}

void Stage::command(const ActorCommand& command) {
    const bool stages = command.verb == ActorCommand::Verb::stage;
    const auto is_meant = [&](const Part& part) {
        if (part.actor->name != command.actor)
            return false;
        if (command.verb == ActorCommand::Verb::release) // one that is over shields the next trial's
            return part.phase != Part::Phase::over ||
                   (drivers_lane_ != none && part.piece->id == network_.note(drivers_lane_).piece);
        return part.phase == (stages ? Part::Phase::preparing : Part::Phase::acting);
    };
    const auto nearest = std::ranges::find_if(parts_, is_meant);
    if (nearest == parts_.end()) {
        if (stages)
            events_.emplace_back(StageMissed{command.actor, "", 0, "it is on no piece within reach"});
        return;
    }
    const PieceId piece = nearest->piece->id;
    for (Part& part : parts_) {
        if (!is_meant(part) || part.piece->id != piece)
            continue;
        part.is_called = stages;
        if (!stages) {
            let_go(part);
            part.phase = Part::Phase::over;
        }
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
    return std::ranges::any_of(parts_, [&](Part& part) { return recast(part, wings, report, moment); });
}

/// Returns whether a vehicle has entered.
bool Stage::recast(Part& part, const Wings& wings, const Report& report, const Moment& moment) {
    const bool is_late_member = part.phase == Part::Phase::acting && !part.was_played;
    if (!is_late_member && (part.phase != Part::Phase::preparing || !is_coming_up(part, driver_, visibility_)))
        return false;
    if (const Sighting* between = vehicle_in_between(part, driver_, report.sightings)) {
        if (std::ranges::count(parts_, between->id, &Part::vehicle) > 0)
            return false; // it has a part of its own, and this one's turn comes later
        let_go(part);
        if (network_.note(between->lane).piece == part.piece->id) {
            part.vehicle = between->id;
            part.slot = between->slot;
            part.was_played = true;
        }
        return false;
    }
    std::vector<Index> in_the_way;
    auto newcomer =
        part.vehicle == 0 ? entrance(part, driver_, network_, wings, report.sightings, in_the_way) : std::nullopt;
    if (!newcomer)
        return false;
    engine_.remove(in_the_way);
    population_.admit(moment, *newcomer);
    part.vehicle = newcomer->id;
    part.slot = newcomer->slot;
    part.was_played = true;
    return true;
}

void Stage::steer(Part& part, const Handover& handover, const Moment& moment) {
    const double dt = moment.dt;
    const Conduct conduct = play(part, handover, network_.lanes()[handover.vehicle.lane], driver_, dt);
    if (conduct.begins_at_gap)
        events_.emplace_back(Staged{part.actor->name, part.type(), part.vehicle, part.piece->node().name,
                                    part.piece->id, *conduct.begins_at_gap, driver_.speed, part.settings.react_within});
    if (conduct.lets_go)
        return let_go(part);
    // Whatever its part asks, it runs into nobody.
    const Situation<float>& now = handover.situation;
    const double allowed = acceleration<double>(
        {now.speed, far_away, now.gap, now.leader_speed, now.stop, now.room, actors_distance, actors_power}, {}, dt);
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
            if (part.vehicle == 0 && ideal_place(part, driver_) > 0)
                let_go(part); // a member that never found a place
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
