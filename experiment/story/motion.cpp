#include "experiment/story/motion.hpp"

#include "experiment/story/places.hpp"

namespace roadloom {
namespace {

/// `gradient` is the surface's rise over run along x and y.
void set_pose(Playing& playing, EntityIndex entity, Vec3 position, double heading, Vec2 gradient) {
    EntityState& state = playing.states[entity];
    const Vec2 ahead = direction(heading);
    state.position = position;
    state.heading = wrap_angle(heading);
    state.pitch = std::atan(dot(gradient, ahead));
    state.roll = std::atan(dot(gradient, left_of(ahead)));
    playing.motions[entity].left_at = Pose{position.plan(), state.heading};
}

void set_pose_on_ground(Playing& playing, EntityIndex entity, Vec3 position, double heading) {
    const Vec2 point{bounded_number(position.x), bounded_number(position.y)};
    const GroundSample ground = playing.ground().at(at_height(point, position.z));
    set_pose(playing, entity, at_height(point, ground.z), heading,
             -ground.normal.plan() / std::max(ground.normal.z, 0.1));
}

std::optional<RoadPosition> nearest_position(Playing& playing, Vec3 point) {
    const std::optional<NearestRoad> nearest = playing.ground().nearest_road(point.plan(), point.z);
    return nearest ? std::optional(nearest->position) : std::nullopt;
}

/// rad by which it may face off a road and still follow it.
double most_yaw(EntityKind kind) {
    return is_wheeled(kind) ? 0.35 : 0.1;
}

void follow_road_from(Playing& playing, EntityIndex entity, const LaneCursor& cursor, double heading) {
    EntityMotion& motion = playing.motions[entity];
    motion.cursor = cursor;
    motion.slip = motion.body_slip = 0;
    motion.yaw = wrap_angle(heading - road_heading(playing.roads, cursor) -
                            std::atan(lane_drift(playing.roads.road(cursor.leg), cursor)));
}

/// Nothing where it is not level with a road that is near.
std::optional<LaneCursor> cursor_to_join(Playing& playing, EntityIndex entity) {
    constexpr double most_jump = 0.05; // m
    const EntityState& state = playing.states[entity];
    const FoundPlace place = place_on_ground(playing, state.position.plan(), state.position.z, state.heading);
    if (!place.is_by_road)
        return std::nullopt;
    const RoadPosition at = aligned_position(playing.roads, *place.on_road, state.heading);
    const Vec2 there = road_point(playing.roads.piece(at.piece), at.road, at.s, at.t).position.plan();
    if (distance(there, state.position.plan()) > most_jump)
        return std::nullopt;
    return cursor_at(playing.roads, at, state.heading);
}

bool is_same_position(const std::optional<RoadPosition>& a, const std::optional<RoadPosition>& b) {
    return a && b && a->piece == b->piece && a->road == b->road && a->s == b->s && a->t == b->t;
}

} // namespace

bool is_on_lanes(const Playing& playing, const EntityState& state) {
    if (!state.on_road || !playing.roads.has(state.on_road->piece))
        return false;
    const RoadPosition& at = *state.on_road;
    const Piece& piece = playing.roads.piece(at.piece);
    const Road& road = piece.roads()[at.road];
    const bool is_beyond_end =
        (at.s <= 0 || at.s >= road.length()) &&
        distance(road_point(piece, at.road, at.s, at.t).position.plan(), state.position.plan()) > 0.1;
    return !is_beyond_end && road.edges(at.s).contains(at.t);
}

void put_on_ground(Playing& playing, EntityIndex entity, Vec3 position, double heading) {
    playing.motions[entity].cursor.reset();
    set_pose_on_ground(playing, entity, position, heading);
    playing.states[entity].on_road = nearest_position(playing, playing.states[entity].position);
}

void show_on_road(Playing& playing, EntityIndex entity) {
    const EntityMotion& motion = playing.motions[entity];
    const LaneCursor& cursor = *motion.cursor;
    const Road& road = playing.roads.road(cursor.leg);
    const RoadPosition at = position_of(playing.roads, cursor);
    const RoadPoint point = road_point(playing.roads.piece(at.piece), at.road, at.s, at.t);
    const double heading = point.heading + (cursor.leg.way > 0 ? 0 : pi) + std::atan(lane_drift(road, cursor)) +
                           (playing.entity(entity).trail > 0 ? motion.body_slip : motion.slip) + motion.yaw;
    playing.states[entity].on_road = at;
    if (road.edges(at.s).contains(at.t)) {
        const Vec2 along = direction(point.heading);
        set_pose(playing, entity, point.position, heading,
                 road.elevation.at(at.s).slope * along + road.cross_slope(at.s) * left_of(along));
    } else {
        set_pose_on_ground(playing, entity, point.position, heading);
    }
}

void put_at(Playing& playing, EntityIndex entity, const FoundPlace& place) {
    EntityMotion& motion = playing.motions[entity];
    playing.states[entity].is_present = true;
    motion.has_been_present = true;
    motion.itinerary.chosen.clear();
    motion.itinerary.passed = 0;
    if (place.route)
        motion.itinerary = {.route = place.route};
    put_on_ground(playing, entity, place.position, place.heading);
    if (!place.is_by_road)
        return;
    // A place that is given by a road is on that one, whichever others overlap it.
    const RoadPosition& at = *place.on_road;
    const bool is_given = road_point(playing.roads.piece(at.piece), at.road, at.s, at.t).position == place.position;
    LaneCursor cursor = cursor_at(playing.roads, at, place.heading);
    const double yaw = wrap_angle(place.heading - road_heading(playing.roads, cursor));
    if (!is_given || std::abs(yaw) > most_yaw(playing.entity(entity).kind)) {
        join_road_if_aligned(playing, entity);
        return;
    }
    if (place.lane)
        keep_to_lane(playing.roads.road(cursor.leg), cursor, *place.lane);
    follow_road_from(playing, entity, cursor, place.heading);
    show_on_road(playing, entity);
}

bool join_road(Playing& playing, EntityIndex entity) {
    if (!playing.motions[entity].cursor)
        if (const std::optional<LaneCursor> cursor = cursor_to_join(playing, entity)) {
            follow_road_from(playing, entity, *cursor, playing.states[entity].heading);
            playing.states[entity].on_road = position_of(playing.roads, *cursor);
        }
    return playing.motions[entity].cursor.has_value();
}

void join_road_if_aligned(Playing& playing, EntityIndex entity) {
    EntityMotion& motion = playing.motions[entity];
    if (join_road(playing, entity) && std::abs(motion.yaw) > most_yaw(playing.entity(entity).kind))
        motion.cursor.reset();
}

bool move_on(Playing& playing, EntityIndex entity, double distance) {
    constexpr double yaw_lost = 0.05;   // rad per m
    constexpr double slack_lost = 0.07; // m per m
    const EntityState& state = playing.states[entity];
    EntityMotion& motion = playing.motions[entity];
    if (!motion.cursor) {
        if (distance != 0)
            put_on_ground(playing, entity, state.position + at_height(distance * direction(state.heading), 0),
                          state.heading);
        return true;
    }
    const double gone = std::abs(distance);
    motion.yaw -= std::clamp(motion.yaw, -yaw_lost * gone, yaw_lost * gone);
    const double taken_up = std::clamp(motion.cursor->slack, -slack_lost * gone, slack_lost * gone);
    motion.cursor->slack -= taken_up;
    if (distance != 0)
        motion.slip -= std::atan(taken_up / distance);
    if (const double trail = playing.entity(entity).trail; trail > 0)
        motion.body_slip += (motion.slip - motion.body_slip) * std::min(gone / trail, 1.0);
    const bool has_moved = move_along(playing.roads, *motion.cursor, motion.itinerary, distance, Metres::of_path);
    show_on_road(playing, entity);
    return has_moved;
}

void remove_entity(Playing& playing, EntityIndex entity) {
    EntityState& state = playing.states[entity];
    EntityMotion& motion = playing.motions[entity];
    state = {.controller = state.controller, .position = state.position, .heading = state.heading};
    motion = {.has_been_present = motion.has_been_present, .is_cued = motion.is_cued};
}

void catch_up_with_caller(Playing& playing, EntityIndex entity) {
    EntityState& state = playing.states[entity];
    EntityMotion& motion = playing.motions[entity];
    if (!state.is_present) {
        if (motion.left_at)
            remove_entity(playing, entity);
        return;
    }
    motion.has_been_present = true;
    const bool is_moved = !motion.left_at || motion.left_at->position != state.position.plan() ||
                          motion.left_at->heading != state.heading;
    const bool has_lost_road = state.on_road && !playing.roads.has(state.on_road->piece);
    if (state.controller != Controller::actions) {
        motion.cursor.reset();
        motion.steering_task.reset();
        motion.told_speed = state.speed;
        motion.left_at.reset();
        if (!state.on_road || has_lost_road || is_same_position(state.on_road, motion.found))
            state.on_road = motion.found = nearest_position(playing, state.position);
    } else if (is_moved) {
        if (!motion.left_at)
            motion.told_speed = state.speed;
        if (motion.steering_task && !motion.steering_task->path)
            motion.steering_task.reset();
        put_on_ground(playing, entity, state.position, state.heading);
        if (!motion.steering_task)
            join_road_if_aligned(playing, entity);
    } else if (has_lost_road || (motion.cursor && !playing.roads.has(motion.cursor->leg.piece)) ||
               (!state.on_road && !playing.roads.has(playing.piece->id))) {
        remove_entity(playing, entity);
    }
}

void count_step(Playing& playing, EntityIndex entity, bool is_at_dead_end) {
    constexpr double standstill = 1e-3; // m/s
    EntityState& state = playing.states[entity];
    EntityMotion& motion = playing.motions[entity];
    const auto count = [&](double& time, bool holds) { time = holds ? time + playing.dt : 0; };
    const bool stands = std::abs(state.speed) < standstill;
    if (state.controller != Controller::actions) {
        state.travelled += std::abs(state.speed) * playing.dt;
        constexpr double near_end = 1; // m
        std::optional<LaneCursor> cursor = stands ? cursor_of(playing, entity) : std::nullopt;
        Itinerary straight_on;
        is_at_dead_end = cursor && !move_along(playing.roads, *cursor, straight_on, near_end, Metres::of_s);
    }
    count(motion.standing_time, stands);
    count(motion.off_road_time, !is_on_lanes(playing, state));
    count(motion.road_end_time, is_at_dead_end || (stands && motion.road_end_time > 0));
}

} // namespace roadloom
