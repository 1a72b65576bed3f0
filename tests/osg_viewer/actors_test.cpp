#include "tests/osg_viewer/pictures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/posed_actors.hpp"
#include "tests/support/scenes.hpp"

namespace roadloom {
namespace {

constexpr std::uint32_t magenta_bits = 0xff00ff;

bool is_actors_magenta(Colour colour) {
    return colour.red > colour.green + 70 && colour.blue > colour.green + 70;
}

/// Actors on an empty road.
struct ActorPictures {
    Frame empty = scenes::first_frame(
        "start: {node: a, s: 100}\ncourses: {a: {path: [{straight: 600}], landscape: {type: bare, altitude: 0}}}", 200);
    ViewOptions options;
    OffscreenRenderer offscreen{options};

    explicit ActorPictures(ViewOptions given = pictures::options_for(Camera::driver)) : options(std::move(given)) {}

    Picture with(const ActorView& actor, double time = 0) {
        Frame frame = scenes::with_actors(empty, {actor});
        frame.time = time;
        offscreen.draw(frame);
        return offscreen.picture();
    }
};

/// In pixels, with y downward.
struct PixelSpan {
    Range x{HUGE_VAL, -HUGE_VAL};
    Range y{HUGE_VAL, -HUGE_VAL};
};

PixelSpan span_of_colour(const Picture& picture, bool (*test)(Colour)) {
    PixelSpan span;
    pictures::count_pixels(picture, [&](int x, int y, Colour colour) {
        if (test(colour))
            span = {span.x.including(x), span.y.including(y)};
        return false;
    });
    return span;
}

std::shared_ptr<const Model> model_from(const std::string& file, const std::string& text) {
    return std::make_shared<const Model>(Model{file, {{file, std::make_shared<const std::string>(text)}}});
}

} // namespace

TEST_CASE("Every kind of entity is drawn in its own colour, and at its own size") {
    ActorPictures scene;
    for (std::size_t index = 0; index < entity_names.size(); ++index) {
        INFO(entity_names.at(index));
        ActorView actor{
            .kind = static_cast<EntityKind>(index), .position = {12, 0, 0}, .heading = pi / 2, .size = {2, 0.8, 1.5}};
        CHECK(pictures::count_colour(scene.with(actor), is_actors_magenta) == 0);
        actor.colour = magenta_bits;
        const PixelSpan small = span_of_colour(scene.with(actor), is_actors_magenta);
        actor.size = {4, 0.8, 3};
        const PixelSpan large = span_of_colour(scene.with(actor), is_actors_magenta);
        CHECK(small.x.size() > 5);
        CHECK_THAT((large.x.size() + 1) / (small.x.size() + 1), near(2, 0.35));
        CHECK_THAT((large.y.size() + 1) / (small.y.size() + 1), near(2, 0.35));
    }
}

TEST_CASE("A small object with equal sizes is a ball, and any other a box") {
    ActorPictures scene;
    const auto filled_share = [&](BoxSize size) {
        const Picture picture =
            scene.with({.kind = EntityKind::object, .position = {4, 0.37, 1}, .size = size, .colour = magenta_bits});
        const PixelSpan span = span_of_colour(picture, is_actors_magenta);
        return pictures::count_colour(picture, is_actors_magenta) / (span.x.size() + 1) / (span.y.size() + 1);
    };
    CHECK_THAT(filled_share({0.4, 0.4, 0.4}), near(pi / 4, 0.05));
    CHECK(filled_share({0.4, 0.4, 0.41}) > 0.95);
    CHECK(filled_share({0.6, 0.6, 0.6}) > 0.95);
}

TEST_CASE("An actor shows hazard lights, brake lights, a beacon and an open door") {
    ActorPictures scene;
    const auto showing = [&](Fitting fitting, double time = 0) {
        return scene.with({.position = {9, 0.37, 0}, .colour = 0x404040, .fittings = bit_of(fitting)}, time);
    };
    const auto is_amber = [](Colour colour) { return colour.red > 235 && colour.green > 120 && colour.blue < 80; };
    const auto is_bright_red = [](Colour colour) { return colour.red > 235 && colour.green < 90; };
    const auto is_blue = [](Colour colour) { return colour.blue > 240 && colour.red < 80; };
    constexpr double middle = pictures::width / 2.0;

    const Range amber = span_of_colour(showing(Fitting::hazard_lights), is_amber).x;
    CHECK((amber.low < middle - 30 && amber.high > middle + 30));
    CHECK(pictures::count_colour(showing(Fitting::hazard_lights, 0.3), is_amber) == 0);
    CHECK(pictures::count_colour(showing(Fitting::brake_lights), is_bright_red) > 100);
    CHECK(pictures::count_colour(showing(Fitting::horn), is_bright_red) == 0);
    CHECK(span_of_colour(showing(Fitting::beacon, 0), is_blue).x.middle() < middle);
    CHECK(span_of_colour(showing(Fitting::beacon, 0.3), is_blue).x.middle() > middle);
    CHECK(pictures::count_colour(showing(Fitting::beacon, 0.2), is_blue) == 0);

    const auto width_with = [&](double door) {
        return span_of_colour(scene.with({.position = {9, 0.37, 0}, .colour = magenta_bits, .door = door}),
                              is_actors_magenta)
            .x;
    };
    const Range shut = width_with(0);
    CHECK(width_with(1).low < shut.low - 15);
    CHECK(width_with(1).high == shut.high);
    CHECK(width_with(-1).high > shut.high + 15);
    CHECK(width_with(-0.5).high < width_with(-1).high);
}

TEST_CASE("A flash of the high beam from behind is seen in the mirror by day") {
    ViewOptions options = pictures::options_for(Camera::driver);
    set_rig(options, load_rig("one-screen"), true);
    ActorPictures scene(options);
    const Picture plain = scene.with({.position = {-30, 0, 0}, .colour = 0x404040});
    const Picture flashing =
        scene.with({.position = {-30, 0, 0}, .colour = 0x404040, .fittings = bit_of(Fitting::high_beam)});
    CHECK(pictures::differences(plain, flashing, 80) > 30);
}

TEST_CASE("An actor's model stands in the middle of its box, and one that cannot be read leaves its kind's shape") {
    ActorPictures scene;
    // A mast of 4 m in magenta, 10 m from the file's origin.
    const std::string mast = "v 10 0 -0.1 1 0 1\nv 10 0 0.1 1 0 1\nv 10 4 0.1 1 0 1\nv 10 4 -0.1 1 0 1\nf 1 2 3 4\n";
    for (const EntityKind kind : {EntityKind::van, EntityKind::adult}) {
        ActorView actor{.kind = kind, .position = {20, 0.37, 0}, .heading = 0.5};
        const Picture usual = scene.with(actor);
        actor.model = model_from("/mast.obj", mast);
        const Picture modelled = scene.with(actor);
        const PixelSpan span = span_of_colour(modelled, is_actors_magenta);
        CHECK_THAT(span.x.middle(), near(pictures::width / 2.0, 2));
        CHECK(span.y.size() > 10 * span.x.size());
        actor.position.x = -20;
        CHECK(pictures::differences(modelled, scene.with(actor), 10) <=
              pictures::count_colour(modelled, is_actors_magenta));
        actor.position.x = 20;
        for (const auto& model :
             {model_from("/damaged.obj", "not a model"), std::make_shared<const Model>(Model{"/missing.obj"})}) {
            actor.model = model;
            CHECK(pictures::differences(usual, scene.with(actor), 0) == 0);
        }
    }
}

} // namespace roadloom
