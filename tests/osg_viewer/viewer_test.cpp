#include "base/scratch_folder.hpp"
#include "base/text_file.hpp"
#include "instantiation/ground/ground.hpp"
#include "osg_viewer/art/lettering.hpp"
#include "osg_viewer/input/keyboard.hpp"
#include "osg_viewer/viewer.hpp"
#include "tests/osg_viewer/pictures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"

namespace roadloom {
namespace {

using namespace pictures;
using scenes::first_frame;

/// The same frame in another place.
Frame moved(Frame frame, Vec3 shift) {
    std::vector<LaidPiece> pieces = *frame.world.pieces;
    for (LaidPiece& laid : pieces) {
        Piece piece = *laid.piece;
        piece.placement = {piece.placement.origin() + shift, piece.placement.heading()};
        piece.centre = piece.centre + shift.plan();
        for (PortPose& port : piece.ports)
            port.position = port.position + shift;
        laid.piece = std::make_shared<const Piece>(std::move(piece));
    }
    frame.driver.position = frame.driver.position + shift;
    frame.world = {
        std::make_shared<const std::vector<LaidPiece>>(pieces),
        std::make_shared<const FarGround>(FarGround(), pieces, frame.driver.position.plan(), frame.visibility)};
    return frame;
}

Controls hold(KeyboardDriver& driver, Keys keys, double speed, double seconds, int frames_per_second = 60) {
    Controls controls;
    for (long i = 0; i < std::lround(seconds * frames_per_second); ++i)
        controls = driver.update(keys, speed, 1.0 / frames_per_second);
    return controls;
}

} // namespace

TEST_CASE("From above, every lane shows as road and the ground has no gap") {
    const Frame frame =
        first_frame(scenes::rough_land + GENERATE(as<std::string>(), scenes::hairpin, scenes::bridge,
                                                  scenes::junction("crossroads"), scenes::junction("t_junction"),
                                                  scenes::junction("roundabout")),
                    400);
    const Picture picture = picture_of(frame, Camera::top);
    CHECK(count_colour(picture, is_sky) == 0);
    Ground ground(frame.world);
    int seen = 0;
    for (const Vec3 point : scenes::lane_points(frame.world, 2)) {
        const Vec2 offset = (point - frame.driver.position).plan();
        const int x = static_cast<int>(std::floor(width * (0.5 + offset.x / top_width)));
        const int y = static_cast<int>(std::floor(height / 2.0 - width * offset.y / top_width));
        const bool under_bridge = ground.at(point + Vec3{0, 0, 100}).z > point.z + 1;
        const bool under_label = y > height * 4 / 5;
        if (x < 0 || x >= width || y < 0 || under_label || under_bridge || norm(offset) < car::length)
            continue;
        CAPTURE(point.x, point.y);
        REQUIRE(is_road(picture.at(x, y).colour));
        ++seen;
    }
    CHECK(seen > 50);
}

TEST_CASE("Haze hides all that lies beyond the edge of the view") {
    const auto picture_with_sign = [](const std::string& objects) {
        const std::string road = "start: {node: road}\ndefaults: {landscape: {type: bare}}\n"
                                 "courses: {road: {path: [{straight: 900}], objects: [";
        return picture_of(first_frame(road + objects + "]}}", 200), Camera::driver);
    };
    const Picture plain = picture_with_sign("");
    CHECK(differences(plain, picture_with_sign("{type: sign, text: A, s: 100, d: 1, side: right}"), 1) > 0);
    CHECK(differences(plain, picture_with_sign("{type: sign, text: A, s: 203, d: 1, side: right}"), 1) == 0);
}

TEST_CASE("The picture is the same 1,000 km from the origin") {
    // A multiple of every tile's size, so that the meshes are the same too.
    const Vec3 shift{1'024'000, -1'024'000, 7000};
    const Frame frame = first_frame(scenes::hairpin);
    CHECK(differences(picture_of(frame, Camera::chase), picture_of(moved(frame, shift), Camera::chase), 8) < 20);
}

TEST_CASE("A dead end shows a barrier, and the chase camera the car") {
    const auto road = [](const std::string& length) {
        return first_frame(scenes::rough_land +
                           "start: {node: road, s: 50}\ncourses: {road: {path: [{straight: " + length + "}]}}");
    };
    CHECK(count_colour(picture_of(road("70"), Camera::driver), is_red) > 200);
    CHECK(count_colour(picture_of(road("2000"), Camera::driver), is_red) == 0);
    CHECK(count_colour(picture_of(road("2000"), Camera::chase), is_red) > 200);
}

TEST_CASE("A user's model is drawn upright in its own colour, and a damaged one as a placeholder") {
    const ScratchFolder folder;
    folder.write("mast.mtl", "newmtl red\nKd 0.9 0.1 0.1\n");
    OffscreenRenderer offscreen(options_for(Camera::driver)); // one for all, as when the file is saved during a drive
    const auto picture_with = [&](const std::string& model) {
        const std::string file = folder.write("mast.obj", model).string();
        offscreen.forget();
        offscreen.draw(first_frame("start: {node: road}\ndefaults: {landscape: {type: bare}}\ncourses: {road: "
                                   "{path: [{straight: 900}], objects: [{model: " +
                                       file + ", s: 30, d: 2, side: right}]}}",
                                   300));
        return offscreen.picture();
    };
    const Picture mast = picture_with("mtllib mast.mtl\nusemtl red\nv 0 0 -1\nv 0 0 1\nv 0 10 0\nf 1 2 3\n");
    CHECK(count_pixels(mast, [](int, int y, Colour colour) { return y < height / 3 && is_red(colour); }) > 100);
    const auto is_magenta = [](Colour colour) { return is_red(colour) && colour.blue > 2 * colour.green; };
    CHECK(count_colour(mast, is_magenta) == 0);
    CHECK(count_colour(picture_with("not a model"), is_magenta) > 100);
}

TEST_CASE("A glTF model is drawn with its colour") {
    const ScratchFolder folder;
    const std::array<float, 9> corners{0, 0, -1, 0, 0, 1, 0, 10, 0};
    folder.write("mast.bin", {reinterpret_cast<const char*>(corners.data()), sizeof corners});
    const std::string file =
        folder.write("mast.gltf", R"({"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}], "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [0.8, 0.01, 0.01, 1]}}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"uri": "mast.bin", "byteLength": 36}]})");
    const Frame frame = first_frame(
        "start: road\ndefaults: {landscape: bare}\ncourses: {road: {path: [{straight: 900}], objects: [{model: " +
            file + ", s: 30}]}}",
        300);
    CHECK(count_pixels(picture_of(frame, Camera::driver),
                       [](int, int y, Colour colour) { return y < height / 3 && is_red(colour); }) > 100);
}

TEST_CASE("A line that is thinner than a pixel still shows") {
    const Frame frame = first_frame("start: {node: road, s: 400}\ndefaults: {landscape: {type: bare}}\n"
                                    "courses: {road: {path: [{straight: 900}]}}");
    const Picture picture = picture_of(frame, Camera::top);
    // Both edge lines cross every column.
    for (int x = 0; x < width; x += 50)
        CHECK(count_pixels(picture, [&](int column, int y, Colour colour) {
                  return column == x && y < height * 4 / 5 && is_road(colour) && colour.green > 120;
              }) >= 2);
}

TEST_CASE("A screenshot is a PNG file, or an error that names the cause") {
    const ScratchFolder folder;
    const Frame frame = first_frame(scenes::hairpin, 200);
    save_screenshot(frame, {.width = 65, .height = 33}, folder / "a.png");
    const std::string bytes = read_bytes(folder / "a.png");
    CHECK(bytes.substr(1, 3) == "PNG");
    CHECK(bytes.substr(16, 8) == std::string{0, 0, 0, 65, 0, 0, 0, 33});
    CHECK_THROWS_WITH(save_png({1, 1}, folder / "absent/a.png"), contains("absent/a.png") && contains("No such file"));
    CHECK_THROWS_WITH(take_picture(frame, {.width = 1'000'000}), contains("1000000x720"));
}

TEST_CASE("Text wraps to its width, whatever it holds") {
    Font font;
    const std::string text =
        GENERATE(as<std::string>(), "Biegen Sie an der nächsten Kreuzung links ab.", std::string(60, 'W'),
                 "Поверните налево на следующем перекрёстке", "some bytes that are not text at all: \xff\xfe\xe2\x82");
    const Picture line = label_picture(font, text, 20, 2000);
    const Picture block = label_picture(font, text, 20, 200);
    CHECK(block.width() <= 200);
    CHECK(block.height() > 2 * line.height());
    const auto ink = [](const Picture& picture) {
        return count_colour(picture, [](Colour colour) { return colour.red > 128; });
    };
    CHECK(ink(line) > 1000);
    CHECK(ink(block) == ink(line));
    CHECK(ink(sign_picture(font, text)) < ink(sign_picture(font, "")) - 1000);
}

TEST_CASE("A held key steers gently at speed, and the wheel centres when it is let go") {
    const double speed = GENERATE(10.0, 30.0, 50.0);
    const auto lateral_acceleration = [&](const Controls& controls) {
        return speed * speed * std::tan(controls.steering_wheel / car::steering_ratio) / car::wheelbase;
    };
    KeyboardDriver driver;
    CHECK_THAT(lateral_acceleration(hold(driver, {.left = true}, speed, 0.1)), near(0.5, 0.3));
    CHECK_THAT(lateral_acceleration(hold(driver, {.left = true}, speed, 3)), near(6, 1e-6));
    CHECK(hold(driver, {}, speed, 1.5).steering_wheel == 0);

    // Tapping holds the car in an ordinary bend.
    for (int tap = 0; tap < 20; ++tap) {
        hold(driver, {}, speed, 0.2);
        hold(driver, {.left = true}, speed, 0.2);
    }
    CHECK_THAT(lateral_acceleration(hold(driver, {}, speed, 0.1)), near(1.6, 0.4));
    CHECK(hold(driver, {.right = true}, 0, 3).steering_wheel == -car::steering_lock);
}

TEST_CASE("Keys act the same at any frame rate") {
    KeyboardDriver slow;
    KeyboardDriver fast;
    const Keys keys{.right = true, .throttle = true};
    const Controls expected = hold(fast, keys, 20, 0.2, 120);
    const Controls found = hold(slow, keys, 20, 0.2, 10);
    CHECK_THAT(found.steering_wheel, near(expected.steering_wheel, 1e-9));
    CHECK_THAT(found.throttle, near(expected.throttle, 1e-9));
}

TEST_CASE("The brake overrides the throttle, and each press of the gear key changes gear once") {
    KeyboardDriver driver;
    const Controls both = hold(driver, {.throttle = true, .brake = true}, 0, 1);
    CHECK((both.throttle == 0 && both.brake == 1));
    CHECK(hold(driver, {.gear = true}, 0, 1).reverse);
    CHECK(hold(driver, {}, 0, 1).reverse);
    CHECK_FALSE(hold(driver, {.gear = true}, 0, 1).reverse);
}

} // namespace roadloom
