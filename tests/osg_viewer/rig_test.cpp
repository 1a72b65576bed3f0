#include "base/scratch_folder.hpp"
#include "osg_viewer/view/camera.hpp"
#include "tests/osg_viewer/pictures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"

namespace roadloom::pictures {
namespace {

ViewOptions with_rig(const std::string& name) {
    ViewOptions options{.quality = Quality::low};
    set_rig(options, load_rig(name), false);
    return options;
}

} // namespace

TEST_CASE("The horizon runs on across three screens", "[long]") {
    Frame frame = scenes::first_frame(scenes::rough_land + scenes::hairpin, 3000);
    frame.driver.heading += GENERATE(0.0, 1.0, 2.5);
    frame.driver.roll = 0.1;
    frame.driver.pitch = 0.1;
    const Picture picture = take_picture(frame, with_rig("three-screens"));
    REQUIRE((picture.width() == 1920 && picture.height() == 360));
    const auto horizon = [&](int column) {
        return count_pixels(picture, [&](int x, int, Colour colour) { return x == column && is_sky(colour); });
    };
    int most = 0;
    for (const int seam : {640, 1280}) {
        CHECK(std::abs(horizon(seam - 1) - horizon(seam)) <= 1);
        most = std::max(most, horizon(seam));
    }
    CHECK(most > 20);
}

TEST_CASE("A screen beside the eye's axis gets an off-axis projection") {
    const ScratchFolder folder;
    const ViewOptions options =
        with_rig(folder.write("rig.yaml", "screens: {wall: {size: [4, 2], centre: [2, -1, 0.5]}}"));
    const Frame frame = scenes::first_frame(scenes::hairpin, 100);
    Ground ground(frame.world);
    const ScreenBox extent = panes_for(frame, options, ground).at(0).eye.extent;
    CHECK(extent.x == Range{-0.5, 1.5});
    CHECK(extent.y == Range{-0.25, 0.75});
}

TEST_CASE("A mirror shows what is behind on the side where it is") {
    const std::string side = GENERATE("left", "right");
    const Frame frame =
        scenes::first_frame("start: {node: road, s: 100}\ndefaults: {landscape: {type: bare, altitude: 0}}\n"
                            "courses: {road: {path: [{straight: 400}], objects: [{type: sign, text: A, s: 70, d: 0.5, "
                            "heading: 180 deg, side: " +
                                side + "}]}}",
                            300);
    const ViewOptions options = with_rig("one-screen");
    const Picture picture = take_picture(frame, options);
    const ScreenBox mirror = options.rig.mirrors.at(1).window;
    const auto yellow = [&](Range columns) {
        return count_pixels(picture, [&](int x, int y, Colour colour) {
            return columns.contains(1.0 * x / picture.width()) && mirror.y.contains(1 - 1.0 * y / picture.height()) &&
                   colour.red > 150 && colour.red > 2 * colour.blue;
        });
    };
    const Sides<int> found{yellow({mirror.x.low, mirror.x.middle()}), yellow({mirror.x.middle(), mirror.x.high})};
    CHECK((side == "left" ? found.left : found.right) > 50);
    CHECK(std::min(found.left, found.right) == 0);
}

TEST_CASE("A faulty rig is refused with its place and cause") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"screens: {a: {size: [1, 1], center: [1, 0, 0]}}",
         "1:29: error: unknown key 'center' in a; did you mean 'centre'"},
        {"screens: {a: {size: [1, 1], centre: [0, 1, 0], yaw: -90 deg}}", "does not lie in front"},
        {"screens: {}", "from 1 to 16 screens"},
        {"screens: {a: {size: [1, 1], centre: [1, 0, 0]}}\nmirrors: {left: {at: [-0.5, 0], size: [0.2, 0.1]}}",
         "past the edge"},
    }));
    const ScratchFolder folder;
    CHECK_THROWS_WITH(load_rig(folder.write("rig.yaml", text)), contains(message));
    CHECK_THROWS_WITH(load_rig("three-screen"), contains("did you mean 'three-screens'"));
}

} // namespace roadloom::pictures
