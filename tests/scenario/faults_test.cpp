// What faulty scenarios, and files as people save them, lead to.
#include "base/quantity.hpp"
#include "base/scratch_folder.hpp"
#include "base/text.hpp"
#include "tests/scenario/reading_support.hpp"
#include "tests/support/repeated.hpp"

#include <rapidcheck.h>

#include <locale>

namespace roadloom {
namespace {

/// Texts, each with a part of the one message that it must draw.
using Cases = std::initializer_list<std::pair<const char*, const char*>>;

void check_cases(const std::string& before, const std::string& after, Cases cases) {
    for (const auto& [text, part] : cases)
        check_only_message(std::string(before).append(text).append(after), part);
}

TEST_CASE("All errors come in one go, in the file's order, with place, key and nearest spelling") {
    CHECK(messages_of(R"(roadloom: 1
start: {node: aproach}
courses:
  approach:
    speed_limit: 100
    path: [{straigt: 500}]
    cross_section: RQ10.6
connections:
  approach.END: approach.BEGN
rules:
  - {when: sped > 3 m/s, stop: true}
seed: 1
seed: 2
)") == std::vector<std::string>{
           "s.yaml:2:15: error: start: unknown node 'aproach'; did you mean 'approach'?",
           "s.yaml:5:18: error: speed_limit: a speed needs its unit, such as '100 km/h'",
           "s.yaml:6:13: error: unknown key 'straigt' in path; did you mean 'straight'?",
           "s.yaml:7:20: error: cross_section: unknown cross section 'RQ10.6'; did you mean 'RQ10.5'?",
           "s.yaml:9:17: error: approach.END: the node 'approach' has no port 'BEGN'; did you mean 'BEGIN'?",
           "s.yaml:11:12: error: when: unknown name 'sped'; did you mean 'speed'?",
           "s.yaml:13:1: error: the key 'seed' is given twice; the first is at line 12"});
}

TEST_CASE("A fault in a path is one error, whatever refers to the course") {
    check_cases(scenario_head + "  b: {elevation: [[0, 0], [90, 1]], path: [",
                "]}\nconnections: {a.END: b.BEGIN}\nrules: [{pass: {node: b, s: 5 km}, stop: true}]",
                {{"", "at least one step"},
                 {"{straight: -5}", "straight: must be at least 0.01 m"},
                 {"{straight: nan}", "not a finite number"},
                 {"{straight: 1e999}", "not a finite number"},
                 {"{straight: 5 s}", "is a time, but a length is needed"},
                 {"{straight: 2 miles}", "did you mean 'mi'?"},
                 {"{straight: 3,5}", "write a decimal point"},
                 {"{straight:100}", "needs a space after its colon"},
                 {"{straight: 6000 km}, {straight: 6000 km}, {straight: 1}", "longer than the 10000 km"},
                 {"{straight: 5, arc: 5}", "'arc' does not go with 'straight'"},
                 {"{left: 40, radius: 100}", "left: an angle needs its unit"},
                 {"{left: 40 deg}", "'radius' is missing"},
                 {"{left: 5 deg, radius: 100, transition: 50}", "the transition may be 8.72 m at most"},
                 {"{right: 90 deg, radius: 5.25}", "right: the radius of 5.25 m is too tight"},
                 {"{clothoid: 10, to_radius: -4}", "clothoid: the radius of 4 m is too tight"},
                 {"{through: [[10, 0], [11, 3], [5, 4]]}", "through: the radius of"},
                 {"{through: [[-100, 0]]}", "doubles back"},
                 {"{through: [[9, 1], [9, 1]]}", "repeats the one before it"},
                 {"{arc: 100, radius: 0}", "radius: must be at least 1 m"},
                 {"{arc: 1000 km, radius: 10}", "one step may turn by 3600 deg"},
                 {"{clothoid: 1000 km, to_radius: 10}", "one step may turn by 3600 deg"},
                 {"{random: 9 km, design_class: EKA 4}", "design_class: unknown class"}});
}

TEST_CASE("A fault in a course's other keys is one message") {
    check_cases(scenario_head + "  b: {path: [{straight: 500}], ", "}\nconnections: {a.END: b.BEGIN}",
                {{"cross_section: RQ7.5",
                  "'RQ10.5' and 'RQ7.5'; give both the same, or put an area with 'template: transition'"},
                 {"cross_section: RQ", "unknown cross section"},
                 {"elevation: [[0, 0], [600, 5]]", "warning: elevation: s = 600 m lies past the end"},
                 {"elevation: [[100, 0], [50, 5]]", "s must rise"},
                 {"elevation: [[0, 0], [5, 100]]", "steeper than 100 %"},
                 {"elevation: [[0, 0], [400, 1,5]]", "not a decimal comma"},
                 {"bank: [[0, 5]]", "a percentage needs its '%'"},
                 {"speed_limit: 90 kph", "did you mean 'km/h'?"},
                 {"bank: autoo", "did you mean 'auto'?"},
                 {"design_speed: 200 km/h", "warning: design_speed: the guidelines end at 130 km/h"},
                 {"landscape: {type: forrested}", "did you mean 'forested'?"},
                 {"landscape: {width: 3 km}", "width: must be at most 2000 m"},
                 {"landscape: {altitude: [9, 1]}", "the first value is the greater"},
                 {"landscape: {height_curves: [{s: 501}]}", "warning: height_curves"},
                 {"objects: [{type: spruse, s: 5}]", "did you mean 'spruce'?"},
                 {"objects: [{type: sign, s: 501}]", "error: s: 501 m lies past the end"},
                 {"objects: [{model: gone.obj, s: 5}]", "warning: model: there is no file"},
                 {"crowds: {birds: -5}", "error: birds: must be at least 0"}});
}

TEST_CASE("A fault in another section is one message") {
    check_cases(
        scenario_head, "",
        {{"  b: {path: [{random: 100}]}", "warning: random: 100 m is too short"},
         {"  b-c: {path: [{straight: 5}]}", "a node cannot be called 'b-c'"},
         {"areas: {a: {template: crossroads}}", "the name 'a' is taken by the node at line 4"},
         {"areas: {j: {template: crosroads}}\nconnections: {a.END: j.TOP_1}", "did you mean 'crossroads'?"},
         {"areas: {j: {template: t_junction}}\nconnections: {a.END: j.TOP_1}", "'j' has no port 'TOP_1'"},
         {"areas: {j: {template: crossroads, ports: {top_1: RQ}}}\nconnections: {a.END: j.TOP_1}", "unknown cross"},
         {"areas: {j: {template: crossroads}}\nrules: [{pass: {node: j, s: 1}, stop: true}]", "'j' is an area"},
         {"areas: {j: {ports: {TOP1: ramp}, lanes: [{from: TOP1, to: TOP1}]}}\nconnections: {a.END: j.TOP_1}",
          "'TOP1' is no name for a port"},
         {"areas: [j]\nconnections: {a.END: j.TOP_1}", "areas: expected 'key: value' entries"},
         {"junctions: {j: {}}\nconnections: {a.END: j.TOP_1}", "unknown key 'junctions'"},
         {"maps: {town: {file: t.xodr}}\nconnections: {a.END: town.12_BEGIN}", "t.xodr"},
         {"connections: {a.END: a}", "'a' needs a port, as in 'a.BEGIN'"},
         {"connections: {a.END: a.BEGIN, a.end: a.END}", "'a.end' is given twice"},
         {"connections: {a.END: [a.BEGIN, a.END]}", "warning: a.END: 'a.END' is never chosen"},
         {"connections: {a.END: {to: a.BEGIN, weight: 2}}", "warning: weight"},
         {"connections: {a.END: {choose: random, among: [{to: a.END, weight: 0}]}}", "every weight is 0"},
         {"connections: {a.END: {choose: latin, among: [a.END, a.BEGIN]}}", "choose: unknown value 'latin'"},
         {"connections: {a.END: {to: a.BEGIN, when: min(time, 2) > 1}}", "put quotes round the whole value"},
         {"connections: {a.END: a.END}\ndefaults: {cross_section: ramp}", "traffic leaves by both"},
         {"connections: {a.END: a.END}\ndefaults: {cross_section: RQ15.5}", "the wrong way round"},
         {"cross_sections: {x: {both: [{type: driving}]}}\ndefaults: {cross_section: x}", "'width' is missing"},
         {"cross_sections: {x: {both: [{type: verge, width: 1}]}}", "needs a strip of type driving"},
         {"land_types: {x: gone.yaml}\ndefaults: {landscape: x}", "x: there is no file"},
         {"staircases: {b: {start: , step: 1}}", "start: expected a number, but found nothing"},
         {"variables: {speed: 1}", "a variable cannot be called 'speed'"},
         {"variables: [n]\nrules: [{enter: a, set: {n: n + 1}, when: n < 3}]", "variables: expected"},
         {"rules: [{enter: a, set: {n: n + 1}}]", "unknown variable 'n'; declare it under 'variables'"},
         {"rules: [{enter: a, set: {speed: 0}}]", "'speed' is not a variable"},
         {"rules:\n  enter: a\n  stop: true", "rules: expected a list, with a '-' before each item"},
         {"rules: [{enter: a}]", "a rule needs an action"},
         {"rules: [{say: Hello}]", "a rule needs a trigger"},
         {"rules: [{enter: a, leave: a, stop: true}]", "a rule has one trigger"},
         {"rules: [{pass: {node: a, s: 1001}, stop: true}]", "past the end of 'a', which is 1000.00 m long"},
         {"visibility: 1000 km", "visibility: must be at most 20000 m"},
         {"crowds: {pedestrians: 3000, birds: 2000}", "pedestrians: must be at most 1000"},
         {"traffic: {density: many}", "error: density: expected a plain number"},
         {"crowds: {birds: }", "birds: expected"},
         {"crowds: {herds: [1]}", "herds: expected"},
         {"crowds: {birds: 2.000}", "birds: write a whole number"},
         {"crowds: {pedestrians: 50%}", "pedestrians: write a plain number"},
         {"crowds: {herds: 3/km}", "herds: write a plain number"},
         {"crowds: {bird: 5}", "did you mean 'birds'?"}});
    CHECK(messages_of(scenario_head + "traffic: none").empty());
}

TEST_CASE("A fault in the start is one error") {
    check_cases("roadloom: 1\ncourses: {a: {path: [{straight: 100}]}}\nareas: {j: {template: crossroads}}\n", "",
                {{"", "the key 'start' is missing"},
                 {"start: {node: a, s: 101}", "s: 101 m lies past the end"},
                 {"start: {node: a, lane: -2}", "lane: -2 is not a driving lane of 'RQ10.5'; those are -1, 1"},
                 {"start: {node: a, speed: 80}", "speed: a speed needs its unit"},
                 {"start: {node: j, s: 1 km}", "past the end of the first lane through 'j'"},
                 {"start: {node: j, lane: 1}", "'j' is an area"},
                 {"start: {node: t, road: 5}\nmaps: {t: {file: t.xodr}}", "t.xodr"}});
}

TEST_CASE("What is no scenario says why") {
    check_cases("", "",
                {{"# nothing\n", "the file is empty"},
                 {"```yaml\nroadloom: 1\n```", "Markdown"},
                 {"hello", "this is not a scenario"},
                 {"<?xml version='1.0'?><OpenDRIVE/>", "has no <road>"},
                 {"\x89PNG\r\n\x1A\n..", "not plain text"},
                 {"roadloom: 2\nnews: 1", "format version 1, not 2"},
                 {"roadloom: 1\nstart: a", "at least one node"},
                 {"roadloom: 1\ncourses:\n\ta: 1", "s.yaml:3:1: error: this line is indented with a tab"},
                 {"roadloom: 1\nstart: {node: a\ncourses: 1", "s.yaml:2:8: error: this '{' is not closed"}});
    check_only_message(scenario_head + "name: “Mine”", "curly quotes");
    const ScratchFolder folder;
    CHECK_THROWS_WITH(load_network(folder / "gone.yaml"), contains("gone.yaml: error: cannot read the file"));
    CHECK_THROWS_WITH(load_network(folder / ""), contains("it is a folder"));
}

TEST_CASE("Absurd sizes are refused") {
    check_only_message(repeated("[", 10000), "nested more than 32 deep");
    std::string aliases = "a0: &a0 [x, x, x, x]\n";
    for (int level = 1; level < 30; ++level)
        aliases +=
            replaced(replaced("aN: &aN [*aM, *aM, *aM]\n", "N", std::to_string(level)), "M", std::to_string(level - 1));
    check_only_message(aliases, "more than 1000000 values");
    check_only_message(scenario_head + repeated("  n#: {path: [{straight: 1}]}\n", 10000), "10000 nodes at most");
    check_only_message(scenario_head + "  b: {path: [" + repeated("{left: 3600 deg, radius: 10},", 502) + "]}",
                       "5000 full turns");
    check_only_message(scenario_head + "cross_sections: {x: {both: [" + repeated("{type: driving, width: 1},", 33) +
                           "]}}",
                       "32 strips at most");
    check_only_message(scenario_head + "defaults: {landscape: {height_curves: [" + repeated("{s: #},", 101) + "]}}",
                       "100 at most");
    check_only_message(scenario_head + "  b: {path: [{through: [" + repeated("[#, 50], [#, -50],", 6000) + "]}]}",
                       "5000 full turns");
    check_only_message(scenario_head + "land_types: {" + repeated("l#: l.yaml,", 101) + "}", "100 of its own at most");
    check_only_message(scenario_head + "areas: {j: {ports: {" + repeated("TOP_1#: ramp,", 101) + "}}}",
                       "100 ports at most");
    check_only_message(scenario_head + repeated("k", 300) + ": 1", "256 bytes");
}

std::string in_utf16(const std::string& text, bool big_endian) {
    std::string bytes;
    for (const char32_t code : characters_of(text))
        for (const int shift : {big_endian ? 8 : 0, big_endian ? 0 : 8})
            bytes += static_cast<char>(code >> shift);
    return bytes;
}

TEST_CASE("Encodings, line ends and blanks do not change a scenario") {
    const std::string clean =
        "roadloom: 1\nname: Süd\nstart: Süd\ncourses:\n  Süd:\n    path:\n      - {straight: 1.5 km}\n";
    for (const std::string& bytes :
         {clean, "\uFEFF" + clean, in_utf16("\uFEFF" + clean, false), in_utf16("\uFEFF" + clean, true),
          in_utf16(clean, false), replaced(clean, "ü", "\xFC"), replaced(clean, "\n", "\r\n"),
          replaced(clean, "\n", "\r"), replaced(clean, "\n", " \t\n\t\n"), replaced(clean, " ", "\u00A0"),
          replaced(clean, ": ", ":\t"), "---\n" + clean + "...\n"}) {
        CAPTURE(bytes);
        const Network network = network_of(bytes);
        CHECK(network.name == "Süd");
        CHECK(network.nodes.at(0).name == "Süd");
        CHECK(network.nodes.at(0).course()->length == 1500);
    }
}

TEST_CASE("Bytes that do not look like Windows-1252 draw a warning, also beside errors") {
    CHECK(messages_of(scenario_head + "name: Zu \x84Gr\xF6\xDFte\x93 # \x96\x96\x96\x96\x96").empty());
    check_only_message(scenario_head + "name: \xC4\xEE\xF0\xEE\xE3\xE0", "which gives 'Äîðîãà' in line 5");
    check_only_message(scenario_head + "name: Süd # \xE9", "which gives 'Ã¼' in line 5");
    const auto messages = messages_of(scenario_head + "variables: {\xB5\xC0\xC2\xB7: 1}");
    REQUIRE(messages.size() == 2);
    CHECK_THAT(messages[0], contains("s.yaml: warning: the file is not valid UTF-8"));
}

TEST_CASE("A time may be in milliseconds") {
    CHECK(network_of(scenario_head + "window: 250 ms").window == 0.25);
    check_only_message(scenario_head + "window: 250 msec", "did you mean 'ms'");
    check_only_message(scenario_head + "visibility: 250 ms", "is a time, but a length is needed");
}

TEST_CASE("Names stay text") {
    for (const std::string& name : std::vector<std::string>{"no", "on", "null", "010", "1e3", "true", "min", "道路"}) {
        const Network network =
            network_of(replaced("roadloom: 1\nstart: {node: @}\ncourses: {@: {path: [{straight: 5}]}}\n"
                                "connections: {@.END: @.BEGIN}\nrules: [{enter: @, when: visits.@ > 1, mark: @}]",
                                "@", name));
        CHECK(network.nodes.at(0).name == name);
        CHECK(network.rules.at(0).mark == name);
    }
}

TEST_CASE("A profile whose first point lies next to nothing from the start stays finite") {
    const Network network =
        network_of(scenario_head + "  b: {path: [{straight: 100}], elevation: [[1e-300, 0], [90, 4]]}");
    const Road road = course_road(*network.nodes[1].course(), varied_line(network.nodes[1], {}, Key()));
    for (const double s : {0.0, 1e-200, 50.0})
        CHECK(std::abs(road.point(s, 1).z) < 5);
}

TEST_CASE("A loop of very short courses is refused, but short links between longer roads are not") {
    const std::string head = scenario_head + "  b: {path: [{straight: 0.01}]}\n  c: {path: [{straight: 1.5}]}\n"
                                             "  d: {path: [{straight: 1}]}\nconnections: ";
    check_cases(
        head, "",
        {{"{a.END: b.BEGIN, b.END: b.BEGIN}",
          "s.yaml:5:3: error: from 'b' on, 100 courses can follow each other within 1 m; so many must be at least "
          "100 m long together"},
         {"{b.END: c.END, c.BEGIN: b.BEGIN}", "within 75.5 m"},
         {"{b.END: [{to: a.BEGIN, when: time > 9}, b.BEGIN]}", "within 1 m"}});
    for (const char* sound : {"{a.END: b.BEGIN, b.END: a.BEGIN}", "{d.END: d.BEGIN}", "{b.END: b.END}"})
        CHECK(messages_of(head + sound).empty());
}

TEST_CASE("Numbers are the same in a locale with a decimal comma") {
    struct DecimalComma : std::numpunct<char> {
        char do_decimal_point() const override { return ','; }
    };
    struct Restorer {
        std::locale before;
        ~Restorer() { std::locale::global(before); }
    } const restorer{std::locale::global(std::locale(std::locale::classic(), new DecimalComma))};

    const Network network = network_of(scenario_head + "window: 1.5\nrules: [{when: 0.25 + 1.5, stop: true}]");
    CHECK(network.window == 1.5);
    CHECK(Evaluator().value(*network.rules.at(0).when, {}) == 1.75);
    CHECK(quantity_text(1.5, Dimension::length) == "1.5 m");
}

TEST_CASE("A damaged scenario loads, or gets errors that have a place") {
    const std::string text = scenario_head + R"(  b:
    path: [{left: 40 deg, radius: 500, transition: 100}, {through: [[200, 10], [400, -30]]}, {random: 2 km}]
    elevation: [[0, 0], [900, 18]]
    objects: [{type: sign, text: Exit, s: 300}]
areas:
  j: {template: crossroads, size: [40, 40], ports: {LEFT_1: RQ7.5}, control: {priority: [BOTTOM_1, TOP_1]}}
connections:
  a.END: [{to: j.TOP_1, when: before.j >= 5 and not n}, b.END]
variables: {n: 0}
rules: [{pass: {node: a, s: 20}, set: {n: 'min(n + 1, 3)'}}]
)";
    REQUIRE(messages_of(text).empty());
    CHECK(rc::check([&] {
        std::string damaged = text;
        for (int edits = *rc::gen::inRange(1, 4); edits > 0; --edits) {
            const auto at = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, damaged.size()));
            damaged.replace(
                at, *rc::gen::inRange<std::size_t>(0, 4),
                *rc::gen::element<std::string>("", "0", "-", "e9", ".", ",", ": ", "[]", "{}", "''", "\n", "x"));
        }
        for (const std::string& message : messages_of(damaged))
            RC_ASSERT(message.starts_with("s.yaml:") && is_digit(message[7]));
    }));
}

} // namespace
TEST_CASE("An unknown key is one message, whether its hint is right or not") {
    const auto rule = [](const std::string& keys) {
        return scenario_head + "rules: [{when: time > 5 s, " + keys + "}]";
    };
    check_only_message(rule("pause: true"), "unknown key 'pause' in rules; expected one of");
    check_only_message(rule("past: 5 s, stop: true"), "unknown key 'past' in rules; did you mean 'pass'?");
    check_only_message(rule("state: busy"), "unknown key 'state' in rules; did you mean 'stage'?");
    check_only_message(rule("let: {n: 1}"), "unknown key 'let' in rules; did you mean 'set'?");
    check_only_message(rule("say: a, day: b"), "unknown key 'day' in rules; expected one of");
}

} // namespace roadloom
