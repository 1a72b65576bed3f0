#include "experiment/story/speed_actions.hpp"

#include "experiment/story/easing.hpp"

namespace roadloom {
namespace {

constexpr double same_speed = 1e-9;  // m/s
constexpr double same_moment = 1e-9; // s

double reachable_speed(const Entity& entity, double speed) {
    const double most = entity.top_speed >= 0 ? std::min(entity.top_speed, fastest_entity) : fastest_entity;
    return std::clamp(speed, -most, most);
}

/// Braking ends at the target, or in reverse at as much backward.
double braked_to(double target, double speed) {
    return std::copysign(std::min(std::abs(target), std::abs(speed)), speed);
}

double target_of(Playing& playing, EntityIndex entity, const SpeedAction& action) {
    const double target = reachable_speed(playing.entity(entity), read_speed(playing, action.target));
    return action.only_slows ? braked_to(target, playing.states[entity].speed) : target;
}

bool goes_by_rate(const Transition& transition) {
    return transition.curve == Transition::Curve::linear && transition.by == Transition::By::rate;
}

/// m/s^2 with which to follow a plan that goes from `planned` to `next` in this step. One who is off it makes up for
/// that at `recovery` m/s^2, and is not carried further off by the plan's own change.
double follow_plan(double speed, double planned, double next, double recovery, double dt) {
    const double change = next - planned;
    const double off = planned - speed;
    const double lowest = std::min(change, 0.0) - (off < 0 ? recovery * dt : 0);
    const double highest = std::max(change, 0.0) + (off > 0 ? recovery * dt : 0);
    return std::clamp(next - speed, lowest, highest) / dt;
}

SpeedWish wish_of(Playing& playing, EntityIndex entity, const SpeedAction& action, SpeedTask& task) {
    const double speed = playing.states[entity].speed;
    const double last_target = task.target;
    if (action.is_continuous) {
        task.target = target_of(playing, entity, action);
        task.rate = goes_by_rate(action.transition) ? std::abs(playing.read(action.transition.value)) : task.rate;
    } else if (action.only_slows) {
        task.target = braked_to(task.target, speed);
    }
    SpeedWish wish;
    if (goes_by_rate(action.transition)) {
        wish.acceleration = std::clamp((task.target - speed) / playing.dt, -task.rate, task.rate);
    } else {
        const auto planned = [&](double target, double time) {
            return std::lerp(task.from, target,
                             eased_share(action.transition.curve, task.duration > 0 ? time / task.duration : 1));
        };
        wish.acceleration = follow_plan(speed, planned(last_target, task.elapsed),
                                        planned(task.target, task.elapsed + playing.dt), task.rate, playing.dt);
        if (action.only_slows && wish.acceleration * speed > 0)
            wish.acceleration = 0;
    }
    if (!action.is_continuous && task.elapsed + playing.dt >= task.duration - same_moment)
        wish.final_speed = task.target;
    return wish;
}

double profile_speed(const std::vector<ProfilePoint>& profile, double time) {
    const auto next = std::ranges::upper_bound(profile, time, {}, &ProfilePoint::s);
    if (next == profile.begin() || next == profile.end())
        return (next == profile.begin() ? profile.front() : profile.back()).value;
    const ProfilePoint& last = *std::prev(next);
    return std::lerp(last.value, next->value, (time - last.s) / (next->s - last.s));
}

/// m/s^2: that of the plan, which goes from `planned` to the task's target, and as much more as can be taken back in
/// time. On the last line it levels off at `last` m/s.
double follow_smoothly(Playing& playing, double speed, const MotionLimits& limits, const SpeedTask& task,
                       double planned, double last) {
    const auto towards = [&](double goal) {
        const double jerk = playing.read_limit(goal > speed ? limits.falling_jerk : limits.rising_jerk);
        return closing_speed(goal - speed, 1 / playing.dt, std::min(jerk, largest_story_number));
    };
    const double wanted = (task.target - planned) / playing.dt + towards(planned);
    if (task.profile.size() > 2 && task.elapsed < task.profile[task.profile.size() - 2].s)
        return wanted;
    return last > speed ? std::min(wanted, towards(last)) : std::max(wanted, towards(last));
}

SpeedWish wish_of(Playing& playing, EntityIndex entity, const SpeedProfileAction& action, SpeedTask& task) {
    const double speed = playing.states[entity].speed;
    const double base = action.of ? playing.states[*action.of].speed : 0;
    const double planned = task.target;
    const bool is_over = task.elapsed + playing.dt >= task.profile.back().s - same_moment;
    const double next = is_over ? task.profile.back().value : profile_speed(task.profile, task.elapsed + playing.dt);
    const double most = playing.read_limit(action.limits.speed);
    task.target = reachable_speed(playing.entity(entity), std::clamp(base + next, -most, most));
    const double limit = playing.read_limit(planned > speed ? action.limits.acceleration : action.limits.deceleration);
    const double wanted =
        action.limits.rising_jerk || action.limits.falling_jerk
            ? follow_smoothly(playing, speed, action.limits, task, planned, base + task.profile.back().value)
            : follow_plan(speed, planned, task.target, std::isinf(limit) ? recovery_acceleration : limit, playing.dt);

    return {within_jerk(playing, action.limits, entity, within_limits(playing, action.limits, speed, wanted)),
            is_over ? std::optional(task.target) : std::nullopt};
}

SpeedWish wish_of(Playing& playing, EntityIndex entity, const SineAction& action, SpeedTask& task) {
    const double mean = action.mean ? playing.read(*action.mean) : task.from;
    const double amplitude = playing.read(action.amplitude);
    const auto planned = [&] { return std::max(0.0, mean + amplitude * std::sin(task.phase)); };
    const double before = planned();
    task.phase = wrap_angle(task.phase + 2 * pi * playing.dt / std::max(playing.read(action.period), playing.dt));
    return {follow_plan(playing.states[entity].speed, before, planned(), recovery_acceleration, playing.dt)};
}

/// Speeding up and slowing down count by the speed's magnitude.
double within_rates(double speed, double acceleration, double most_acceleration, double most_deceleration) {
    const bool slows = speed * acceleration < 0;
    const double most = slows ? most_deceleration : most_acceleration;
    return most >= 0 ? std::clamp(acceleration, -most, most) : acceleration;
}

} // namespace

double read_speed(Playing& playing, const SpeedTarget& target) {
    const double value = playing.read(target.value);
    if (!target.of)
        return value;
    const double theirs = playing.states[*target.of].speed;
    return target.is_factor ? value * theirs : value + theirs;
}

double within_limits(Playing& playing, const MotionLimits& limits, double speed, double acceleration) {
    const double most = playing.read_limit(limits.speed);
    acceleration = std::clamp(acceleration, (-most - speed) / playing.dt, (most - speed) / playing.dt);
    return within_rates(speed, acceleration, playing.read_limit(limits.acceleration),
                        playing.read_limit(limits.deceleration));
}

double within_jerk(Playing& playing, const MotionLimits& limits, EntityIndex entity, double acceleration) {
    const double before = playing.states[entity].acceleration;
    return std::clamp(acceleration, before - playing.read_limit(limits.falling_jerk) * playing.dt,
                      before + playing.read_limit(limits.rising_jerk) * playing.dt);
}

void set_speed(Playing& playing, EntityIndex entity, double speed) {
    playing.states[entity].speed = playing.motions[entity].told_speed = reachable_speed(playing.entity(entity), speed);
}

bool start_task(Playing& playing, EntityIndex entity, const SpeedAction& action, SpeedTask& task) {
    const Transition& transition = action.transition;
    const double value = std::abs(playing.read(transition.value));
    task.target = target_of(playing, entity, action);
    if (goes_by_rate(transition)) {
        task.rate = value;
        return true;
    }
    const double change = task.target - task.from;
    const double mean_speed = (std::abs(task.from) + std::abs(task.target)) / 2;
    if (transition.curve == Transition::Curve::step)
        task.duration = 0;
    else if (transition.by == Transition::By::distance)
        task.duration = mean_speed > same_speed ? value / mean_speed : 0;
    else
        task.duration =
            transition.by == Transition::By::time ? value : duration_at_rate(transition.curve, change, value);
    task.rate = std::max(recovery_acceleration, task.duration > same_moment ? std::abs(change) / task.duration : 0);
    if (task.duration > 0)
        return true;
    set_speed(playing, entity, task.target);
    return action.is_continuous;
}

bool start_task(Playing& playing, EntityIndex entity, const SpeedProfileAction& action, SpeedTask& task) {
    const double base = action.of ? playing.states[*action.of].speed : 0;
    task.target = task.from;
    task.profile = {{0, task.from - base}};
    for (const SpeedProfileAction::Entry& entry : action.entries) {
        const ProfilePoint last = task.profile.back();
        const double speed = playing.read(entry.speed);
        const double limit =
            playing.read_limit(speed > last.value ? action.limits.acceleration : action.limits.deceleration);
        const double takes =
            entry.after ? std::max(0.0, playing.read(*entry.after))
                        : bounded_number(duration_at_rate(Transition::Curve::linear, speed - last.value, limit));
        task.profile.push_back({last.s + takes, speed});
    }
    if (task.profile.back().s > 0 || action.limits.acceleration || action.limits.deceleration ||
        action.limits.rising_jerk || action.limits.falling_jerk)
        return true;
    set_speed(playing, entity, base + task.profile.back().value);
    return false;
}

bool start_task(Playing& /*playing*/, EntityIndex /*entity*/, const SineAction& /*action*/, SpeedTask& /*task*/) {
    return true;
}

SpeedWish speed_wish(Playing& playing, EntityIndex entity) {
    const EntityState& state = playing.states[entity];
    EntityMotion& motion = playing.motions[entity];
    if (!motion.speed_task) {
        const double missing = state.controller == Controller::actions ? motion.told_speed - state.speed : 0;
        return {std::clamp(missing / playing.dt, -recovery_acceleration, recovery_acceleration)};
    }
    SpeedTask& task = *motion.speed_task;
    const SpeedWish wish = std::visit(
        [&](const auto& action) -> SpeedWish {
            if constexpr (requires { wish_of(playing, entity, action, task); })
                return wish_of(playing, entity, action, task);
            else
                return {.is_done = true};
        },
        *task.action);
    task.elapsed += playing.dt;
    return wish;
}

void grant(Playing& playing, EntityIndex entity, const SpeedWish& wish) {
    const Entity& given = playing.entity(entity);
    EntityState& state = playing.states[entity];
    EntityMotion& motion = playing.motions[entity];
    if (state.controller == Controller::traffic && !motion.speed_task) {
        state.acceleration = 0;
        return;
    }
    double acceleration = wish.is_binding ? wish.acceleration
                                          : within_rates(state.speed, wish.acceleration, given.most_acceleration,
                                                         given.most_deceleration);
    if (state.speed >= 0 && acceleration > state.allowed_acceleration)
        acceleration = std::min(acceleration, std::max(state.allowed_acceleration, -state.speed / playing.dt));
    const double unbounded = state.speed + acceleration * playing.dt;
    const double speed = reachable_speed(given, std::abs(unbounded) < same_speed ? 0 : unbounded);
    state.acceleration = std::abs(speed - unbounded) < same_speed ? acceleration : (speed - state.speed) / playing.dt;
    state.speed = speed;
    const bool is_there = wish.final_speed && std::abs(speed - *wish.final_speed) < same_speed;
    if (!is_there && !wish.is_done)
        return;
    if (is_there)
        state.speed = *wish.final_speed;
    end_speed_task(playing, entity);
    motion.told_speed = reachable_speed(given, wish.final_speed.value_or(state.speed));
}

void end_speed_task(Playing& playing, EntityIndex entity) {
    EntityMotion& motion = playing.motions[entity];
    if (motion.speed_task)
        motion.told_speed = playing.states[entity].speed;
    motion.speed_task.reset();
}

} // namespace roadloom
