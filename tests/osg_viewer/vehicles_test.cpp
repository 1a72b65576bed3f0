#include "osg_viewer/input/inspector.hpp"
#include "tests/osg_viewer/pictures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"

namespace roadloom {
namespace {

/// A car 9 m ahead of the driver, and a truck beyond it in the other lane.
Frame frame_with_vehicles() {
    Frame frame = scenes::first_frame(
        "start: {node: a, s: 100}\ncourses: {a: {path: [{straight: 600}], landscape: {type: bare, altitude: 0}}}", 300);
    frame.vehicles = {
        {.id = 3, .position = frame.driver.position + Vec3{9, 0, 0}},
        {.id = 8, .kind = VehicleKind::truck, .position = frame.driver.position + Vec3{30, 3.5, 0}, .heading = pi}};
    return frame;
}

} // namespace

TEST_CASE("Vehicles are drawn, with brake lights and indicators") {
    Frame frame = frame_with_vehicles();
    OffscreenRenderer offscreen(pictures::options_for(Camera::driver));
    const auto drawn = [&] {
        offscreen.draw(frame);
        return offscreen.picture();
    };
    const auto is_bright_red = [](Colour colour) { return colour.red > 235 && colour.green < 90; };
    const auto is_amber = [](Colour colour) {
        return colour.red > 235 && Range{120, 230}.contains(colour.green) && colour.blue < 80;
    };
    const Picture plain = drawn();
    frame.vehicles[0].brakes = true;
    frame.vehicles[0].indicator = 1;
    const Picture lit = drawn();
    CHECK(pictures::count_colour(plain, is_bright_red) + pictures::count_colour(plain, is_amber) == 0);
    CHECK(pictures::count_colour(lit, is_bright_red) > 100);
    CHECK(pictures::count_colour(lit, is_amber) > 20);
    CHECK(pictures::count_pixels(
              lit, [&](int x, int, Colour colour) { return x > pictures::width / 2 && is_amber(colour); }) == 0);
    frame.vehicles.clear();
    CHECK(pictures::differences(plain, drawn(), 10) > 2000);
}

TEST_CASE("A click picks the vehicle under it, whose personality and seat can then be had") {
    const Frame frame = frame_with_vehicles();
    Ground ground(frame.world);
    ViewOptions options = pictures::options_for(Camera::driver);
    const auto under = [&](Vec2 point) { return vehicle_under(point, frame, panes_for(frame, options, ground)); };
    CHECK(under({0.52, 0.45}) == 3U);
    CHECK(under({0.42, 0.56}) == 8U);
    CHECK_FALSE(under({0.9, 0.5}));
    options.camera = Camera::top;
    CHECK(under({0.5 + 30 / pictures::top_width, 0.54}) == 8U);

    Inspector inspector;
    inspector.pick(8);
    inspector.follow(frame);
    inspector.next_trait();
    CHECK_THAT(inspector.adjust(3).value().personality.distance, near(1.3, 1e-6));
    CHECK(inspector.adjust(-100).value().personality.distance == least_personality.distance);
    CHECK_THAT(inspector.text(), contains("Vehicle 8: truck") && contains("Following distance: 60 %"));
    inspector.toggle_seat();
    options.seat = inspector.seat();
    const Eye eye = panes_for(frame, options, ground).front().eye;
    CHECK(eye.axes.forward.x < -0.99);
    CHECK(norm(eye.position - frame.vehicles[1].position) < 6);
    inspector.follow({});
    CHECK_FALSE(inspector.seat());
}

} // namespace roadloom
