#include "experiment/story/motion.hpp"
#include "experiment/story/places.hpp"
#include "experiment/story/steering_actions.hpp"

namespace roadloom {
namespace {

void show_on_path(Playing& playing, EntityIndex entity, const SteeringTask& task, const PathSample& sample, double z) {
    put_on_ground(playing, entity, at_height(sample.position.plan(), z),
                  sample.facing.value_or(sample.tangent + (task.gear < 0 ? pi : 0)));
}

/// Ends the trajectory, and goes on by the m that the step has left.
bool leave_path(Playing& playing, EntityIndex entity, double distance) {
    end_steering_task(playing, entity);
    // In OpenSCENARIO, one whom no action steers keeps to its lane, however it faces.
    if (playing.storyboard->story && is_on_lanes(playing, playing.states[entity]))
        join_road(playing, entity);
    return move_on(playing, entity, distance);
}

/// m/s by which one on a timed path may go in this step, where the caller holds it back or has done so.
std::optional<double> held_speed(Playing& playing, EntityIndex entity, SteeringTask& task, double wanted) {
    const EntityState& state = playing.states[entity];
    const double most = std::min(state.allowed_acceleration, task.is_held_back ? recovery_acceleration : HUGE_VAL);
    const double allowed = std::max(0.0, std::abs(state.speed) + most * playing.dt);
    task.is_held_back = wanted > allowed;
    return task.is_held_back ? std::optional(allowed) : std::nullopt;
}

/// m/s, negative where it faces against the path.
double signed_speed(const PathSample& sample, double speed) {
    const double most = std::min(speed, fastest_entity);
    return sample.facing && std::cos(*sample.facing - sample.tangent) < -0.5 ? -most : most;
}

} // namespace

bool start_task(Playing& playing, EntityIndex entity, const TrajectoryAction& action, SteeringTask& task) {
    EntityState& state = playing.states[entity];
    task.path = action.trajectory ? PlaceFinder(playing).lay(*action.trajectory, entity) : nullptr;
    if (!task.path)
        return false;
    const SampledPath& path = *task.path;
    task.is_closed = action.trajectory->is_closed && path.length() > 0;
    task.s = std::clamp(playing.read(action.start), 0.0, path.length());
    task.gear = state.speed < 0 ? -1 : state.speed > 0 ? 1 : 0;
    PathSample sample = path.at(task.s > 0 ? task.s : -1);
    if (action.timing && path.is_timed()) {
        const TrajectoryAction::Timing& timing = *action.timing;
        task.gear = 1;
        task.time_scale = timing.scale > 0 ? std::clamp(timing.scale, 1e-6, 1e6) : 1;
        task.clock = ((timing.is_absolute ? playing.time : 0) - bounded_number(timing.offset)) / task.time_scale +
                     *sample.time - path.first_time();
        sample = path.at_time(*task.clock);
        task.s = sample.s;
        const double moment = 1e-3; // s
        state.speed =
            signed_speed(sample, (path.at_time(*task.clock + moment / task.time_scale).s - sample.s) / moment);
        state.has_own_speed = true;
    }
    state.is_present = playing.motions[entity].has_been_present = true;
    show_on_path(playing, entity, task, sample, sample.position.z);
    return true;
}

bool move_along_path(Playing& playing, EntityIndex entity, double distance) {
    SteeringTask& task = *playing.motions[entity].steering_task;
    if (distance == 0 && task.s < task.path->length())
        return true;
    if (task.gear == 0)
        task.gear = distance < 0 && task.s == 0 ? -1 : 1;
    const double length = task.path->length();
    const double s = task.s + task.gear * distance;
    task.s = task.is_closed ? s - length * std::floor(s / length) : std::clamp(s, 0.0, length);
    show_on_path(playing, entity, task, task.path->at(task.s), playing.states[entity].position.z);
    if (task.is_closed || (s >= 0 && s < length))
        return true;
    return leave_path(playing, entity, task.gear * (s - task.s));
}

bool move_in_time(Playing& playing, EntityIndex entity) {
    EntityState& state = playing.states[entity];
    SteeringTask& task = *playing.motions[entity].steering_task;
    const SampledPath& path = *task.path;
    const double period = path.last_time() - path.first_time();
    double clock = *task.clock + playing.dt / task.time_scale;
    const double overrun = std::clamp((clock - path.last_time()) * task.time_scale, 0.0, playing.dt); // s
    const bool starts_again = task.is_closed && period > 0 && clock >= path.last_time();
    if (starts_again)
        clock = path.first_time() + std::fmod(clock - path.first_time(), period);
    PathSample sample = path.at_time(clock);
    const double gone = sample.s - task.s + (starts_again ? path.length() : 0);
    const double takes = starts_again ? playing.dt : playing.dt - overrun;
    double speed = takes > 1e-6 ? gone / takes : std::abs(state.speed);
    if (const std::optional<double> held = held_speed(playing, entity, task, speed)) {
        speed = *held;
        sample = path.at(task.s + speed * playing.dt);
        clock = speed > 0 ? *sample.time : *task.clock;
    }
    speed = signed_speed(sample, speed);
    state.acceleration = (speed - state.speed) / playing.dt;
    state.speed = speed;
    task.clock = clock;
    task.s = sample.s;
    show_on_path(playing, entity, task, sample, state.position.z);
    if (starts_again || clock < path.last_time() - 1e-9)
        return true;
    return leave_path(playing, entity, speed * overrun);
}

} // namespace roadloom
