#include "osg_viewer/art/figure_motion.hpp"
#include "tests/osg_viewer/pictures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"

namespace roadloom {
namespace {

/// Figures on an empty road, placed from the driver.
struct FigurePictures {
    Frame frame = scenes::first_frame(
        "start: {node: a, s: 100}\ncourses: {a: {path: [{straight: 600}], landscape: {type: bare, altitude: 0}}}", 200);
    OffscreenRenderer offscreen;
    FrameCost cost;

    explicit FigurePictures(Camera camera) : offscreen(pictures::options_for(camera)) {}

    Picture with(std::vector<Figure> figures) {
        for (Figure& figure : figures)
            figure.position = figure.position + frame.driver.position;
        frame.crowds = {};
        frame.crowds[CrowdLayer::crossers].advance(std::make_shared<CrowdTick>(CrowdTick{0, std::move(figures)}));
        cost = offscreen.draw(frame);
        return offscreen.picture();
    }
};

} // namespace

TEST_CASE("Every kind of figure is drawn and moves its limbs, and a crowd takes few draw calls") {
    FigurePictures scene(Camera::driver);
    const Picture empty = scene.with({});
    const std::size_t calls = scene.cost.draw_calls;
    for (std::size_t index = 0; index < figure_names.size(); ++index) {
        INFO(figure_names.at(index));
        const auto kind = static_cast<FigureKind>(index);
        Figure figure{7, kind, flies(kind) ? Vec3{2.5, 0, 1.6} : Vec3{6, 0, 0}, 2, 1.4F};
        const Picture first = scene.with({figure});
        CHECK(pictures::differences(empty, first, 10) > (flies(kind) ? 40 : 500));
        int most_change = 0;
        for (int turn = 0; turn < 3; ++turn) {
            scene.frame.time += flies(kind) ? 1.23 : 0;
            figure.travel += 0.2F;
            most_change = std::max(most_change, pictures::differences(first, scene.with({figure}), 10));
        }
        CHECK(most_change > (flies(kind) ? 20 : 150));
    }
    CHECK(pictures::differences(scene.with({{.id = 7, .position = {6, 0, 0}}}),
                                scene.with({{.id = 7, .position = {6, 0, 0}, .travel = 0.4F}}), 0) == 0);
    std::vector<Figure> crowd;
    for (std::uint32_t id = 1; id < 150; ++id)
        crowd.push_back({.id = id, .position = {10 + 1.2 * id, -3, 0}});
    scene.with(crowd);
    CHECK(scene.cost.draw_calls == calls + 3);
}

TEST_CASE("A walker's foot stays where it is on the ground") {
    FigurePictures scene(Camera::driver);
    const Picture empty = scene.with({});
    const auto walker = [](float travel) {
        return Figure{7, FigureKind::person, {5, travel - 0.4, 0}, static_cast<float>(pi / 2), 1.4F, travel};
    };
    // The pixels that stay a shoe's while the body goes on by the length of one.
    int most = 0;
    for (const float travel : {0.0F, 0.2F, 0.4F, 0.6F}) {
        const Picture later = scene.with({walker(travel + 0.25F)});
        most = std::max(most, pictures::count_pixels(scene.with({walker(travel)}), [&](int x, int y, Colour colour) {
                            const auto is_shoe = [](Colour each) { return each.green < 55 && each.red > each.blue; };
                            return std::abs(y - pictures::height / 2) > 70 && is_shoe(colour) &&
                                   is_shoe(later.at(x, y).colour) && !is_shoe(empty.at(x, y).colour);
                        }));
    }
    CHECK(most > 48); // a foot that slips by 30 % leaves 39
}

TEST_CASE("A person shows from above, and at night only in the headlights", "[long]") {
    FigurePictures above(Camera::top);
    const Picture empty = above.with({});
    CHECK(pictures::differences(empty, above.with({{.id = 1, .position = {20, 0, 0}}}), 10) >= 4);

    FigurePictures scene(Camera::driver);
    scene.frame.weather.time_of_day = 0;
    const auto bright_pixels = [&](Headlights headlights) {
        scene.frame.weather.headlights = headlights;
        const Picture road = scene.with({});
        return pictures::count_pixels(
            scene.with({{1, FigureKind::sheep, {12, 0, 0}, 1.5F}}),
            [&](int x, int y, Colour colour) { return colour.green > road.at(x, y).colour.green + 40; });
    };
    CHECK(bright_pixels(Headlights::on) > 100);
    CHECK(bright_pixels(Headlights::off) == 0);
}

TEST_CASE("Slow animals of a herd graze most of the time, and staged ones never") {
    const auto grazing = [](CrowdLayer layer, float speed) {
        double sum = 0;
        for (int second = 0; second < 1000; ++second)
            sum += stance_of({.id = id_base(layer) + 1, .kind = FigureKind::deer, .speed = speed}, 1, second).grazing;
        return sum / 1000;
    };
    CHECK_THAT(grazing(CrowdLayer::herds, 0.1F), near(0.75, 0.05));
    CHECK(grazing(CrowdLayer::herds, 1) == 0);
    CHECK(grazing(CrowdLayer::crossers, 0) == 0);
}

} // namespace roadloom
