#include "instantiation/roadside/signals.hpp"
#include "tests/osg_viewer/pictures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"

namespace roadloom::pictures {
namespace {

Frame open_road(const std::string& objects = "") {
    return scenes::first_frame("start: {node: road, s: 100}\ndefaults: {landscape: {type: bare, altitude: 0}}\n"
                               "courses: {road: {path: [{straight: 900}], objects: [" +
                                   objects + "]}}",
                               400);
}

} // namespace

TEST_CASE("At night the headlights light the road ahead, and not the sky") {
    Frame frame = open_road();
    frame.weather.time_of_day = 0;
    const Picture lit = picture_of(frame, Camera::driver);
    frame.weather.headlights = Headlights::off;
    const Picture dark = picture_of(frame, Camera::driver);
    CHECK(dark.at(width / 2, 175).colour.green < 20);
    CHECK(lit.at(width / 2, 175).colour.green > 70);
    CHECK(lit.at(width / 2, 60) == dark.at(width / 2, 60));
}

TEST_CASE("Fog leaves a twentieth of the contrast at its distance", "[long]") {
    const auto contrast = [](double fog) {
        std::array frames{open_road(), open_road("{type: barn, s: 208, d: 15}")};
        for (Frame& frame : frames)
            frame.weather = {.fog = fog, .headlights = Headlights::off};
        return std::pair(picture_of(frames[0], Camera::driver), picture_of(frames[1], Camera::driver));
    };
    const auto [clear, clear_barn] = contrast(0);
    const auto [foggy, foggy_barn] = contrast(1.0 / 100);
    CHECK(differences(clear, clear_barn, 80) > 100);
    CHECK(differences(foggy, foggy_barn, 2) > 100);
    CHECK(differences(foggy, foggy_barn, 10) == 0);
}

TEST_CASE("At high quality a tree casts its shadow away from the sun", "[long]") {
    const auto darker_road = [](const std::string& side) {
        std::array frames{open_road(), open_road("{type: oak, s: 115, d: 1, side: " + side + "}")};
        for (Frame& frame : frames)
            frame.weather.time_of_day = 12 * 3600; // in the south, on the right
        const Picture open = picture_of(frames[0], Camera::driver, Quality::high);
        return count_pixels(picture_of(frames[1], Camera::driver, Quality::high), [&](int x, int y, Colour colour) {
            return y > height / 2 && is_road(open.at(x, y).colour) && colour.green < open.at(x, y).colour.green - 20;
        });
    };
    CHECK(darker_road("right") > 500);
    CHECK(darker_road("left") < 20);
}

TEST_CASE("Above low quality, edges are smoothed", "[long]") {
    Frame frame = scenes::first_frame(scenes::rough_land + scenes::hairpin, 5000);
    frame.weather.time_of_day = 12 * 3600;
    const auto between_land_and_sky = [&](Quality quality) {
        const Picture picture = picture_of(frame, Camera::driver, quality);
        return count_pixels(picture, [&](int x, int y, Colour colour) {
            return y > 0 && y + 1 < height && picture.at(x, y - 1).colour.blue > colour.blue + 25 &&
                   colour.blue > picture.at(x, y + 1).colour.blue + 25 && is_sky(picture.at(x, y - 1).colour);
        });
    };
    CHECK(between_land_and_sky(Quality::medium) > 50 + between_land_and_sky(Quality::low));
}

TEST_CASE("A signal shows the driver its aspect") {
    Frame frame = scenes::first_frame(R"(
start: {node: road, s: 80}
defaults: {landscape: {type: bare, altitude: 0}}
courses: {road: {path: [{straight: 100}]}}
areas: {junction: {template: crossroads, control: signals}}
connections: {road.END: junction.BOTTOM_1}
)",
                                      200);
    const bool is_green = GENERATE(true, false);
    while ((frame.signals = SignalControl().at(frame.world, frame.time)).of({2, 0}) !=
           Aspect{.red = !is_green, .green = is_green})
        frame.time += 1;
    const Picture picture = picture_of(frame, Camera::driver);
    const auto lit = [&](auto channel, auto other) {
        return count_pixels(picture, [&](int, int y, Colour colour) {
            return y < height / 2 - 3 && colour.*channel > 240 && colour.*other < 70;
        });
    };
    CHECK((lit(&Colour::green, &Colour::red) > 4) == is_green);
    CHECK((lit(&Colour::red, &Colour::green) > 4) != is_green);
}

} // namespace roadloom::pictures
