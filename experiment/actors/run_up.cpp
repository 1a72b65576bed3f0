#include "experiment/actors/run_up.hpp"

namespace roadloom::traffic {
namespace {

constexpr double path_spacing = 2;         // m
constexpr double gentle_acceleration = 1;  // m/s^2; with more, a driver who comes up behind has to brake
constexpr double most_correction = 4;      // m/s^2
constexpr double unseen_depth = 10;        // m beyond the view
constexpr double on_the_spot = 0.15;       // m
constexpr double drivers_lane_width = 2.5; // m to either side
constexpr Range pulling_in{0.1, 0.5};      // the share of its run-up over which one who is ahead pulls in
constexpr double passed_by = 7;            // m by which the driver is ahead when a follower begins to pull in
constexpr double steepest_pull = 0.2;      // m to the side per m ahead

/// m to its left, to where it is out of the traffic's way. 0 for one who is on no driving lane.
double lay_by_at(const Piece& piece, const RoadPosition& at, double heading, Side drive_on) {
    constexpr double clear_of_lanes = 1.4; // m to its middle
    constexpr double widest_road = 30;     // m
    constexpr double step = 0.1;           // m
    const Road& road = piece.roads()[at.road];
    const auto is_driven_on = [&](double t) {
        const std::optional<LaneSlice> slice = road.lane_at(at.s, t);
        return slice && slice->lane->type == LaneType::driving;
    };
    const double to_left = drive_on == Side::left ? 1 : -1;
    const double to_t = std::cos(road_point(piece, at.road, at.s, at.t).heading - heading) > 0 ? to_left : -to_left;
    double out = 0;
    while (out < widest_road && is_driven_on(at.t + to_t * out))
        out += step;
    return out > 0 ? to_left * (out + clear_of_lanes) : 0;
}

} // namespace

RunUp::RunUp(const EntityState& start, const EntityState& driver, Ground& ground, const Sight* sight, Side drive_on)
    : start_(start), path_{{start.position, start.heading}} {
    const Vec2 ahead = direction(driver.heading);
    const Vec2 apart = (start.position - driver.position).plan();
    if (dot(apart, ahead) < 0 && std::abs(cross(ahead, apart)) < drivers_lane_width &&
        dot(direction(start.heading), ahead) > 0) {
        behind_ = -dot(apart, ahead);
    }
    if (const std::optional<RoadPosition> end = lay_path(ground, sight))
        aside_ = lay_by_ = lay_by_at(*ground.world().find(end->piece)->piece, *end, path_.back().heading, drive_on);
    to_go_ = length();
    // One who is ahead needs the room to pull in.
    if (behind_ == 0 && std::abs(lay_by_) > steepest_pull * length() * (1 - pulling_in.low))
        aside_ = lay_by_ = 0;
}

double RunUp::length() const {
    return path_spacing * static_cast<double>(path_.size() - 1);
}

std::optional<RoadPosition> RunUp::lay_path(Ground& ground, const Sight* sight) {
    constexpr double along_road = 0.35; // the sine of the angle to a road, up to which it follows that
    const auto point_at = [&](const RoadPosition& at) {
        return road_point(*ground.world().find(at.piece)->piece, at.road, at.s, at.t);
    };
    std::optional<Tracker> tracker;
    if (const auto& on = start_.on_road;
        on && std::abs(std::sin(point_at(*on).heading - start_.heading)) < along_road &&
        distance(point_at(*on).position.plan(), start_.position.plan()) < path_spacing / 2)
        tracker.emplace(*on);
    const double wanted = std::min(longest, start_.speed * start_.speed / (2 * gentle_acceleration));
    double t = tracker ? tracker->position().t : 0;
    std::optional<RoadPosition> end = tracker ? start_.on_road : std::nullopt;
    while (length() < wanted) {
        PathPoint next = path_.back();
        next.position = next.position - at_height(path_spacing * direction(next.heading), 0);
        next.position.z = ground.at(next.position).z;
        if (tracker) {
            const RoadPosition before = tracker->position();
            tracker->follow(ground, next.position, next.heading);
            RoadPosition at = tracker->position();
            at.t = t = at.piece == before.piece && at.road == before.road ? t : at.t;
            const RoadPoint point = point_at(at);
            if (distance(point.position.plan(), next.position.plan()) > path_spacing / 4)
                break; // the road ends
            next = {point.position, next.heading + std::remainder(point.heading - next.heading, pi)};
        }
        if (sight != nullptr && sight->depth(next.position.plan()) < unseen_depth)
            break;
        path_.push_back(next);
        end = tracker ? std::optional(tracker->position()) : std::nullopt;
    }
    return end;
}

void RunUp::place(EntityState& state) const {
    const double steps = std::max(0.0, to_go_) / path_spacing;
    const PathPoint& near = path_[std::min(static_cast<std::size_t>(steps), path_.size() - 1)];
    const PathPoint& far = path_[std::min(static_cast<std::size_t>(steps) + 1, path_.size() - 1)];
    const double share = steps - std::floor(steps);
    state.heading = std::lerp(near.heading, far.heading, share);
    state.position =
        lerp(near.position, far.position, share) +
        at_height(aside_ * left_of(direction(state.heading)) - std::min(0.0, to_go_) * direction(state.heading), 0);
    state.pitch = &near == &far ? start_.pitch : std::atan((near.position.z - far.position.z) / path_spacing);
}

void RunUp::step(EntityState& state, double time_left, Vec2 driver, double dt) {
    constexpr double last_moment = 0.3; // s, within which nothing can be made up for
    const double goal = start_.speed;
    // From a standstill, an even acceleration takes this long.
    const double even_time = 2 * to_go_ / goal;
    double acceleration = -most_correction;
    if (time_left < last_moment)
        acceleration = (goal - state.speed) / std::max(time_left, dt);
    else if (time_left <= (state.speed > 0 ? 2 : 1) * even_time) // the acceleration that changes evenly, and arrives
        acceleration = 6 * to_go_ / (time_left * time_left) - (4 * state.speed + 2 * goal) / time_left;
    const double before = state.speed;
    state.speed = std::max(0.0, before + std::clamp(acceleration, -most_correction, most_correction) * dt);
    state.acceleration = (state.speed - before) / dt;
    const double gone = (before + state.speed) / 2 * dt;
    state.travelled += gone;
    to_go_ -= gone;

    const double passed = dot(driver - state.position.plan(), direction(state.heading));
    const double from = std::min(passed_by, behind_ / 2);
    const double share = behind_ > 0
                             ? (passed - from) / (0.9 * behind_ - from)
                             : (1 - to_go_ / std::max(length(), path_spacing) - pulling_in.low) / pulling_in.size();
    const double shift =
        std::clamp(lay_by_ * (1 - smoothstep(share)) - aside_, -steepest_pull * gone, steepest_pull * gone);
    aside_ += shift;
    place(state);
    state.heading += gone > 0 ? std::atan(shift / gone) : 0;
}

void RunUp::finish(EntityState& state) const {
    constexpr double same_speed = 0.2; // m/s
    const double speed = std::abs(state.speed - start_.speed) < same_speed ? start_.speed : state.speed;
    if (distance(state.position.plan(), start_.position.plan()) < on_the_spot + 0.02 * speed)
        state = start_;
    state.speed = speed;
    state.travelled = 0;
}

} // namespace roadloom::traffic
