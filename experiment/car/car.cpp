#include "experiment/car/car.hpp"

#include "instantiation/pieces/bumps.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double gravity = 9.81;        // m/s^2
constexpr double power = 70;            // W/kg at the wheels
constexpr double most_traction = 4;     // m/s^2
constexpr double most_braking = 9;      // m/s^2
constexpr double air_drag = 2.8e-4;     // m/s^2 for each (m/s)^2
constexpr double understeer = 0.002;    // rad at the road wheels for each m/s^2 of lateral acceleration
constexpr double yaw_lag = 0.1;         // s
constexpr double top_reverse_speed = 8; // m/s
constexpr double top_speed = 200;       // m/s, of a pose
constexpr double highest_place = 1e7;   // m, likewise

struct Tyres {
    double grip = 0;    // coefficient of friction
    double rolling = 0; // coefficient of rolling resistance
};

Tyres tyres_on(Surface surface) {
    switch (surface) {
    case Surface::asphalt:
    case Surface::pavement:
        return {0.95, 0.012};
    case Surface::grass:
        return {0.55, 0.06};
    default:
        return {0.55, 0.12};
    }
}

/// m/s^2 at full throttle
double traction(double speed) {
    return std::min(most_traction, power / std::max(std::abs(speed), 1.0));
}

/// m/s^2 against the motion
double resistance(double speed, Surface surface) {
    return gravity * tyres_on(surface).rolling + air_drag * speed * speed;
}

double steering_length(double speed) {
    return car::wheelbase + understeer * speed * speed;
}

double next_speed(const DriverState& state, const Controls& controls, Surface surface, double seconds) {
    const double grip = gravity * tyres_on(surface).grip;
    double push = std::min(controls.throttle * traction(state.speed), grip);
    if (controls.reverse)
        push = state.speed > -top_reverse_speed ? -push : 0;
    const double free = state.speed + (push - gravity * std::sin(state.pitch)) * seconds;
    // Brakes and friction stop the car, and never turn it back.
    const double braking = std::min(controls.brake * most_braking, grip);
    const double loss = (braking + resistance(state.speed, surface)) * seconds;
    return std::abs(free) <= loss ? 0 : free - std::copysign(loss, free);
}

/// SQLite stores -0 as 0, and an input must come back from it bit for bit.
double unsigned_zero(double value) {
    return value + 0.0;
}

/// A hump or a pothole is smaller than the car, which leans by what lies under its four wheels.
Vec2 slope_under_wheels(const DriverState& driver, const PlacedObstacle& bump) {
    constexpr double track = 1.55; // m
    const Vec2 forward = direction(driver.heading);
    Vec2 slope;
    for (const double axle : {-0.5, 0.5})
        for (const double side : {-0.5, 0.5}) {
            const Vec2 wheel =
                driver.position.plan() + axle * car::wheelbase * forward + side * track * left_of(forward);
            slope = slope + bump_height(bump, wheel).value *
                                (axle / car::wheelbase * forward + side / track * left_of(forward));
        }
    return slope;
}

} // namespace

Car::Car(PortPose pose, double speed, Ground& ground)
    : state_{.position = pose.position, .heading = pose.heading, .speed = speed} {
    settle(ground.at(state_.position), ground.world());
}

void Car::step(const Controls& controls, double seconds, Ground& ground) {
    const double speed = next_speed(state_, controls, surface_, seconds);
    const double travel = (state_.speed + speed) / 2 * seconds;
    state_.speed = speed;
    state_.steering_wheel = controls.steering_wheel;

    const double steered = std::tan(state_.steering_wheel / car::steering_ratio) / steering_length(speed);
    const double tightest = gravity * tyres_on(surface_).grip / std::max(speed * speed, 1.0);
    curvature_ += (std::clamp(steered, -tightest, tightest) - curvature_) * (1 - std::exp(-seconds / yaw_lag));

    // The rear axle rolls along an arc, and the car's middle swings round it.
    const double turn = curvature_ * travel;
    const Vec2 move = travel * direction(state_.heading + turn / 2) +
                      car::wheelbase / 2 * (direction(state_.heading + turn) - direction(state_.heading));
    state_.heading = wrap_angle(state_.heading + turn);
    state_.odometer += norm(move);
    state_.position = state_.position + at_height(move, travel * std::tan(state_.pitch));

    const GroundSample below = ground.at(state_.position);
    const double drop = state_.position.z - below.z;
    if (fall_speed_ > 0 || drop > 1 + std::abs(travel)) {
        fall_speed_ += gravity * seconds;
        state_.position.z -= fall_speed_ * seconds;
        if (state_.position.z > below.z)
            return;
    }
    settle(below, ground.world());
}

void Car::place(const CarPose& pose, double steering_wheel, Ground& ground) {
    const auto or_else = [](double given, double other) { return std::isnan(given) ? other : unsigned_zero(given); };
    state_.odometer += distance(pose.position.plan(), state_.position.plan());
    state_.position = at_height({unsigned_zero(pose.position.x), unsigned_zero(pose.position.y)},
                                or_else(pose.position.z, state_.position.z));
    state_.heading = unsigned_zero(wrap_angle(pose.heading));
    state_.speed = unsigned_zero(pose.speed);
    state_.steering_wheel = steering_wheel;
    curvature_ = 0;
    settle(ground.at(state_.position), ground.world());
    state_.position.z = or_else(pose.position.z, state_.position.z);
    state_.pitch = or_else(pose.pitch, state_.pitch);
    state_.roll = or_else(pose.roll, state_.roll);
}

void Car::settle(const GroundSample& below, const World& world) {
    Vec2 slope = -below.normal.plan() / below.normal.z;
    for (const PlacedObstacle& bump : obstacles_.around(world, state_.position.plan(), car::length))
        if (bump.thing->can_be_driven_over() && std::abs(bump.position.z - below.z) < car::length / 2)
            slope = slope - bump_height(bump, state_.position.plan()).gradient + slope_under_wheels(state_, bump);
    const Vec2 forward = direction(state_.heading);
    state_.position.z = below.z;
    state_.pitch = std::atan(dot(slope, forward));
    state_.roll = std::atan(cross(forward, slope));
    surface_ = below.cover.surface;
    fall_speed_ = 0;
}

Controls checked(const Controls& controls) {
    if (std::isnan(controls.steering_wheel) || std::isnan(controls.throttle) || std::isnan(controls.brake))
        throw InputError("the steering wheel, the throttle and the brake must be numbers");
    return {unsigned_zero(std::clamp(controls.steering_wheel, -car::steering_lock, car::steering_lock)),
            unsigned_zero(std::clamp(controls.throttle, 0.0, 1.0)), unsigned_zero(std::clamp(controls.brake, 0.0, 1.0)),
            controls.reverse};
}

void check_move(const DriverState& from, const CarPose& to) {
    if (!std::isfinite(to.position.x + to.position.y + to.heading) || std::abs(to.position.z) > highest_place ||
        std::isinf(to.pitch) || std::isinf(to.roll) || !(std::abs(to.speed) <= top_speed))
        throw InputError(fmt::format("a pose needs finite numbers, and a speed of at most {} m/s", top_speed));
    if (const double move = distance(from.position.plan(), to.position.plan()); move > car::longest_move)
        throw InputError(fmt::format("the pose is {:.6g} m from the car at x = {:.2f}, y = {:.2f}; a step may move it "
                                     "by up to {} m",
                                     move, from.position.x, from.position.y, car::longest_move));
}

Controls controls_for(const DriverState& state, double acceleration, double curvature) {
    const double push = acceleration + gravity * std::sin(state.pitch) + resistance(state.speed, Surface::asphalt);
    return {.steering_wheel = car::steering_ratio * std::atan(curvature * steering_length(state.speed)),
            .throttle = std::clamp(push / traction(state.speed), 0.0, 1.0),
            .brake = std::clamp(-push / most_braking, 0.0, 1.0)};
}

} // namespace roadloom
