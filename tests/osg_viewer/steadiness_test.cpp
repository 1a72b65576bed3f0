// Whole drives, looked at frame by frame.
#include "experiment/run.hpp"
#include "tests/osg_viewer/pictures.hpp"
#include "tests/promises/random_network.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"

#include <regex>

namespace roadloom::pictures {
namespace {

/// The sky's pixels that have land above them. Land that is nearly lost in the haze counts as neither.
int holes_in(const Picture& picture) {
    int holes = 0;
    for (int x = 0; x < picture.width(); ++x) {
        bool is_below_land = false;
        for (int y = 0; y < picture.height(); ++y) {
            const Colour colour = picture.at(x, y).colour;
            holes += is_below_land && is_sky(colour) ? 1 : 0;
            is_below_land = is_below_land || colour.green > colour.blue + 20;
        }
    }
    return holes;
}

} // namespace

TEST_CASE("No sky shows below the horizon on random drives", "[long]") {
    const int seed = GENERATE(2, 3, 4, 5, 6, 7, 8, 9);
    CAPTURE(seed);
    // The sky may rightly show under a tree, so the land is bare.
    const std::string scenario =
        std::regex_replace(promises::random_network(seed), std::regex("farmed|forested|inhabited"), "bare");
    Run run(parse_network(scenario).network, {.drive = {.layout = {.visibility = 1000}, .rate = 20}, .distance = 1500});
    OffscreenRenderer offscreen(options_for(Camera::chase));
    for (double next = 0; !run.ending(); run.step()) {
        if (run.frame().driver.odometer < next)
            continue;
        next += 150;
        Frame frame = run.frame();
        frame.driver.heading += next / 150;
        offscreen.draw(frame);
        CAPTURE(next);
        CHECK(holes_in(offscreen.picture()) == 0);
    }
}

TEST_CASE("Frames differ no more at a change of detail than between changes", "[long]") {
    Run run(load_network(ROADLOOM_SOURCE_DIR "/data/scenarios/three-lands.yaml").network, {.distance = 400});
    OffscreenRenderer offscreen(options_for(Camera::driver));
    offscreen.draw(run.frame());
    Picture before = offscreen.picture();
    std::vector<int> changes;       // from each frame to the next
    std::vector<std::size_t> fades; // the frames in which one starts or ends
    while (!run.ending()) {
        run.step();
        run.step();
        if (offscreen.draw(run.frame()).changes_detail)
            fades.push_back(changes.size());
        const Picture now = offscreen.picture();
        changes.push_back(differences(std::exchange(before, now), now, 12));
    }
    REQUIRE(fades.size() > 10);
    double at_fades = 0;
    double beside_them = 0;
    for (const std::size_t frame : fades) {
        if (frame < 3 || frame + 3 >= changes.size())
            continue;
        at_fades += changes[frame];
        beside_them += (changes[frame - 3] + changes[frame + 3]) / 2.0;
    }
    CHECK(at_fades < 1.05 * beside_them);
}

TEST_CASE("For a driver who stands still, a change of detail is spread evenly over many frames", "[long]") {
    Frame frame = scenes::first_frame("start: {node: road, s: 1000}\ndefaults: {landscape: forested}\n"
                                      "courses: {road: {path: [{straight: 3000}]}}");
    OffscreenRenderer offscreen(options_for(Camera::driver, GENERATE(Quality::low, Quality::medium)));
    offscreen.draw(frame);
    frame.driver.position.x += 90;
    offscreen.draw(frame);
    const Picture first = offscreen.picture();
    Picture before = first;
    int largest = 0;
    for (int step = 0; step < 9; ++step) {
        frame.time += 0.1;
        offscreen.draw(frame);
        largest = std::max(largest, differences(std::exchange(before, offscreen.picture()), offscreen.picture(), 12));
    }
    const int whole = differences(first, before, 12);
    CHECK(whole > 200);
    CHECK(largest < whole / 4);
}

TEST_CASE("Between two steps the driver is on the way from one to the other") {
    const Frame before{.time = 1, .driver = {.position = {0, 0, 0}, .heading = pi - 0.1, .speed = 10}};
    const Frame after{.time = 2, .driver = {.position = {4, 8, 0}, .heading = 0.1 - pi, .speed = 14}};
    const Frame frame = between(before, after, 0.25);
    CHECK(frame.driver.position == Vec3{1, 2, 0});
    CHECK_THAT(frame.driver.heading, near(pi - 0.05, 1e-12));
    CHECK((frame.time == 1.25 && frame.driver.speed == 11));
}

} // namespace roadloom::pictures
