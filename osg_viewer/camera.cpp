#include "osg_viewer/camera.hpp"

namespace roadloom {
namespace {

constexpr double half_height = 0.42;      // at 1 m: 46 degrees from bottom to top, 73 across a 16:9 picture
constexpr double nearest = 0.5;           // m
constexpr Vec3 seat{0.1, 0.37, 1.25};     // m from the car's position: forward, to the driver's side, up
constexpr double chase_distance = 9;      // m
constexpr double chase_height = 3.2;      // m
constexpr double default_top_width = 300; // m
constexpr double top_height = 3000;       // m; as much is seen below the driver

void put_in_seat(Eye& eye, const Frame& frame) {
    const CarAxes axes(frame.driver);
    const double to_left = -sign_of(frame.drive_on) * seat.y;
    eye.position = frame.driver.position + seat.x * axes.forward + to_left * axes.left + seat.z * axes.up;
    eye.forward = axes.forward;
    eye.up = axes.up;
}

void put_behind(Eye& eye, const DriverState& driver, Ground& ground) {
    const Vec2 behind = driver.position.plan() - chase_distance * direction(driver.heading);
    eye.position =
        at_height(behind, std::max(driver.position.z + chase_height, ground.at(behind).z + chase_height / 2));
    eye.forward = driver.position + Vec3{0, 0, 2} - eye.position;
    eye.up = {0, 0, 1};
}

} // namespace

CarAxes::CarAxes(const DriverState& driver)
    : forward(at_height(std::cos(driver.pitch) * direction(driver.heading), std::sin(driver.pitch))) {
    const Vec3 level_left = at_height(left_of(direction(driver.heading)), 0);
    left = std::cos(driver.roll) * level_left + std::sin(driver.roll) * cross(forward, level_left);
    up = cross(forward, left);
}

Eye eye_for(const Frame& frame, const ViewOptions& options, Ground& ground) {
    const Vec2 shape{static_cast<double>(options.width) / options.height, 1};
    Eye eye{.half_size = half_height * shape, .depth = {nearest, 2 * frame.visibility + top_height}};
    switch (options.camera) {
    case Camera::driver:
        put_in_seat(eye, frame);
        break;
    case Camera::chase:
        put_behind(eye, frame.driver, ground);
        break;
    case Camera::top:
        eye.position = frame.driver.position + Vec3{0, 0, top_height};
        eye.forward = {0, 0, -1};
        eye.up = {0, 1, 0};
        eye.parallel = true;
        eye.half_size = options.top_width.value_or(default_top_width) / (2 * shape.x) * shape;
        eye.depth = {0, 2 * top_height};
        break;
    }
    return eye;
}

} // namespace roadloom
