#include "base/scratch_folder.hpp"
#include "base/vector.hpp"
#include "network/land/land_type.hpp"
#include "scenario/parse/land_types.hpp"
#include "tests/support/catch.hpp"

using namespace roadloom;

namespace {

constexpr std::string_view vineyard = R"(wobble: 5
kinds:
  vine: {shape: hedge, length: 10, width: [0.6, 0.8 m], height: 1.8, colour: [5f8a3c, "#102030"]}
  press: {shape: barn, length: 12, width: 8, height: 6, steepest: 10%}
parcels:
  vines:
    surface: field
    colour: 001100
    objects:
      - {place: rows, kind: vine, spacing: 10, row_spacing: 4, gaps: 5%}
  yard:
    objects:
      - {place: single, kind: press, inset: [10, 14], heading: 90 deg}
belts:
  - {to: 60, length: 50, parcels: {vines: 3, yard: 1}}
  - {parcels: vines}
)";

struct Reading {
    std::shared_ptr<const LandType> type;
    std::vector<Diagnostic> diagnostics;
};

Reading read(std::string_view text, const ScratchFolder& folder = {}) {
    Reading reading;
    ScenarioFiles files;
    reading.type = read_land_type(files, folder.write("land.yaml", text), reading.diagnostics);
    return reading;
}

std::string vineyard_with(std::string_view before, std::string_view after) {
    std::string text(vineyard);
    return text.replace(text.find(before), before.size(), after);
}

} // namespace

TEST_CASE("a land type is read with its units and defaults") {
    const auto [type, diagnostics] = read(vineyard);
    REQUIRE(diagnostics.empty());
    CHECK(object_kinds(*type) == std::vector<std::string>{"vine", "press"});
    CHECK(type->wobble == 5);
    CHECK_THAT(type->kinds[0].width.high, near(0.8, 1e-12));
    CHECK(type->kinds[0].colours == std::vector<Colour>{{0x5f, 0x8a, 0x3c}, {0x10, 0x20, 0x30}});
    CHECK_THAT(type->kinds[1].steepest, near(0.1, 1e-12));

    CHECK(type->uses[0].surface == Surface::field);
    CHECK(type->uses[0].colours == std::vector<Colour>{{0, 0x11, 0}});
    CHECK(type->uses[0].plantings[0].row_spacing == 4);
    CHECK(type->uses[1].surface == Surface::grass);
    CHECK(type->uses[1].plantings[0].inset == Range{10, 14});
    CHECK_THAT(type->uses[1].plantings[0].heading, near(pi / 2, 1e-12));

    CHECK(type->belts[0].d == Range{0, 60});
    CHECK(type->belts[1].d == Range{60, HUGE_VAL});
    CHECK(choose_share(type->belts[0].uses, 0.74) == 0);
    CHECK(choose_share(type->belts[0].uses, 0.76) == 1);
}

TEST_CASE("every land type that ships is read without a message") {
    int read = 0;
    for (const auto& file : std::filesystem::directory_iterator(ROADLOOM_SOURCE_DIR "/data/land_types")) {
        std::vector<Diagnostic> diagnostics;
        ScenarioFiles files;
        CHECK(read_land_type(files, file.path(), diagnostics) != nullptr);
        for (const Diagnostic& diagnostic : diagnostics)
            FAIL_CHECK(to_string(diagnostic));
        ++read;
    }
    CHECK(read >= 4);
}

TEST_CASE("a fault in a land type gets one error that names its line and cause") {
    struct Fault {
        std::string_view before;
        std::string_view after;
        int line = 0;
        std::string cause;
    };
    const Fault fault = GENERATE(values<Fault>({
        {"wobble: 5", "woble: 5", 1, "did you mean 'wobble'"},
        {"shape: hedge", "shape: hegde", 3, "did you mean 'hedge'"},
        {"shape: hedge", "shape: bush", 3, "a round shape has only a width"},
        {"length: 12, ", "", 4, "length"},
        {"length: 12", "length: 50", 4, "diagonal"},
        {"steepest: 10%", "model: absent.obj", 4, "there is no file"},
        {"parcels:\n", "  sign: {shape: bush, width: 1, height: 1}\nparcels:\n", 5, "built in"},
        {"001100", "green", 8, "six hexadecimal digits"},
        {"001100", "#001100", 8, "starts a comment"},
        {"kind: vine", "kind: wine", 10, "did you mean 'vine'"},
        {"spacing: 10", "spacing: 0", 10, "spacing"},
        {"gaps: 5%", "gaps: 5", 10, "gaps"},
        {"gaps: 5%", "thinning: 50", 10, "only with place: scatter"},
        {"90 deg", "90", 13, "unit"},
        {"to: 60, ", "", 15, "'to'"},
        {"to: 60", "to: 0", 15, "must be more than 0 m"},
        {"vines: 3, yard: 1", "vines: 0, yard: 0", 15, "a weight above 0"},
        {"yard: 1", "yards: 1", 15, "did you mean 'yard'"},
        {"{parcels: vines}", "{to: 90, parcels: vines}", 16, "the last belt has no end"},
        {"{parcels: vines}", "{parcels: []}", 16, "at least one parcel"},
    }));
    CAPTURE(fault.after);
    const auto [type, diagnostics] = read(vineyard_with(fault.before, fault.after));
    CHECK(type == nullptr);
    REQUIRE(diagnostics.size() == 1);
    CHECK(diagnostics[0].source.line == fault.line);
    CHECK_THAT(diagnostics[0].message, contains(fault.cause));
}

TEST_CASE("a file that is no land type is refused") {
    const std::string_view text = GENERATE("", "- 1", "parcels: {a: {}}", "parcels: {a: {}}\nbelts: []",
                                           "parcels: {a: {}}\nbelts: a", "parcels: {}\nbelts: [{parcels: a}]", "a: [");
    CAPTURE(text);
    const auto [type, diagnostics] = read(text);
    CHECK(type == nullptr);
    CHECK(has_error(diagnostics));
}

TEST_CASE("a kind's model is found relative to its land type") {
    const ScratchFolder folder;
    const auto model = folder.write("models/press.obj", "");
    const auto type =
        read(vineyard_with("steepest: 10%", GENERATE("model: models/press.obj", "model: models\\press.obj")), folder)
            .type;
    REQUIRE(type != nullptr);
    CHECK(type->kinds[1].model->file == model);
}
