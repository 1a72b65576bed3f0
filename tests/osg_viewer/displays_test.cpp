// Displays, pages and the keys that answer them.
#include "base/scratch_folder.hpp"
#include "base/text_file.hpp"
#include "osg_viewer/art/choices.hpp"
#include "osg_viewer/art/icons.hpp"
#include "osg_viewer/art/page_picture.hpp"
#include "osg_viewer/art/picture_file.hpp"
#include "osg_viewer/picture_faults.hpp"
#include "tests/osg_viewer/pictures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"

namespace roadloom {
namespace {

using namespace pictures;

/// The pixels that pass a test: how many, and how far they reach from the top left.
struct Spot {
    int count = 0;
    Range x{HUGE_VAL, -HUGE_VAL};
    Range y{HUGE_VAL, -HUGE_VAL};

    template <typename Test>
    Spot(const Picture& picture, Test test) {
        count = count_pixels(picture, [&](int column, int row, Colour colour) {
            if (!test(column, row, colour))
                return false;
            x = x.including(column);
            y = y.including(row);
            return true;
        });
    }

    bool meets(const Spot& other) const { return x.within(other.x).size() >= 0 && y.within(other.y).size() >= 0; }
};

Spot spot_of(const Picture& picture, Colour wanted) {
    return {picture, [&](int, int, Colour colour) { return colour == wanted; }};
}

Spot change_from(const Picture& before, const Picture& after) {
    return {after, [&](int x, int y, Colour colour) { return colour != before.at(x, y).colour; }};
}

/// One scene, with one presentation after another.
struct DisplayBench {
    Frame frame = scenes::first_frame("start: {node: a, s: 100}\ncourses: {a: {path: [{straight: 400}], "
                                      "landscape: {type: bare, altitude: 0}}}\n",
                                      100);
    OffscreenRenderer renderer;

    explicit DisplayBench(const ViewOptions& options = options_for(Camera::driver)) : renderer(options) {}

    Picture with(const Presentation& presentation) {
        frame.presentation = std::make_shared<const Presentation>(presentation);
        renderer.draw(frame);
        return renderer.picture();
    }
};

MediaFile file_with(const std::string& bytes) {
    return {"/study/a.png", std::make_shared<const std::string>(bytes)};
}

/// Red on the left and blue on the right, 64 by 32 pixels.
std::string flag_file(const std::string& ending) {
    const ScratchFolder folder;
    save_png(drawn(64, 32,
                   [](Vec2 at) {
                       return Pixel{at.x < 0.5 ? Colour{255, 0, 0} : Colour{0, 0, 255}};
                   }),
             folder / "a.png");
    if (ending != "png")
        REQUIRE(std::system(("cd '" + (folder / "").string() + "' && ffmpeg -v error -i a.png a." + ending).c_str()) ==
                0);
    return read_bytes(folder / ("a." + ending));
}

Question question_with(int choices) {
    Question question{.text = "How hard was it?", .low = "easy", .high = "hard"};
    for (int choice = 0; choice < choices; ++choice)
        question.values.push_back(choice);
    return question;
}

std::vector<std::size_t> characters_from_left(Font& font, const std::string& text) {
    const Paragraph paragraph = paragraphs_of(text).at(0);
    std::vector<std::size_t> order;
    for (const SetGlyph& glyph : font.set(paragraph.text, paragraph.is_right_to_left))
        order.push_back(glyph.character);
    return order;
}

std::vector<std::size_t> free_line_ends(const std::string& text) {
    const Paragraph paragraph = paragraphs_of(text).at(0);
    std::vector<std::size_t> places;
    for (std::size_t at = 0; at < paragraph.ends.size(); ++at)
        if (paragraph.ends[at] == LineEnd::freely)
            places.push_back(at);
    return places;
}

} // namespace

TEST_CASE("Displays keep apart, and the dot keeps its place") {
    DisplayBench bench;
    const Colour red = ink_of(DisplayColour::red);
    Presentation shown{.displays = {{1, 0, {.icon = Icon::dot, .colour = DisplayColour::red}}}};
    const Picture road = bench.with({});
    const Spot dot = spot_of(bench.with(shown), red);
    CHECK_THAT(dot.x.middle(), near(width / 2.0 - 0.35 * height, 2));
    CHECK_THAT(dot.y.middle(), near(0.46 * height, 2));

    const std::string words = "A text that is far too long for a third of the room";
    shown.displays.push_back({2, 0, {.text = words, .icon = Icon::stop, .colour = DisplayColour::amber}});
    shown.displays.push_back({3, 0, {.text = words, .icon = Icon::left, .colour = DisplayColour::green}});
    shown.displays.push_back({4, 0, {.picture = file_with(flag_file("png"))}});
    shown.displays.push_back({5, 0, {words, Icon::phone, {}, DisplayPlace::dashboard, DisplayColour::blue}});
    const Picture all = bench.with(shown);
    const std::array spots{spot_of(all, red), spot_of(all, ink_of(DisplayColour::amber)),
                           spot_of(all, ink_of(DisplayColour::green)), spot_of(all, {0, 0, 255}),
                           spot_of(all, ink_of(DisplayColour::blue))};
    CHECK((spots[0].x == dot.x && spots[0].y == dot.y));
    for (const Spot& spot : spots) {
        CHECK(spot.count > 20);
        CHECK(std::ranges::count_if(spots, [&](const Spot& other) { return spot.meets(other); }) == 1);
    }
    CHECK(bench.with({.displays = {{6, 0, {.text = words, .place = DisplayPlace::second}}}}) == road);
}

TEST_CASE("The indicator flashes on its side, and the patch is black until it is lit") {
    DisplayBench bench;
    const Colour green = ink_of(DisplayColour::green);
    const Spot left = spot_of(bench.with({.indicator = OwnIndicator::left}), green);
    const Spot right = spot_of(bench.with({.indicator = OwnIndicator::right}), green);
    CHECK((left.count > 20 && left.x.high < width / 2.0 && right.count > 20 && right.x.low > width / 2.0));
    CHECK(spot_of(bench.with({.indicator = OwnIndicator::left, .indicator_since = -0.5}), green).count == 0);

    const Picture dark = bench.with({.hides_road = true, .has_patch = true});
    const Picture lit = bench.with({.hides_road = true, .has_patch = true, .is_patch_lit = true});
    const Spot patch = change_from(dark, lit);
    CHECK((patch.x == Range{0, 21} && patch.y == Range{0, 21}));
    CHECK((spot_of(dark, {0, 0, 0}).count == 22 * 22 && spot_of(lit, {255, 255, 255}).count == 22 * 22));
}

TEST_CASE("A shutter or a page covers all screens and mirrors, and a page in the drive leaves the road") {
    ViewOptions options = options_for(Camera::driver);
    set_rig(options, load_rig("three-screens"), true);
    options.width = 960;
    options.height = 180;
    DisplayBench bench(options);
    const Picture road = bench.with({});
    CHECK(spot_of(bench.with({.hides_road = true}), {128, 128, 128}).count == 960 * 180);

    ShownPage page{.title = "Welcome", .text = "Drive as usual.", .question = question_with(7)};
    const Picture covered = bench.with({.page = page});
    const Spot words = change_from(Picture(960, 180, covered.at(0, 0)), covered);
    CHECK((words.count > 500 && words.x.low > 320 && words.x.high < 640));

    page.covers_road = false;
    const Spot panel = change_from(road, bench.with({.page = page}));
    CHECK((panel.count > 500 && panel.y.high < 0.43 * 180));

    page.is_on_second_display = true;
    CHECK(bench.with({.page = page}) == road);
    const Picture neutral = bench.with({.page = page, .holds_car = true});
    CHECK(change_from(Picture(960, 180, covered.at(0, 0)), neutral).x.size() < 30);
}

TEST_CASE("Any page fits its screen, and the selection moves along the choices") {
    Easel easel;
    const int choices = GENERATE(2, 9, 21, 101);
    const bool covers = GENERATE(true, false);
    ShownPage page{.title = "A scale", .question = question_with(choices), .ready_at = 9, .covers_road = covers};
    page.question->labels.assign(choices, "neither the one nor the other");
    for (int repeat = 0; repeat < 4; ++repeat)
        page.question->text += " Please think of the last five minutes only.";
    const auto with_selected = [&](std::optional<int> choice) {
        page.question->selected = choice;
        return page_picture(easel, page, {page, 0}, ScreenScale({width, height}));
    };
    const Picture none = with_selected({});
    CHECK((none.width() <= width && none.height() <= (covers ? 1 : 0.29) * height));
    CHECK(spot_of(none, selection_colour).count == 0);
    const Spot first = spot_of(with_selected(0), selection_colour);
    const Spot last = spot_of(with_selected(choices - 1), selection_colour);
    CHECK((first.count > 50 && last.count > 50 && first.x.low + 50 < last.x.low));
    CHECK(with_selected(1).height() == none.height());
}

TEST_CASE("A break counts whole seconds down, and can then be left") {
    const ShownPage page{.onset = 10, .ready_at = 70, .counts_down = true};
    CHECK(PageProgress(page, 9.99).countdown == 60);
    CHECK((PageProgress(page, 69.5).countdown == 1 && !PageProgress(page, 69.5).can_be_turned));
    CHECK((PageProgress(page, 75).countdown == 0 && PageProgress(page, 75).can_be_turned));
    CHECK_FALSE(PageProgress({.question = question_with(3)}, 1).can_be_turned);
}

TEST_CASE("Each script is ordered, joined and wrapped in its own way") {
    using Places = std::vector<std::size_t>;
    Font font;
    CHECK(characters_from_left(font, "אב 12") == Places{3, 4, 2, 1, 0});
    CHECK(characters_from_left(font, "a אב") == Places{0, 1, 3, 2});
    const auto glyph_at = [&](const std::u32string& text, bool is_arabic, std::size_t place) {
        return font.set(text, is_arabic).at(place).index;
    };
    CHECK(glyph_at(U"ععع", true, 1) != glyph_at(U"ع", true, 0));  // a letter's middle form
    CHECK(glyph_at(U"कि", false, 1) == glyph_at(U"क", false, 0)); // the vowel goes before its consonant
    CHECK(free_line_ends("請減速。停") == Places{1, 2, 4, 5});    // none before a full stop
    CHECK(free_line_ends("ภาษาไทย") == Places{4, 7});

    const TextBlock block(font, "Bitte übernehmen Sie die Fahraufgabe", 40, {150, 60}, 6);
    CHECK((block.size() > 12 && block.size() < 24 && block.width() <= 150 && block.height() <= 60));
}

TEST_CASE("PNG and JPEG files are read, and a photograph is turned upright") {
    std::string jpeg = flag_file("jpg");
    for (const Picture& flag : {decoded_picture(flag_file("png")), decoded_picture(jpeg)}) {
        REQUIRE((flag.width() == 64 && flag.height() == 32));
        CHECK((is_red(flag.at(8, 8).colour) && flag.at(56, 8).colour.blue > 230));
    }
    CHECK_THROWS_WITH(decoded_picture(jpeg.substr(0, jpeg.size() - 12)), contains("JPEG file is damaged"));
    CHECK_THROWS_WITH(decoded_picture(flag_file("png").substr(0, 70)), contains("PNG file is damaged"));

    using namespace std::string_literals;
    jpeg.insert(2, "\xFF\xE1\0\x1E"s + "Exif\0\0II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x06\0\0\0"s);
    const Picture turned = decoded_picture(jpeg); // a quarter clockwise
    REQUIRE((turned.width() == 32 && turned.height() == 64));
    CHECK((is_red(turned.at(8, 8).colour) && turned.at(8, 56).colour.blue > 230));
}

TEST_CASE("A file that is no picture is an error, and a character without a font a warning") {
    Network network;
    network.rules = {{.show = Stimulus<Display>{{.picture = file_with("GIF89a"), .source = {"a.yaml", 3}}}},
                     {.say = "Grüß dich, مرحبا", .source = {"a.yaml", 4}},
                     {.say = "A \U000E0FFF \U0003FFF0", .source = {"a.yaml", 5}}};
    const std::vector<Diagnostic> faults = picture_faults(network);
    REQUIRE(faults.size() == 2);
    CHECK_THAT(to_string(faults[0]), contains("a.yaml:3: error") && contains("neither a PNG nor a JPEG"));
    CHECK_THAT(to_string(faults[1]), contains("a.yaml:5: warning") && contains("U+3FFF0") && !contains("E0FFF"));
}

TEST_CASE("A digit answers only where it is awaited, and a scenario's key comes first") {
    const std::vector<Button> buttons{{"horn", "2"}, {"more", "page_up"}, {"pedal"}};
    const Presentation asking{.page = ShownPage{.question = question_with(4)}};
    CHECK_FALSE(press_of_key(buttons, "3", {}));
    CHECK_FALSE(press_of_key(buttons, "4", asking));
    CHECK_FALSE(press_of_key(buttons, "", asking));
    CHECK_FALSE(press_of_key(buttons, "5", {.page = ShownPage{.question = question_with(21)}}));
    CHECK(press_of_key(buttons, "2", asking).value().button == "horn");
    CHECK(press_of_key(buttons, "page_up", asking).value().button == "more");
    const Press answer = press_of_key(buttons, "3", asking).value();
    CHECK((answer.button == "answer" && answer.value == 3));
    CHECK(press_of_key(buttons, "0", {.wants_digit = true}).value().value == 0);
}

} // namespace roadloom
