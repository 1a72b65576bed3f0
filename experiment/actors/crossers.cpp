#include "experiment/actors/crossers.hpp"
#include "scenario/model/actor_roles.hpp"

namespace roadloom::traffic {
namespace {

// m beyond the view, of the place on the road. One may stand 30 m from the road's edge.
constexpr double casting_margin = 120;
constexpr double leaving_margin = 150;
constexpr double unseen_margin = 50;

constexpr double following_stride = 10; // m of travel; well below the margins, or one would come too late
constexpr double end_clearance = 10;    // m from a road's ends, for a place that a rule finds

const char* reason_for_passing(const Piece& piece, const Actor& actor) {
    return piece.is_in_junction(actor.road) ? "the driver took another way, or was past it before it could set off"
                                            : "the driver was past it, or turned round, before it could set off";
}

Vec3 place_at(const Piece& piece, const Actor& actor, double s) {
    return road_point(piece, actor.road, std::clamp(s, 0.0, piece.roads()[actor.road].length()), 0).position;
}

bool is_driver_on(const Piece& piece, const Actor& actor, const Frame& frame) {
    return frame.driver_road.piece == piece.id && frame.driver_road.road == actor.road;
}

/// The s from which the driver comes along the actor's road, and the sign of their way.
std::pair<double, double> way_along(const Piece& piece, const Actor& actor, const Frame& frame) {
    if (const double s = frame.driver_road.s; is_driver_on(piece, actor, frame))
        return {s, std::cos(frame.driver.heading - road_point(piece, actor.road, s, 0).heading) > 0 ? 1 : -1};
    const double length = piece.roads()[actor.road].length();
    const auto from = [&](double s) { return norm(place_at(piece, actor, s) - frame.driver.position); };
    return from(0) <= from(length) ? std::pair(0.0, 1.0) : std::pair(length, -1.0);
}

} // namespace

ActorSettings Crossers::settings_of(const CrosserState& state) {
    const auto value_of = [&](Operand operand) { return variables_->value(*state.piece, operand.index); };
    ActorSettings settings =
        variables_ != nullptr ? state.actor->settings_now(evaluator_, value_of) : state.actor->settings;
    settings.at = state.called_at.value_or(settings.at);
    return settings;
}

bool Crossers::has_part(const CrosserState& state) {
    const auto value_of = [&](Operand operand) { return variables_->value(*state.piece, operand.index); };
    return variables_ == nullptr || (variables_->has_actors(*state.piece) &&
                                     takes_part(state.piece->node(), *state.actor, evaluator_, value_of));
}

void Crossers::follow(const Frame& frame) {
    if (followed_pieces_.lock() == frame.world.pieces &&
        distance(frame.sight().eye(), followed_from_) < following_stride)
        return;
    followed_pieces_ = frame.world.pieces;
    followed_from_ = frame.sight().eye();
    for (CrosserState& state : states_)
        if (state.is_armed && state.actor->waits && frame.world.find(state.piece->id) == nullptr)
            miss(state, "the driver did not come to its " + road_word(*state.piece)); // a rule has called it
    std::erase_if(states_, [&](const CrosserState& state) {
        return frame.world.find(state.piece->id) == nullptr || (state.is_spent && !state.crosser);
    });
    for (const LaidPiece& laid : *frame.world.pieces)
        if (!laid.piece->node().crossers.empty() && std::ranges::count(states_, laid.piece, &CrosserState::piece) == 0)
            for (const Actor& actor : laid.piece->node().crossers)
                states_.push_back({.piece = laid.piece, .actor = &actor, .is_armed = !actor.waits});
    for (CrosserState& state : states_)
        if (!state.crosser) {
            cast(state, frame, frame.step == 0);
        } else if (frame.sight().depth(state.crosser->middle()) > leaving_margin) {
            state.crosser.reset();
            state.called_at = state.is_armed ? state.called_at : std::nullopt;
        }
}

void Crossers::cast(CrosserState& state, const Frame& frame, bool may_appear) {
    if (!has_part(state))
        return;
    const ActorSettings settings = settings_of(state);
    const double s = std::clamp(settings.at, 0.0, state.piece->roads()[state.actor->road].length());
    if (std::isnan(s) || reason_past_end(*state.piece, *state.actor, settings.at) ||
        !frame.world.find(state.piece->id)->stands({state.actor->road, {s, s}}))
        return;
    const double beyond = frame.sight().depth(place_at(*state.piece, *state.actor, s).plan());
    if (beyond > casting_margin || (beyond < unseen_margin && !may_appear))
        return;
    if (!ground_)
        ground_.emplace(frame.world);
    ground_->set_world(frame.world);
    state.crosser.emplace(state.piece, *state.actor, settings, ++last_id_, *ground_);
}

void Crossers::miss(CrosserState& state, std::string reason) {
    events_.emplace_back(StageMissed{state.actor->name, state.piece->node().name, state.piece->id, std::move(reason)});
    state.is_armed = false;
}

void Crossers::watch(CrosserState& state, const Frame& frame) {
    const bool is_entered = frame.driver_element() == state.piece->element_of(state.actor->road);
    if (!state.was_entered && !has_part(state))
        return;
    if (std::exchange(state.was_entered, is_entered) && !is_entered) {
        if (state.is_armed && state.crosser)
            miss(state, reason_for_passing(*state.piece, *state.actor));
        else if (state.is_armed)
            miss(state, reason_past_end(*state.piece, *state.actor, settings_of(state).at)
                            .value_or("it found no place out of view"));
        state.is_armed = !state.actor->waits; // a loop may lead back to this piece
        state.is_approached = false;
    }
    if (!state.is_armed || !state.crosser)
        return;
    const double speed = frame.driver.speed;
    const ActorSettings settings = settings_of(state);
    // Within a junction, the driver may be on another of its roads and still be bound for it.
    const double reach = std::max(settings.gap * speed, is_entered ? 2 * state.piece->radius : 0);
    const std::optional<Arrival> arrival = state.crosser->arrival(frame, reach);
    const bool was_approached = std::exchange(state.is_approached, arrival && is_entered);
    if (!arrival && was_approached)
        return miss(state, reason_for_passing(*state.piece, *state.actor));

    if (!arrival || state.crosser->is_under_way() || speed < 0.5 || arrival->distance > settings.gap * speed)
        return;
    const double gap = std::max(arrival->distance, 0.0) / speed;
    state.crosser->set_off(settings, arrival->t, gap);
    state.is_armed = state.is_approached = false;
    events_.emplace_back(Staged{state.actor->name, state.actor->type, state.crosser->figure().id,
                                state.piece->node().name, state.piece->id, gap, speed, settings.react_within});
}

bool Crossers::step(const Frame& frame, double dt) {
    figures_.clear();
    if (states_.empty())
        return false;
    if (ground_)
        ground_->set_world(frame.world);
    bool has_changed = false;
    for (CrosserState& state : states_) {
        if (!state.crosser || !ground_) {
            watch(state, frame);
            continue;
        }
        const bool was_on_road = state.crosser->is_on_road();
        state.crosser->move(dt, frame.vehicles, *ground_);
        watch(state, frame);
        has_changed |= state.crosser->is_on_road() != was_on_road;
        figures_.push_back({state.piece->id, state.is_spent ? nullptr : state.actor, state.crosser->figure()});
    }
    return has_changed;
}

void Crossers::hold(LaneGuidance& guidance) {
    for (CrosserState& state : states_)
        if (state.crosser)
            state.crosser->hold(lanes_, guidance);
}

/// One without a place gets the first ahead of the driver at which it may stand.
void Crossers::call(CrosserState& state, const Frame& frame) {
    state.is_armed = true;
    if (!std::isnan(state.actor->settings.at))
        return;
    const Piece& piece = *state.piece;
    const auto [from, way] = way_along(piece, *state.actor, frame);
    const double ahead = !is_driver_on(piece, *state.actor, frame)
                             ? end_clearance
                             : car::length / 2 + settings_of(state).gap * std::max(frame.driver.speed, 3.0) + 1;
    double s = from + way * ahead;
    const Range room = Range{0, piece.roads()[state.actor->road].length()}.widened(-end_clearance);
    while (!state.actor->appears && room.contains(s) &&
           frame.sight().depth(place_at(piece, *state.actor, s).plan()) < casting_margin)
        s += way * end_clearance;
    if (!room.contains(s))
        return miss(state, state.actor->appears ? "too little of its " + road_word(piece) + " is left"
                                                : "all that is left of its " + road_word(piece) + " is in view");
    // One that was called before stays where it is, until it is out of view.
    const CrosserState earlier{
        .piece = state.piece, .actor = state.actor, .is_spent = true, .crosser = std::move(state.crosser)};
    state.crosser.reset();
    state.called_at = s;
    state.is_approached = false;
    cast(state, frame, state.actor->appears);
    if (earlier.crosser)
        states_.push_back(earlier);
}

bool Crossers::command(const ActorCommand& command, const Frame& frame) {
    const bool stages = command.verb == ActorCommand::Verb::stage;
    CrosserState* nearest = nullptr;
    double least = HUGE_VAL;
    bool is_known = false;
    for (CrosserState& state : states_) {
        if (state.actor->name != command.actor || state.is_spent)
            continue;
        is_known = true;
        const auto [from, way] = way_along(*state.piece, *state.actor, frame);
        const double at = settings_of(state).at;
        const bool has_place = !std::isnan(state.actor->settings.at);
        const Vec2 to_start = (place_at(*state.piece, *state.actor, from) - frame.driver.position).plan();
        const bool is_own = is_driver_on(*state.piece, *state.actor, frame);
        const bool is_behind =
            is_own ? has_place && way * (at - from) < 0 : dot(to_start, direction(frame.driver.heading)) < 0;
        // A release is for the one on the driver's road, even where that has crossed.
        const bool is_meant = stages ? !is_behind : is_own || (!is_behind && state.is_armed);
        if (const double far = is_own ? 0 : norm(to_start); is_meant && far < least) {
            nearest = &state;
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
