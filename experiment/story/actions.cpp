#include "experiment/story/actions.hpp"

#include "experiment/story/motion.hpp"
#include "experiment/story/places.hpp"
#include "experiment/story/separation.hpp"
#include "experiment/story/steering_actions.hpp"

namespace roadloom {
namespace {

/// One actor's start of one action.
class ActionStart {
public:
    ActionStart(Playing& playing, std::size_t element, EntityIndex entity)
        : playing_(playing), element_(element), entity_(entity), state_(playing.states[entity]),
          motion_(playing.motions[entity]), action_(*playing.storyboard->elements[element].action) {}

    template <typename Longitudinal>
    requires requires(Playing& playing, const Longitudinal& action, SpeedTask& task) {
        start_task(playing, 0, action, task);
    }
    void operator()(const Longitudinal& action) {
        if (!may_be_moved())
            return;
        if (motion_.steering_task && motion_.steering_task->clock)
            take_over_steering();
        take_over_speed();
        state_.has_own_speed = true;
        SpeedTask task{.element = element_, .action = &action_, .from = state_.speed};
        if (start_task(playing_, entity_, action, task))
            motion_.speed_task = std::move(task);
    }

    void operator()(const LaneChangeAction& action) { steer(action); }
    void operator()(const LaneOffsetAction& action) { steer(action); }
    void operator()(const SideGapAction& action) { steer(action); }

    void operator()(const TrajectoryAction& action) {
        if (!may_be_moved())
            return;
        start_steering(action);
        if (motion_.steering_task && motion_.steering_task->clock)
            take_over_speed();
    }

    void operator()(const AmbientAction& action) {
        if (state_.controller != Controller::traffic) {
            steer(action);
            return;
        }
        take_over_speed();
        release_to_traffic(playing_, entity_);
    }

    void operator()(const RouteAction& action) {
        if (!may_be_moved())
            return;
        take_from_traffic();
        motion_.itinerary = {.route = action.route ? PlaceFinder(playing_).lay(*action.route, entity_) : nullptr,
                             .turns = {action.turns.begin(), action.turns.end()}};
    }

    void operator()(const TeleportAction& action) {
        const std::optional<FoundPlace> place = PlaceFinder(playing_).find(action.place);
        // The first actions all hold at once, so none of them ends a trajectory.
        const bool is_on_path = motion_.steering_task && motion_.steering_task->path;
        if (!place || state_.controller == Controller::driver || (playing_.is_initialising && is_on_path))
            return;
        take_from_traffic();
        take_over_steering();
        put_at(playing_, entity_, *place);
    }

    void operator()(const VanishAction& /*action*/) {
        if (state_.controller == Controller::driver)
            return;
        take_over_speed();
        take_over_steering();
        remove_entity(playing_, entity_);
    }

    void operator()(const VisibilityAction& action) { state_.is_visible = action.is_visible; }
    void operator()(const FittingAction& action) {
        state_.fittings = static_cast<Fittings>((state_.fittings & ~action.off) | action.on);
    }
    void operator()(const OnsetAction& /*action*/) {
        StoryOutcome::Onset& onset = playing_.outcome.onsets.emplace_back(StoryOutcome::Onset{entity_, state_.speed});
        const std::optional<EntityIndex> driver = playing_.storyboard->driver;
        if (!driver || !state_.is_present || !playing_.states[*driver].is_present)
            return;
        const AxisSpans spans =
            separation_of(playing_, *driver, body_of(playing_, entity_), {.along = Measuring::Along::lane}).along;
        const double closing = spans.is_other_beyond()
                                   ? playing_.states[*driver].speed + std::max(-spans.other_speed, 0.0)
                                   : spans.other_speed;
        onset.gap = closing > 0 ? spans.gap() / closing : HUGE_VAL;
    }
    void operator()(const VariableAction& /*action*/) {}
    void operator()(const RequestAction& /*action*/) {}

private:
    /// One who has yet to come may be told what to do once it is there.
    bool may_be_moved() const {
        return state_.controller != Controller::driver && (state_.is_present || !motion_.has_been_present);
    }

    void take_from_traffic() {
        if (state_.controller != Controller::traffic)
            return;
        state_.controller = Controller::actions;
        state_.is_released = false;
        motion_.told_speed = state_.speed;
        motion_.left_at = Pose{state_.position.plan(), state_.heading};
        if (state_.is_present)
            join_road(playing_, entity_);
    }

    void take_over_speed() {
        if (motion_.speed_task)
            playing_.overridden.push_back(motion_.speed_task->element);
        end_speed_task(playing_, entity_);
    }

    void take_over_steering() {
        if (motion_.steering_task)
            playing_.overridden.push_back(motion_.steering_task->element);
        end_steering_task(playing_, entity_);
    }

    template <typename Lateral>
    void start_steering(const Lateral& action) {
        take_from_traffic();
        take_over_steering();
        SteeringTask task{.element = element_, .action = &action_};
        if (start_task(playing_, entity_, action, task))
            motion_.steering_task = std::move(task);
    }

    template <typename Lateral>
    void steer(const Lateral& action) {
        if (state_.is_present && may_be_moved())
            start_steering(action);
    }

    Playing& playing_;
    std::size_t element_;
    EntityIndex entity_;
    EntityState& state_;
    EntityMotion& motion_;
    const Action& action_;
};

void change_variable(Playing& playing, const VariableAction& action) {
    double& value = playing.variables[action.variable];
    if (action.verb == VariableAction::Verb::set)
        value = action.value;
    else
        value = action.verb == VariableAction::Verb::add ? value + action.value : value * action.value;
}

/// Returns false at a dead end.
bool move_entity(Playing& playing, EntityIndex entity, const SpeedWish& wish) {
    EntityState& state = playing.states[entity];
    const std::optional<SteeringTask>& task = playing.motions[entity].steering_task;
    if (task && task->clock) {
        const bool has_moved = move_in_time(playing, entity);
        state.travelled += std::abs(state.speed) * playing.dt;
        return has_moved;
    }
    const double before = state.speed;
    grant(playing, entity, wish);
    if (state.controller != Controller::actions)
        return true;
    const double distance = (before + state.speed) / 2 * playing.dt;
    const bool has_moved =
        task && task->path ? move_along_path(playing, entity, distance) : steer_and_move(playing, entity, distance);
    state.travelled += has_moved ? std::abs(distance) : 0;
    if (!has_moved)
        state.acceleration = -before / playing.dt;
    return has_moved;
}

} // namespace

void start_action(Playing& playing, std::size_t element, std::span<const EntityIndex> actors) {
    const Action& action = *playing.storyboard->elements[element].action;
    if (const auto* variable = std::get_if<VariableAction>(&action))
        change_variable(playing, *variable);
    else if (const auto* request = std::get_if<RequestAction>(&action))
        playing.outcome.requests.push_back(request->request);
    for (const EntityIndex entity : actors)
        std::visit(ActionStart(playing, element, entity), action);
}

bool is_under_way(const Playing& playing, std::size_t element, std::span<const EntityIndex> actors) {
    return std::ranges::any_of(actors, [&](EntityIndex entity) {
        const EntityMotion& motion = playing.motions[entity];
        return (motion.speed_task && motion.speed_task->element == element) ||
               (motion.steering_task && motion.steering_task->element == element);
    });
}

void end_action(Playing& playing, std::size_t element, std::span<const EntityIndex> actors) {
    const auto* fitting = std::get_if<FittingAction>(&*playing.storyboard->elements[element].action);
    for (const EntityIndex entity : actors) {
        const EntityMotion& motion = playing.motions[entity];
        if (motion.speed_task && motion.speed_task->element == element)
            end_speed_task(playing, entity);
        if (motion.steering_task && motion.steering_task->element == element)
            end_steering_task(playing, entity);
        if (fitting != nullptr && fitting->is_while_running)
            playing.states[entity].fittings &= static_cast<Fittings>(~fitting->on);
    }
}

void move_entities(Playing& playing) {
    const std::size_t count = playing.states.size();
    const auto is_ours = [&](EntityIndex entity) {
        return playing.states[entity].is_present && playing.states[entity].controller != Controller::driver;
    };
    std::vector<SpeedWish> wishes(count);
    for (EntityIndex entity = 0; entity < count; ++entity)
        if (is_ours(entity))
            wishes[entity] = speed_wish(playing, entity);
    for (EntityIndex entity = 0; entity < count; ++entity) {
        const bool is_at_dead_end = is_ours(entity) && !move_entity(playing, entity, wishes[entity]);
        if (is_at_dead_end)
            playing.states[entity].speed = 0;
        if (playing.states[entity].is_present)
            count_step(playing, entity, is_at_dead_end);
    }
    for (EntityIndex entity = 0; entity < count; ++entity)
        keep_exact_gap(playing, entity);
}

} // namespace roadloom
