#include "experiment/measures/collision_course.hpp"

#include "landscape/outline.hpp"

namespace roadloom {
namespace {

constexpr double longest_path = 500;         // m, as for the vehicle ahead
constexpr double fastest_oncoming = 35;      // m/s that the path's length allows for
constexpr double level_tolerance = 2.5;      // m of height, beyond which one passes over the other
constexpr double least_moving_speed = 0.1;   // m/s
constexpr double oncoming_alignment = -0.94; // the cosine of the 20 degrees up to which a vehicle follows the road
constexpr double merging_alignment = 0.71;   // and of 45 degrees, for one that goes the driver's way, as on a slip road
constexpr double least_turning = 0.005;      // 1/m from which a turn has begun
constexpr double turning_off = 0.02;         // 1/m from which one that signals is turning off, and not changing lanes
constexpr double least_advance = 0.1;        // m by which two bodies are moved on between two looks

/// s during which `offset + rate * t` lies within `reach` of 0. Its size is negative where that is never.
Range times_within(double offset, double rate, double reach) {
    if (rate == 0)
        return std::abs(offset) < reach ? Range{-HUGE_VAL, HUGE_VAL} : Range{HUGE_VAL, -HUGE_VAL};
    const double middle = -offset / rate;
    return Range{middle, middle}.widened(reach / std::abs(rate));
}

/// A body at a place beside the path, with its size and its velocity along and across it.
struct BodyOnPath {
    PathPlace place;
    Vec2 half_size; ///< m
    Vec2 velocity;  ///< m/s

    /// With a car of that speed. One that has reached the car's side without touching it is going by.
    double meeting_time(double speed) const {
        const Range abreast = times_within(place.along, velocity.x - speed, half_size.x + car::length / 2);
        const Range in_line = times_within(place.across, velocity.y, half_size.y + car::width / 2);
        const double first = std::max(abreast.low, in_line.low);
        return first > 0 && first < std::min({abreast.high, in_line.high, CollisionCourse::horizon}) ? first : HUGE_VAL;
    }
};

/// m that lie between two rectangles at least; negative where they overlap.
double clearance(const Outline& a, const Outline& b) {
    double widest = -HUGE_VAL;
    for (const Vec2 axis : {a.axis, left_of(a.axis), b.axis, left_of(b.axis)})
        widest = std::max(widest, std::abs(dot(axis, b.centre - a.centre)) - a.extent(axis) - b.extent(axis));
    return widest;
}

/// A vehicle that goes on turning and braking as it does now.
struct CrossingVehicle {
    Outline outline;
    double z = 0; ///< m
    double gradient = 0;
    double speed = 0;          ///< m/s
    double deceleration = 0;   ///< m/s^2
    double curvature = 0;      ///< 1/m
    double remaining_turn = 0; ///< rad, after which it goes straight on

    Outline after(double time) const {
        const double moving = deceleration > 0 ? std::min(time, speed / deceleration) : time;
        double left = (speed - deceleration * moving / 2) * moving; // m
        Outline moved = outline;
        if (std::abs(curvature) >= least_turning) {
            const double arc = std::min(left, remaining_turn / std::abs(curvature));
            const Vec2 turn = direction(arc * curvature);
            moved.axis = turn.x * outline.axis + turn.y * left_of(outline.axis);
            moved.centre = moved.centre + left_of(outline.axis - moved.axis) / curvature;
            left -= arc;
        }
        moved.centre = moved.centre + left * moved.axis;
        return moved;
    }

    /// Both move on by as much as cannot bring them together.
    double meeting_time(const PredictedPath& path, double cars_speed) const {
        double before = 0;
        double gap_before = 0;
        for (double time = 0; time < CollisionCourse::horizon;) {
            const auto [position, tangent] = path.car_after(cars_speed * time);
            const Outline moved = after(time);
            const double gap = clearance({position.plan(), tangent, car::length / 2, car::width / 2}, moved);
            if (gap <= 0) {
                const double apart = position.z - z - gradient * distance(moved.centre, outline.centre);
                return time > 0 && std::abs(apart) < level_tolerance
                           ? std::lerp(before, time, gap_before / (gap_before - gap))
                           : HUGE_VAL;
            }
            before = time;
            gap_before = gap;
            time += std::max(gap, least_advance) / (cars_speed + speed);
        }
        return HUGE_VAL;
    }
};

/// rad until a vehicle that turns is next in line with a road, or square to it.
double turn_until_square(Vec2 road, Vec2 axis, double curvature) {
    const double angle = std::atan2(cross(road, axis), dot(road, axis)) * (curvature > 0 ? 1 : -1);
    return std::ceil(angle / (pi / 2)) * (pi / 2) - angle;
}

bool can_meet(const DriverState& driver, Vec3 position, double speed, double length) {
    const Vec2 apart = (position - driver.position).plan();
    const double reach = CollisionCourse::horizon * (std::abs(driver.speed) + std::abs(speed)) + length + car::length;
    return dot(apart, apart) < reach * reach;
}

/// `early` s before the time for which the figure is given.
double time_to_figure(const Figure& figure, double early, bool keeps_to_pavement, double cars_speed,
                      const PredictedPath& path, Ground& ground) {
    const FigureBuild build = figure.build();
    const Outline outline{{}, direction(figure.heading), build.length / 2, build.width / 2};
    const Vec2 velocity = figure.speed * outline.axis;
    const std::optional<PathPlace> place = path.place_of(figure.position.plan() - early * velocity);
    if (!place || place->along < 0)
        return HUGE_VAL;
    const Vec2 tangent = place->tangent;
    BodyOnPath body{*place,
                    {outline.extent(tangent), outline.extent(left_of(tangent))},
                    {dot(tangent, velocity), cross(tangent, velocity)}};
    double time = body.meeting_time(cars_speed);
    if (time < HUGE_VAL && keeps_to_pavement && ground.at(figure.position).cover.surface != Surface::asphalt) {
        body.velocity.y = 0;
        time = body.meeting_time(cars_speed);
    }
    // One far to the side may stand on a slope, and be level by the time that it is there.
    return std::abs(place->z - figure.position.z) < level_tolerance + std::abs(place->across) / 2 ? time : HUGE_VAL;
}

} // namespace

double CollisionCourse::time_to_collision(const Frame& frame, bool by_road, Ground& ground) {
    const DriverState& driver = frame.driver;
    double least = HUGE_VAL;
    present_.clear();
    for (const VehicleState& vehicle : frame.vehicles) {
        if (!can_meet(driver, vehicle.position, vehicle.speed, vehicle.build().length))
            continue;
        present_.push_back({vehicle.id, vehicle.heading, vehicle.speed});
        least = std::min(least, time_to_vehicle(frame, vehicle, path(frame, by_road)));
    }
    earlier_.swap(present_);
    earlier_time_ = frame.time;
    if (std::abs(driver.speed) < least_moving_speed)
        return least;
    for (const CrowdLayer layer : {CrowdLayer::walkers, CrowdLayer::crossers, CrowdLayer::herds}) {
        const std::shared_ptr<const CrowdTick>& tick = frame.crowds[layer].after;
        if (!tick)
            continue;
        for (const Figure* figure : figures_near(frame, layer))
            if (can_meet(driver, figure->position, figure->speed, figure->build().length))
                least = std::min(least, time_to_figure(*figure, tick->time - frame.time, layer == CrowdLayer::walkers,
                                                       std::abs(driver.speed), path(frame, by_road), ground));
    }
    return least;
}

const std::vector<const Figure*>& CollisionCourse::figures_near(const Frame& frame, CrowdLayer layer) {
    constexpr double spare_speed = 3; // m/s
    Nearby& nearby = nearby_[layer];
    DriverState faster = frame.driver;
    faster.speed = std::abs(faster.speed);
    if (nearby.tick == frame.crowds[layer].after &&
        distance(faster.position.plan(), nearby.centre) + horizon * faster.speed <= nearby.leeway)
        return nearby.figures;
    faster.speed += spare_speed;
    nearby = {frame.crowds[layer].after, faster.position.plan(), horizon * faster.speed};
    for (const Figure& figure : nearby.tick->figures)
        if (can_meet(faster, figure.position, figure.speed, figure.build().length))
            nearby.figures.push_back(&figure);
    return nearby.figures;
}

const PredictedPath& CollisionCourse::path(const Frame& frame, bool by_road) {
    if (path_step_ != frame.step)
        path_.follow(frame, by_road,
                     std::min(horizon * (std::abs(frame.driver.speed) + fastest_oncoming), longest_path));
    path_step_ = frame.step;
    return path_;
}

double CollisionCourse::time_to_vehicle(const Frame& frame, const VehicleState& vehicle,
                                        const PredictedPath& path) const {
    const double speed = std::abs(frame.driver.speed);
    const bool follows_one = frame.ahead && frame.driver.speed >= 0;
    if (follows_one && vehicle.id == frame.ahead->id)
        return HUGE_VAL;
    const VehicleBuild build = vehicle.build();
    const Outline outline{vehicle.position.plan(), direction(vehicle.heading), build.length / 2, build.width / 2};
    const std::optional<PathPlace> place = path.place_of(outline.centre);
    if (!place || place->along < 0)
        return HUGE_VAL;
    const auto earlier = std::ranges::lower_bound(earlier_, vehicle.id, {}, &Earlier::id);
    const bool is_known = earlier != earlier_.end() && earlier->id == vehicle.id;
    const double elapsed = frame.time - earlier_time_;
    const double curvature = is_known && vehicle.speed >= least_moving_speed
                                 ? wrap_angle(vehicle.heading - earlier->heading) / (vehicle.speed * elapsed)
                                 : 0;
    const double alignment = dot(place->tangent, outline.axis);
    const bool turns_off = vehicle.indicator != 0 && std::abs(curvature) >= turning_off;
    if (alignment >= merging_alignment || (alignment <= oncoming_alignment && !turns_off)) {
        const bool is_shielded = follows_one && alignment > 0 && place->along > frame.ahead->gap + frame.ahead->length;
        if (is_shielded || std::abs(place->z - vehicle.position.z) >= level_tolerance)
            return HUGE_VAL;
        return BodyOnPath{*place, {outline.half_length, outline.half_width}, {alignment * vehicle.speed, 0}}
            .meeting_time(speed);
    }
    // One that signals a turn will not go where it heads now.
    const bool is_in_line = std::abs(place->across) < outline.extent(left_of(place->tangent)) + car::width / 2;
    if (!is_known || speed < least_moving_speed ||
        (vehicle.indicator != 0 && std::abs(curvature) < least_turning && !is_in_line))
        return HUGE_VAL;
    return CrossingVehicle{.outline = outline,
                           .z = vehicle.position.z,
                           .gradient = std::tan(vehicle.pitch),
                           .speed = vehicle.speed,
                           .deceleration = std::max((earlier->speed - vehicle.speed) / elapsed, 0.0),
                           .curvature = curvature,
                           .remaining_turn = turn_until_square(place->tangent, outline.axis, curvature)}
        .meeting_time(path, speed);
}

} // namespace roadloom
