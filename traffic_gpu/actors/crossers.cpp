#include "traffic_gpu/actors/crossers.hpp"

#include "base/ranges.hpp"

namespace roadloom::traffic {
namespace {

// m beyond the view, of the place on the road. One may stand 30 m from the road's edge.
constexpr double casting_margin = 120;
constexpr double leaving_margin = 150;
constexpr double unseen_margin = 50;

constexpr double end_clearance = 10; // m from a course's ends, for a place that a rule finds

constexpr const char* driver_was_past = "the driver was past it, or turned round, before it could set off";

double depth_of(const Piece& piece, double s, const Frame& frame) {
    return frame.sight().depth(road_point(piece, 0, piece.extent().clamp(s), 0).position.plan());
}

/// The s from which the driver comes along a course, and the sign of their way.
std::pair<double, double> way_along(const Piece& piece, const Frame& frame) {
    if (frame.driver_road.piece == piece.id)
        return {frame.driver_road.s,
                std::cos(frame.driver.heading - road_point(piece, 0, frame.driver_road.s, 0).heading) > 0 ? 1 : -1};
    const auto from = [&](std::size_t port) { return norm(piece.ports[port].position - frame.driver.position); };
    return from(begin_port) <= from(end_port) ? std::pair(0.0, 1.0) : std::pair(piece.road.length(), -1.0);
}

} // namespace

ActorSettings Crossers::settings_of(const Turn& turn) {
    const auto value_of = [&](Operand operand) { return variables_(*turn.piece->network, operand.index); };
    ActorSettings settings = variables_ ? turn.actor->settings_now(evaluator_, value_of) : turn.actor->settings;
    settings.at = turn.called_at.value_or(settings.at);
    return settings;
}

void Crossers::follow(const Frame& frame) {
    for (Turn& turn : turns_)
        if (turn.is_armed && turn.actor->waits && frame.world.find(turn.piece->id) == nullptr)
            miss(turn, "the driver did not come to its course"); // a rule has called it
    std::erase_if(turns_, [&](const Turn& turn) {
        return frame.world.find(turn.piece->id) == nullptr || (turn.is_spent && !turn.crosser);
    });
    for (const LaidPiece& laid : *frame.world.pieces)
        if (!laid.piece->node().crossers.empty() && std::ranges::count(turns_, laid.piece, &Turn::piece) == 0)
            for (const Actor& actor : laid.piece->node().crossers)
                turns_.push_back({.piece = laid.piece, .actor = &actor, .is_armed = !actor.waits});
    for (Turn& turn : turns_)
        if (!turn.crosser) {
            cast(turn, frame, frame.step == 0);
        } else if (depth_of(*turn.piece, turn.crosser->s(), frame) > leaving_margin) {
            turn.crosser.reset();
            turn.called_at = turn.is_armed ? turn.called_at : std::nullopt;
        }
}

void Crossers::cast(Turn& turn, const Frame& frame, bool may_appear) {
    const ActorSettings settings = settings_of(turn);
    const double s = turn.piece->extent().clamp(settings.at);
    if (std::isnan(s) || turn.piece->ends_before(settings.at) ||
        !meets(frame.world.find(turn.piece->id)->standing, {s, s}))
        return;
    const double beyond = depth_of(*turn.piece, s, frame);
    if (beyond > casting_margin || (beyond < unseen_margin && !may_appear))
        return;
    if (!ground_)
        ground_.emplace(frame.world);
    ground_->set_world(frame.world);
    turn.crosser.emplace(turn.piece, *turn.actor, settings, ++last_id_, *ground_);
}

void Crossers::miss(Turn& turn, std::string reason) {
    events_.emplace_back(StageMissed{turn.actor->name, turn.piece->node().name, turn.piece->id, std::move(reason)});
    turn.is_armed = false;
}

void Crossers::watch(Turn& turn, const Frame& frame) {
    const bool is_entered = frame.driver_road.piece == turn.piece->id;
    if (std::exchange(turn.was_entered, is_entered) && !is_entered) {
        if (turn.is_armed && turn.crosser)
            miss(turn, driver_was_past);
        else if (turn.is_armed)
            miss(turn, turn.piece->ends_before(settings_of(turn).at) ? past_the_end : "it found no place out of view");
        turn.is_armed = !turn.actor->waits; // a loop may lead back to this piece
        turn.is_approached = false;
    }
    if (!turn.is_armed || !turn.crosser)
        return;
    const std::optional<Arrival> arrival = arrival_at(frame, *turn.piece, turn.crosser->s());
    const bool was_approached = std::exchange(turn.is_approached, arrival && is_entered);
    if (!arrival && was_approached)
        return miss(turn, driver_was_past);
    const double speed = frame.driver.speed;
    const ActorSettings settings = settings_of(turn);
    if (!arrival || turn.crosser->is_under_way() || speed < 0.5 || arrival->distance > settings.gap * speed)
        return;
    const double gap = std::max(arrival->distance, 0.0) / speed;
    turn.crosser->set_off(settings, arrival->t, gap);
    turn.is_armed = turn.is_approached = false;
    events_.emplace_back(Staged{turn.actor->name, turn.actor->type, turn.crosser->figure().id, turn.piece->node().name,
                                turn.piece->id, gap, speed, settings.react_within});
}

bool Crossers::step(Frame& frame, double dt) {
    Crowd& crowd = frame.crowds[CrowdLayer::crossers];
    if (turns_.empty() && !crowd.after)
        return false;
    if (ground_)
        ground_->set_world(frame.world);
    CrowdTick tick{frame.time};
    bool has_changed = false;
    for (Turn& turn : turns_) {
        if (!turn.crosser || !ground_) {
            watch(turn, frame);
            continue;
        }
        const bool was_on_road = turn.crosser->is_on_road();
        turn.crosser->move(dt, frame.vehicles, *ground_);
        watch(turn, frame);
        has_changed |= turn.crosser->is_on_road() != was_on_road;
        tick.figures.push_back(turn.crosser->figure());
    }
    std::ranges::sort(tick.figures, {}, &Figure::id);
    if (tick.figures.empty())
        crowd = {};
    else
        crowd.advance(std::make_shared<const CrowdTick>(std::move(tick)));
    return has_changed;
}

void Crossers::hold(LaneGuidance& guidance) {
    for (Turn& turn : turns_)
        if (turn.crosser)
            turn.crosser->hold(lanes_, guidance);
}

/// One without a place gets the first ahead of the driver at which it may stand.
void Crossers::call(Turn& turn, const Frame& frame) {
    turn.is_armed = true;
    if (!std::isnan(turn.actor->settings.at))
        return;
    const Piece& piece = *turn.piece;
    const auto [from, way] = way_along(piece, frame);
    const double ahead = frame.driver_road.piece != piece.id
                             ? end_clearance
                             : car::length / 2 + settings_of(turn).gap * std::max(frame.driver.speed, 3.0) + 1;
    double s = from + way * ahead;
    const Range room = piece.extent().widened(-end_clearance);
    while (!turn.actor->appears && room.contains(s) && depth_of(piece, s, frame) < casting_margin)
        s += way * end_clearance;
    if (!room.contains(s))
        return miss(turn, turn.actor->appears ? "too little of its course is left"
                                              : "all that is left of its course is in view");
    // One that was called before stays where it is, until it is out of view.
    const Turn earlier{.piece = turn.piece, .actor = turn.actor, .is_spent = true, .crosser = std::move(turn.crosser)};
    turn.crosser.reset();
    turn.called_at = s;
    turn.is_approached = false;
    cast(turn, frame, turn.actor->appears);
    if (earlier.crosser)
        turns_.push_back(earlier);
}

bool Crossers::command(const ActorCommand& command, const Frame& frame) {
    const bool stages = command.verb == ActorCommand::Verb::stage;
    Turn* nearest = nullptr;
    double least = HUGE_VAL;
    bool is_known = false;
    for (Turn& turn : turns_) {
        if (turn.actor->name != command.actor || turn.is_spent)
            continue;
        is_known = true;
        const auto [from, way] = way_along(*turn.piece, frame);
        const double at = settings_of(turn).at;
        const bool has_place = !std::isnan(turn.actor->settings.at);
        const Vec2 to_start = (road_point(*turn.piece, 0, from, 0).position - frame.driver.position).plan();
        const bool is_own = turn.piece->id == frame.driver_road.piece;
        const bool is_behind =
            is_own ? has_place && way * (at - from) < 0 : dot(to_start, direction(frame.driver.heading)) < 0;
        // A release is for the one on the driver's piece, even where that has crossed.
        const bool is_meant = stages ? !is_behind : is_own || (!is_behind && turn.is_armed);
        if (const double far = is_own ? 0 : norm(to_start); is_meant && far < least) {
            nearest = &turn;
            least = far;
        }
    }
    if (nearest != nullptr && stages)
        call(*nearest, frame);
    else if (nearest != nullptr && command.verb == ActorCommand::Verb::release)
        nearest->is_armed = false;
    else if (is_known && stages)
        events_.emplace_back(StageMissed{command.actor, "", 0, "it is on no piece ahead"});
    return is_known;
}

} // namespace roadloom::traffic
