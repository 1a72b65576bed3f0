#include "experiment/story/easing.hpp"
#include "experiment/story/motion.hpp"
#include "experiment/story/separation.hpp"
#include "experiment/story/speed_actions.hpp"

#include <utility>

namespace roadloom {
namespace {

// Together these two damp the gap critically, at 2 rad/s.
constexpr double gap_gain = 1;          // 1/s: the speed at which each m of error is closed
constexpr double speed_response = 0.25; // s in which a difference in speed is taken up
constexpr double brisk_jerk = 8;        // m/s^3 that those two need
constexpr double noticing_time = 0.1;   // s over which the other's acceleration is smoothed
constexpr double gentlest_approach = 2; // m/s^2 with which it plans to level off, at most

AxisSpans spans_to_other(Playing& playing, EntityIndex entity, const GapAction& action) {
    return separation_of(playing, entity, body_of(playing, action.to), action.measuring).along;
}

/// m that it is too far back. `own_speed` is in m/s.
double gap_error(Playing& playing, const GapAction& action, int sign, const AxisSpans& spans, double own_speed) {
    const double behind = std::abs(sign > 0 ? own_speed : spans.other_speed);
    const double gap = std::abs(playing.read(action.gap)) * (action.is_time ? behind : 1);
    return sign > 0 ? spans.other.low - spans.own.high - gap : spans.other.high - spans.own.low + gap;
}

/// `lag` is the s by which the other's state is behind its own.
void jump_to_gap(Playing& playing, EntityIndex entity, const GapAction& action, int sign, double lag) {
    constexpr int most_rounds = 4;         // a bend makes each round miss a little
    constexpr double longest_jump = 10000; // m
    EntityMotion& motion = playing.motions[entity];
    for (int round = 0; round < most_rounds; ++round) {
        const AxisSpans spans = spans_to_other(playing, entity, action);
        const double error = gap_error(playing, action, sign, spans, spans.other_speed) + lag * spans.other_speed;
        if (std::abs(error) < 1e-4)
            break;
        const double slip = motion.slip;
        move_on(playing, entity, std::clamp(error, -longest_jump, longest_jump));
        motion.slip = slip;
    }
}

/// One that cannot jump, under the traffic or on a trajectory, steers for the gap like one with limits.
bool jumps(const Playing& playing, EntityIndex entity, const GapAction& action) {
    const std::optional<SteeringTask>& steering = playing.motions[entity].steering_task;
    const EntityState& state = playing.states[entity];
    return !action.limits && state.is_present && state.controller == Controller::actions &&
           !(steering && steering->path);
}

/// m/s: the other's, backwards where it comes the other way.
double matching_speed(Playing& playing, EntityIndex entity, const GapAction& action) {
    const double along = spans_to_other(playing, entity, action).other_speed;
    return std::copysign(playing.states[action.to].speed, along);
}

void begin_gap(const GapAction& action, const AxisSpans& spans, SpeedTask& task) {
    const bool is_behind =
        action.order == GapAction::Order::either ? spans.is_other_beyond() : action.order == GapAction::Order::behind;
    task.sign = is_behind ? 1 : -1;
    task.other_speed = spans.other_speed;
}

} // namespace

bool start_task(Playing& playing, EntityIndex entity, const GapAction& action, SpeedTask& task) {
    if (!playing.states[entity].is_present || !playing.states[action.to].is_present || action.to == entity)
        return action.is_continuous && action.to != entity;
    begin_gap(action, spans_to_other(playing, entity, action), task);
    if (!jumps(playing, entity, action))
        return true;
    jump_to_gap(playing, entity, action, task.sign, 0);
    set_speed(playing, entity, matching_speed(playing, entity, action));
    return action.is_continuous;
}

SpeedWish wish_of(Playing& playing, EntityIndex entity, const GapAction& action, SpeedTask& task) {
    if (!playing.states[action.to].is_present)
        return {.is_done = !action.is_continuous};
    const double speed = playing.states[entity].speed;
    const AxisSpans spans = spans_to_other(playing, entity, action);
    if (!task.other_speed)
        begin_gap(action, spans, task);
    if (jumps(playing, entity, action))
        return {(matching_speed(playing, entity, action) - speed) / playing.dt};

    const double change = (spans.other_speed - *std::exchange(task.other_speed, spans.other_speed)) / playing.dt;
    task.other_acceleration += (change - task.other_acceleration) * playing.dt / (noticing_time + playing.dt);
    const MotionLimits none;
    const MotionLimits& limits = action.limits ? *action.limits : none;
    const double error = gap_error(playing, action, task.sign, spans, speed);
    const Entity& given = playing.entity(entity);
    const double levelling = error > 0 ? std::min(playing.read_limit(limits.deceleration), given.most_deceleration)
                                       : std::min(playing.read_limit(limits.acceleration), given.most_acceleration);
    // Where the acceleration takes long to change, quick answers would make it swing.
    const double jerk = std::min(playing.read_limit(limits.rising_jerk), playing.read_limit(limits.falling_jerk));
    const double slowness = std::max(1.0, brisk_jerk / std::max(jerk, 0.1));
    const double faster = spans.other_speed - spans.own_speed +
                          closing_speed(error, gap_gain / slowness, std::clamp(levelling / 2, 0.01, gentlest_approach));

    // A time gap grows with the speed of the one behind, which the other's or its own acceleration must allow for.
    const double time_gap = action.is_time ? std::abs(playing.read(action.gap)) : 0;
    const double response = std::max(speed_response * slowness, playing.dt);
    double acceleration = (faster + time_gap * task.other_acceleration) / response + task.other_acceleration;
    if (task.sign > 0)
        acceleration =
            (faster + std::max(0.0, response - time_gap) * task.other_acceleration) / std::max(response, time_gap);
    acceleration = std::max(acceleration, -std::max(speed, 0.0) / playing.dt);

    constexpr double near_enough = 0.1;   // m
    constexpr double near_in_time = 0.01; // s
    constexpr double as_fast = 0.2;       // m/s
    const bool is_there = std::abs(error) < std::max(near_enough, near_in_time * speed) &&
                          std::abs(spans.other_speed - spans.own_speed) < as_fast;
    return {.acceleration = within_jerk(playing, limits, entity, within_limits(playing, limits, speed, acceleration)),
            .is_done = is_there && !action.is_continuous};
}

void keep_exact_gap(Playing& playing, EntityIndex entity) {
    const std::optional<SpeedTask>& task = playing.motions[entity].speed_task;
    const GapAction* action = task ? std::get_if<GapAction>(task->action) : nullptr;
    if (action == nullptr || !task->other_speed || !jumps(playing, entity, *action) ||
        !playing.states[action->to].is_present)
        return;
    const bool has_moved = playing.states[action->to].controller == Controller::actions;
    jump_to_gap(playing, entity, *action, task->sign, has_moved ? 0 : playing.dt);
    set_speed(playing, entity, matching_speed(playing, entity, *action));
}

} // namespace roadloom
