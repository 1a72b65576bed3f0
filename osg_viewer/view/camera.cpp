#include "osg_viewer/view/camera.hpp"

#include "instantiation/mesh/vehicle_mesh.hpp"

namespace roadloom {
namespace {

constexpr double half_height = 0.42;      // at 1 m: 46 degrees from bottom to top, 73 across a 16:9 picture
constexpr double nearest = 0.5;           // m
constexpr double chase_distance = 9;      // m
constexpr double chase_height = 3.2;      // m
constexpr double default_top_width = 300; // m
constexpr double top_height = 3000;       // m; as much is seen below the driver

ScreenBox about_middle(Vec2 half) {
    return {{-half.x, half.x}, {-half.y, half.y}};
}

Eye in_seat(Vec3 position, const Axes& axes, Vec3 seat, Side drive_on) {
    return {position + axes.outer(Vec3{seat.x, -sign_of(drive_on) * seat.y, seat.z}), axes};
}

Eye from_behind(const DriverState& driver, Ground& ground) {
    const Vec2 behind = driver.position.plan() - chase_distance * direction(driver.heading);
    const double floor = ground.at(at_height(behind, driver.position.z)).z;
    const double z = std::max(driver.position.z + chase_height, floor + chase_height / 2);
    return {at_height(behind, z), Axes::turned(driver.heading, std::atan2(driver.position.z + 2 - z, chase_distance))};
}

/// The off-axis projection: the picture's plane is the screen's, wherever the eye lies in front of it.
Eye through(const Screen& screen, const Eye& head) {
    const double ahead = dot(screen.centre, screen.axes.forward);
    const Vec2 middle = Vec2{-dot(screen.centre, screen.axes.left), dot(screen.centre, screen.axes.up)} / ahead;
    const Vec2 half = screen.size / (2 * ahead);
    return {head.position,
            head.axes.outer(screen.axes),
            {{middle.x - half.x, middle.x + half.x}, {middle.y - half.y, middle.y + half.y}},
            head.depth};
}

} // namespace

std::vector<Pane> panes_for(const Frame& frame, const ViewOptions& options, Ground& ground) {
    const Vec2 shape{static_cast<double>(options.width) / options.height, 1};
    const VehicleState* seated = frame.find_vehicle(options.seat);
    if (options.camera == Camera::top && seated == nullptr)
        return {{{frame.driver.position + Vec3{0, 0, top_height},
                  {{0, 0, -1}, {-1, 0, 0}, {0, 1, 0}},
                  about_middle(options.top_width.value_or(default_top_width) / (2 * shape.x) * shape),
                  {0, 2 * top_height},
                  true},
                 {},
                 true}};

    const bool is_outside = options.camera == Camera::chase || seated != nullptr; // of the driver's car
    Eye head = seated != nullptr
                   ? in_seat(seated->position, vehicle_axes(*seated), seat_place(seated->kind), frame.drive_on)
               : is_outside ? from_behind(frame.driver, ground)
                            : in_seat(frame.driver.position, car_axes(frame.driver), options.rig.eye, frame.drive_on);
    head.extent = about_middle(half_height * shape);
    head.depth = {nearest, 2 * frame.visibility + top_height};
    if (options.rig.screens.empty())
        return {{head, {}, is_outside}};

    std::vector<Pane> panes;
    panes.reserve(options.rig.screens.size() + options.rig.mirrors.size());
    for (const Screen& screen : options.rig.screens)
        panes.push_back({through(screen, head), screen.window, is_outside});
    if (is_outside)
        return panes;
    for (const Mirror& mirror : options.rig.mirrors) {
        const double half = std::tan(mirror.angle / 2);
        panes.push_back({{frame.driver.position + head.axes.outer(mirror.eye), head.axes.outer(mirror.axes),
                          about_middle({-half, half / mirror.aspect}), head.depth},
                         mirror.window,
                         std::abs(mirror.eye.y) > car::width / 2});
    }
    return panes;
}

ScreenBox main_window(const ViewOptions& options) {
    if (options.rig.screens.empty() || options.camera == Camera::top)
        return {};
    return options.rig.main_screen().window;
}

} // namespace roadloom
