#include "experiment/story/steering_actions.hpp"

#include "experiment/story/easing.hpp"
#include "experiment/story/motion.hpp"
#include "experiment/story/places.hpp"
#include "experiment/story/separation.hpp"

#include <utility>

namespace roadloom {
namespace {

/// The most of its way that a vehicle makes sideways. One that is too slow for its action takes longer over it.
constexpr double most_sideways = 0.7;

/// Makes a lane and an offset in m of t the cursor's aim, and leaves it where it is by its shift.
void aim_at(const Road& road, LaneCursor& cursor, int lane, double offset) {
    keep_to_lane(road, cursor, lane);
    const double aim =
        cursor.leg.way * (imagined_middle(road, cursor.s, lane) + offset - lane_middle(road, cursor.s, cursor.lane));
    cursor.shift = cursor.offset - aim;
    cursor.offset = aim;
}

/// Returns whether the shift takes any time. If not, the entity is at its aim.
bool begin_shift(Playing& playing, EntityIndex entity, SteeringTask& task) {
    LaneCursor& cursor = *playing.motions[entity].cursor;
    task.from = cursor.shift;
    if (task.curve != Transition::Curve::step && task.extent > 0)
        return true;
    task.progress = 1;
    cursor.shift = 0;
    show_on_road(playing, entity);
    return false;
}

void take_transition(Playing& playing, const Transition& transition, double change, SteeringTask& task) {
    const double value = std::abs(playing.read(transition.value));
    task.curve = transition.curve;
    task.is_by_distance = transition.by == Transition::By::distance;
    task.extent = transition.by == Transition::By::rate ? duration_at_rate(transition.curve, change, value) : value;
}

Separation separation_on_road(Playing& playing, EntityIndex entity, EntityIndex other, bool is_between_boxes) {
    return separation_of(playing, entity, body_of(playing, other), {.is_between_boxes = is_between_boxes});
}

/// The lane of the entity's road in which another is, and 1 if that faces towards greater s, or else -1.
std::optional<std::pair<int, int>> lane_of_other(Playing& playing, EntityIndex entity, EntityIndex other) {
    const LaneCursor& own = *playing.motions[entity].cursor;
    const std::optional<LaneCursor> theirs = cursor_of(playing, other);
    if (!theirs)
        return std::nullopt;
    const Road& road = playing.roads.road(own.leg);
    const RoadPosition at = position_of(playing.roads, *theirs);
    if (own.leg.holds(at)) {
        LaneCursor level = *theirs;
        const int lane = lane_id_at(road, at.s, at.t);
        keep_to_lane(road, level, lane != 0 ? lane : theirs->lane);
        slide(road, level, own.s);
        // One who stands beside the road counts as being just beyond its last lane.
        const auto count = static_cast<int>(road.section_at(own.s).lanes[at.t > 0 ? Side::left : Side::right].size());
        return std::pair(level.lane != 0 ? level.lane : at.t > 0 ? count + 1 : -count - 1, level.leg.way);
    }
    MeasuredBody body = body_of(playing, other);
    body.speed = 1;
    const Separation apart = separation_of(playing, entity, body, {.is_between_boxes = false});
    const double t = road.edges(own.s).clamp(t_of(road, own) + own.leg.way * apart.across.other.low);
    return std::pair(lane_id_at(road, own.s, t), apart.along.other_speed >= 0 ? own.leg.way : -own.leg.way);
}

/// m to the entity's left of its lane's middle.
double offset_aim(Playing& playing, EntityIndex entity, const LaneOffsetAction& action) {
    const LaneCursor& own = *playing.motions[entity].cursor;
    double aim = playing.read(action.offset) * (action.is_to_own_left ? 1 : own.leg.way);
    if (const std::optional<LaneCursor> theirs = action.of ? cursor_of(playing, *action.of) : std::nullopt) {
        const bool faces_alike = std::cos(road_heading(playing.roads, *theirs) - road_heading(playing.roads, own)) >= 0;
        aim += faces_alike ? theirs->aside() : -theirs->aside();
    }
    return aim;
}

/// m that it is too far to the right.
double side_gap_error(Playing& playing, EntityIndex entity, const SideGapAction& action, int side) {
    const AxisSpans spans = separation_on_road(playing, entity, action.to, action.is_between_boxes).across;
    const double gap = std::abs(playing.read(action.gap));
    return side > 0 ? spans.other.high + gap - spans.own.low : spans.other.low - gap - spans.own.high;
}

/// What a task does in one step.
struct SideStep {
    double left = 0; ///< m
    bool is_done = false;
    bool is_jump = false;
};

/// `most` is the m that it can go sideways.
SideStep step_side_gap(Playing& playing, EntityIndex entity, const SideGapAction& action, SteeringTask& task,
                       double most) {
    constexpr double gain = 2;           // 1/s
    constexpr double usual_limit = 2;    // m/s^2
    constexpr double near_enough = 0.01; // m
    if (!playing.states[action.to].is_present)
        return {.is_done = !action.is_continuous};
    const double error = side_gap_error(playing, entity, action, task.side);
    SideStep step{error, !action.is_continuous && std::abs(error) < near_enough, !action.limits};
    if (action.limits) {
        const double theirs = separation_on_road(playing, entity, action.to, false).across.other_speed;
        const double levelling = std::clamp(playing.read_limit(action.limits->deceleration) / 2, 0.01, usual_limit);
        const double wanted = theirs + closing_speed(error, std::min(gain, 1 / playing.dt), levelling);
        task.side_speed += playing.dt * within_limits(playing, *action.limits, task.side_speed,
                                                      (wanted - task.side_speed) / playing.dt);
        step.left = std::clamp(task.side_speed * playing.dt, -most, most);
        task.side_speed = step.left / playing.dt;
    }
    playing.motions[entity].cursor->offset += step.left;
    return step;
}

SideStep step_shift(Playing& playing, EntityIndex entity, SteeringTask& task, double distance, double most) {
    EntityMotion& motion = playing.motions[entity];
    LaneCursor& cursor = *motion.cursor;
    const auto shift_at = [&](double progress) { return task.from * (1 - eased_share(task.curve, progress)); };
    double advance = 0;
    if (task.progress < 1)
        advance = std::min(1.0, (task.is_by_distance ? std::abs(distance * std::cos(motion.slip)) : playing.dt) /
                                    task.extent);
    for (int round = 0; round < 3; ++round)
        if (const double side = std::abs(shift_at(task.progress + advance) - cursor.shift); side > most)
            advance *= most / side;
    task.progress = task.progress + advance > 1 - 1e-9 ? 1 : task.progress + advance;
    SideStep step{shift_at(task.progress) - cursor.shift, task.progress >= 1};
    cursor.shift += step.left;

    if (const auto* action = std::get_if<LaneOffsetAction>(task.action); action != nullptr && action->is_continuous) {
        const double change = offset_aim(playing, entity, *action) - cursor.offset;
        cursor.offset += change;
        cursor.slack -= task.curve == Transition::Curve::step ? 0 : change;
        step.is_done = false;
    }
    return step;
}

/// The driving lane that runs the cursor's way and lies nearest.
std::optional<int> nearest_driving_lane(const Road& road, const LaneCursor& cursor) {
    constexpr double least_width = 2; // m
    const double t = t_of(road, cursor);
    std::optional<int> best;
    const auto miss = [&](int lane) { return std::abs(lane_middle(road, cursor.s, lane) - t); };
    for (const Lane& lane :
         road.section_at(cursor.s).lanes[cursor.leg.way > 0 ? road.drive_on : opposite(road.drive_on)])
        if (lane.type == LaneType::driving && lane.width.at(cursor.s).value >= least_width &&
            (!best || miss(lane.id) < miss(*best)))
            best = lane.id;
    return best;
}

} // namespace

bool start_task(Playing& playing, EntityIndex entity, const LaneChangeAction& action, SteeringTask& task) {
    if (!join_road(playing, entity))
        return false;
    LaneCursor& cursor = *playing.motions[entity].cursor;
    const Road& road = playing.roads.road(cursor.leg);
    int lane = action.lane;
    if (action.of) {
        const std::optional<std::pair<int, int>> theirs = lane_of_other(playing, entity, *action.of);
        if (!theirs)
            return false;
        lane = lane_beside(road, cursor.s, theirs->first, theirs->second * std::clamp(action.lane, -100, 100));
    }
    aim_at(road, cursor, lane, playing.read(action.offset));
    take_transition(playing, action.transition, cursor.shift, task);
    if (!begin_shift(playing, entity, task))
        return false;
    if (action.indicates) {
        task.indicator = bit_of(cursor.shift < 0 ? Fitting::left_indicator : Fitting::right_indicator);
        playing.states[entity].fittings |= task.indicator;
    }
    return true;
}

bool start_task(Playing& playing, EntityIndex entity, const LaneOffsetAction& action, SteeringTask& task) {
    if (!join_road(playing, entity))
        return false;
    LaneCursor& cursor = *playing.motions[entity].cursor;
    // Beside the road there is no lane, so the offset counts from where it is.
    const double aim = offset_aim(playing, entity, action) +
                       (cursor.lane == 0 && !action.is_continuous && action.of != entity ? cursor.offset : 0);
    cursor = {cursor.leg, cursor.s, cursor.lane, aim, cursor.aside() - aim};
    take_transition(playing, action.transition, cursor.shift, task);
    if (action.most_acceleration) {
        task.is_by_distance = false;
        task.extent = duration_at_acceleration(task.curve, cursor.shift, playing.read(*action.most_acceleration));
    }
    return begin_shift(playing, entity, task) || action.is_continuous;
}

bool start_task(Playing& playing, EntityIndex entity, const SideGapAction& action, SteeringTask& task) {
    if (action.to == entity || !playing.states[action.to].is_present || !join_road(playing, entity))
        return false;
    MeasuredBody other = body_of(playing, action.to);
    other.speed = 1;
    const Separation apart = separation_of(playing, entity, other, {.is_between_boxes = false});
    task.side = apart.across.is_other_beyond() ? -1 : 1;
    if (action.side)
        task.side = (*action.side == Side::left) == (apart.along.other_speed >= 0) ? 1 : -1;
    if (action.limits)
        return true;
    playing.motions[entity].cursor->offset += side_gap_error(playing, entity, action, task.side);
    show_on_road(playing, entity);
    return action.is_continuous;
}

bool start_task(Playing& playing, EntityIndex entity, const AmbientAction& /*action*/, SteeringTask& task) {
    constexpr double side_acceleration = 1; // m/s^2
    constexpr double setting_off = 5;       // m/s that one who stands takes up, to get there
    EntityMotion& motion = playing.motions[entity];
    const EntityKind kind = playing.entity(entity).kind;
    std::optional<int> lane;
    if (is_wheeled(kind) && join_road(playing, entity))
        lane = nearest_driving_lane(playing.roads.road(motion.cursor->leg), *motion.cursor);
    if (!lane) {
        playing.states[entity].is_released = true;
        return false;
    }
    aim_at(playing.roads.road(motion.cursor->leg), *motion.cursor, *lane, 0);
    task.curve = Transition::Curve::sinusoidal;
    task.extent = duration_at_acceleration(task.curve, motion.cursor->shift, side_acceleration);
    if (std::abs(motion.cursor->shift) > 1e-3 && begin_shift(playing, entity, task)) {
        motion.told_speed = std::max(motion.told_speed, setting_off);
        return true;
    }
    release_to_traffic(playing, entity);
    return false;
}

bool steer_and_move(Playing& playing, EntityIndex entity, double distance) {
    EntityMotion& motion = playing.motions[entity];
    SideStep step;
    if (motion.steering_task && motion.cursor) {
        SteeringTask& task = *motion.steering_task;
        const double most = !is_wheeled(playing.entity(entity).kind) ? HUGE_VAL : most_sideways * std::abs(distance);
        const auto* gap = std::get_if<SideGapAction>(task.action);
        step = gap != nullptr ? step_side_gap(playing, entity, *gap, task, most)
                              : step_shift(playing, entity, task, distance, most);
    }
    const double left = step.is_jump ? 0 : step.left;
    const double ahead = std::copysign(std::sqrt(std::max(0.0, distance * distance - left * left)), distance);
    if (distance != 0)
        motion.slip = std::asin(std::clamp(left / distance, -1.0, 1.0));
    const bool has_moved = move_on(playing, entity, ahead);
    if (step.is_done) {
        const bool is_ambient = std::holds_alternative<AmbientAction>(*motion.steering_task->action);
        motion.slip = 0;
        end_steering_task(playing, entity);
        if (is_ambient)
            release_to_traffic(playing, entity);
    }
    return has_moved;
}

void end_steering_task(Playing& playing, EntityIndex entity) {
    EntityState& state = playing.states[entity];
    EntityMotion& motion = playing.motions[entity];
    if (!motion.steering_task)
        return;
    const SteeringTask task = std::move(*motion.steering_task);
    motion.steering_task.reset();
    state.fittings &= static_cast<Fittings>(~task.indicator);
    if (task.clock)
        motion.told_speed = state.speed;
    if (task.path && playing.scene == nullptr) {
        motion.left_at.reset(); // it finds its road in the next step, as one that the caller has moved
    } else if (task.path) {
        join_road_if_aligned(playing, entity);
    } else if (motion.cursor && playing.roads.has(motion.cursor->leg.piece)) {
        LaneCursor& cursor = *motion.cursor;
        const Road& road = playing.roads.road(cursor.leg);
        const bool has_reached_lane = task.progress >= 1 || std::holds_alternative<LaneOffsetAction>(*task.action);
        if (has_reached_lane)
            cursor.offset += std::exchange(cursor.shift, 0);
        else
            keep_to_lane(road, cursor, lane_id_at(road, cursor.s, t_of(road, cursor)));
        motion.yaw += playing.entity(entity).trail > 0 ? 0 : motion.slip;
        motion.slip = 0;
    }
}

void release_to_traffic(Playing& playing, EntityIndex entity) {
    EntityState& state = playing.states[entity];
    end_speed_task(playing, entity);
    playing.motions[entity].cursor.reset();
    state.controller = Controller::traffic;
    state.is_released = true;
    state.has_own_speed = false;
}

} // namespace roadloom
