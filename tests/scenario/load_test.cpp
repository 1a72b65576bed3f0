// What valid scenarios become.
#include "base/data_folder.hpp"
#include "base/scratch_folder.hpp"
#include "base/text_file.hpp"
#include "network/land/land_type.hpp"
#include "tests/scenario/reading_support.hpp"

namespace roadloom {
namespace {

const Course& course_of(const Network& network, std::size_t node) {
    return std::get<Course>(network.nodes.at(node).shape);
}

/// The names of what may follow a port.
std::string followers(const Network& network, PortRef port) {
    std::string names;
    for (const Alternative& alternative : network.port(port).alternatives)
        names.append(names.empty() ? "" : " ").append(network.name_of(alternative.to));
    return names;
}

TEST_CASE("The least scenario takes the built-in defaults") {
    const Network network = network_of(scenario_head);
    CHECK(network.name == "s");
    CHECK(network.seed == 1);
    CHECK(network.visibility == 2000);
    CHECK(network.window == 60);
    CHECK(network.drive_on == Side::right);
    CHECK(network.start.lane == -1);
    CHECK(network.start.speed == 0);
    CHECK(course_of(network, 0).cross_section.name == "RQ10.5");
    CHECK(course_of(network, 0).speed_limit == 100 / 3.6);
    CHECK(course_of(network, 0).line->length() == 1000);
    CHECK(network.nodes[0].landscape.left.type != nullptr);
    CHECK(followers(network, {0, end_port}).empty());
}

TEST_CASE("Units become SI, and keywords match in any letter case") {
    const Network network = network_of(R"(
Roadloom: 1
VISIBILITY: 1 mi
window: 2min
drive_on: LEFT
start: {Node: a, s: 100 ft, speed: 60 MPH}
courses:
  a: {cross_section: rq9.5, path: [{Left: 0.5 rad, Radius: 0.2 km}], bank: [[0, 2.5 %]], landscape: Forested}
connections: {a.end: a.Begin}
)");
    CHECK(network.visibility == 1609.344);
    CHECK(network.window == 120);
    CHECK(network.start.s == 30.48);
    CHECK_THAT(network.start.speed, near(26.8224, 1e-12));
    CHECK(course_of(network, 0).length == 100);
    CHECK(course_of(network, 0).bank.at(0).value == 0.025);
    CHECK(followers(network, {0, end_port}) == "a.BEGIN");
}

TEST_CASE("Each built-in RQ cross section sums to its name") {
    for (const std::string& width :
         std::vector<std::string>{"7.5", "9.5", "10.5", "15.5", "20", "26", "29.5", "35.5"}) {
        const Network network =
            network_of(std::string(scenario_head).append("defaults: {cross_section: RQ").append(width).append("}"));
        const CrossSection& section = course_of(network, 0).cross_section;
        CHECK_THAT(section.width(Side::left) + section.width(Side::right), near(std::stod(width), 1e-12));
    }
}

TEST_CASE("The start is in the outermost lane that runs with s") {
    const auto lane = [](const std::string& settings) { return network_of(scenario_head + settings).start.lane; };
    CHECK(lane("defaults: {cross_section: RQ29.5}") == -4);
    CHECK(lane("defaults: {cross_section: RQ29.5}\ndrive_on: left") == 4);
    CHECK(lane("defaults: {cross_section: ramp}") == -1);
    CHECK(lane("defaults: {cross_section: ramp}\ndrive_on: left") == 1);
    CHECK(lane("defaults: {cross_section: back}\ncross_sections: {back: {left: [{type: driving, width: 3}]}}") == 1);
}

TEST_CASE("A ramp runs from BEGIN to END on either side of the road") {
    const std::string side = GENERATE("left", "right");
    const Network network = network_of("roadloom: 1\nstart: a\ndrive_on: " + side + R"(
courses:
  a: {cross_section: RQ26, path: [{straight: 500}]}
  slip: {cross_section: ramp, path: [{straight: 500}]}
areas:
  out: {template: off_ramp, cross_section: RQ26}
  in: {template: on_ramp, cross_section: RQ26}
connections: {a.END: out.BOTTOM_1, out.TOP_2: slip.BEGIN, slip.END: in.BOTTOM_2, in.TOP_1: a.BEGIN}
)");
    const CrossSection& ramp = course_of(network, 1).cross_section;
    CHECK(ramp.driving_lanes(network.drive_on) == 1);
    CHECK(ramp.driving_lanes(opposite(network.drive_on)) == 0);
    CHECK(followers(network, {1, begin_port}) == "out.TOP_2");
}

TEST_CASE("A path's steps have their lengths and turn their way") {
    const Network network = network_of(scenario_head + R"(  b:
    path:
      - {right: 1 rad, radius: 500, transition: 100}
      - {clothoid: 80, to_radius: 400}
      - {arc: 200, radius: 400}
      - {clothoid: 80}
      - {through: [[0, 0], [100, 0]]}
)");
    const Course& course = course_of(network, 1);
    CHECK_THAT(course.length, near(600 + 360 + 100, 1e-6));
    CHECK_THAT(course.line->at(course.length).heading, near(-1 + 0.7, 1e-9));
    CHECK(course.path_sources.at(2).line == 9);
}

TEST_CASE("A random stretch takes its own rules, else the course's, else those of the speed limit") {
    const auto rules = [](const std::string& step, const std::string& course) {
        const Network network =
            network_of(scenario_head + "  b: {path: [{random: 5 km, " + step + "}], " + course + "}");
        CHECK(course_of(network, 1).line == nullptr);
        return std::get<RandomStretch>(course_of(network, 1).path.at(0)).rules;
    };
    CHECK(rules("design_speed: 60 km/h", "design_speed: 120 km/h").least_radius == 120);
    CHECK(rules("", "design_speed: 120 km/h").least_radius == 720);
    CHECK(rules("", "speed_limit: 70 km/h").least_radius == 180);
    CHECK(rules("design_speed: 60 mph", "").name == "RAS-L, 100 km/h");
    CHECK(rules("design_speed: 130 km/h", "").name == "RAA, EKA 1A");
    CHECK(rules("design_class: eka2", "").least_radius == 470);
    CHECK_THAT(rules("", "").longest_straight, near(2000, 1e-9));
}

TEST_CASE("A landscape overrides the default one key by key and side by side") {
    const Network network = network_of(scenario_head + R"(  b:
    path: [{straight: 100}]
    landscape: {ripple: 3, left: {type: bare, altitude: [1, 2]}}
defaults: {landscape: {altitude: [30, 40], right: {width: 100}}}
)");
    const Sides<LandscapeSpec>& land = network.nodes[1].landscape;
    CHECK(land.left.altitude == Range{1, 2});
    CHECK(land.right.altitude == Range{30, 40});
    CHECK(land.left.ripple == Range{3, 3});
    CHECK(land.left.width == Range{400, 400});
    CHECK(land.right.width == Range{100, 100});
    CHECK(land.right.type == network.nodes[0].landscape.right.type);
    CHECK(land.left.type != land.right.type);
}

TEST_CASE("A port without an entry takes the first entry that names it, without its condition") {
    const Network network = network_of(scenario_head + R"(  b: {path: [{straight: 100}]}
  c: {path: [{straight: 100}]}
connections:
  c.END: [{to: b.BEGIN, when: visits.c > 1}, a.END]
  a.END: {choose: random, among: [b.BEGIN, {to: c.END, weight: 2}]}
)");
    CHECK(followers(network, {1, begin_port}) == "c.END");
    CHECK(network.port({1, begin_port}).implied);
    CHECK_FALSE(network.port({1, begin_port}).alternatives[0].when);
    CHECK(followers(network, {0, end_port}) == "b.BEGIN c.END");
    CHECK_FALSE(network.port({0, end_port}).implied);
    CHECK(network.port({0, end_port}).choose == Choose::random);
    CHECK(network.port({0, end_port}).alternatives[1].weight == 2);
    CHECK(followers(network, {1, end_port}).empty());
}

TEST_CASE("Rules have their triggers and actions") {
    const Network network = network_of(scenario_head + R"(  b: {path: [{straight: 100}]}
variables: {n: 2, limit: 36 km/h, armed: true}
rules:
  - {leave: b, set: {limit: 0, n: n + 1}}
  - {pass: {node: a, s: 1 km}, when: armed, say: Slow down.}
  - {when: sdlp > 0.4, mark: weaving, once: true, stop: yes}
)");
    CHECK(network.variables.at(1).initial == 10);
    CHECK(network.variables.at(2).initial == 1);
    REQUIRE(network.rules.size() == 3);
    const auto& [leave, pass, when] = std::tie(network.rules[0], network.rules[1], network.rules[2]);
    CHECK((leave.trigger == Trigger::leave && leave.node == 1));
    CHECK((leave.set.at(0).variable == 1 && leave.set.at(1).value.text == "n + 1"));
    CHECK((pass.trigger == Trigger::pass && pass.s == 1000 && pass.when && pass.say == "Slow down."));
    CHECK((when.trigger == Trigger::when && when.once && when.stop && when.mark == "weaving"));
}

TEST_CASE("Land types and models are found beside the scenario") {
    const ScratchFolder folder;
    folder.write("study/land/mine.yaml", read_bytes(data_folder() / "land_types" / "forested.yaml"));
    const auto model = folder.write("study/models/barn.obj", "");
    const auto file = folder.write("study/s.yaml", scenario_head + R"(  b:
    path: [{straight: 100}]
    landscape: {left: mine}
    objects:
      - {type: spruce, s: 10, side: left}
      - {model: 'models\barn.obj', s: 20}
land_types: {mine: land/mine.yaml}
)");
    const LoadedNetwork loaded = load_network(file);
    CHECK(loaded.warnings.empty());
    const auto& objects = course_of(*loaded.network, 1).objects;
    CHECK(objects.at(0).land_type == loaded.network->nodes[1].landscape.left.type);
    CHECK(objects.at(0).land_type != nullptr);
    CHECK(objects.at(1).model->file == model);

    folder.write("study/land/mine.yaml", "parcels: {}\nbelts: 5\n");
    const auto messages = messages_of(read_bytes(file), file);
    REQUIRE(messages.size() == 1);
    CHECK_THAT(messages[0], contains("mine.yaml:2:8: error: belts"));
}

TEST_CASE("The examples in the reference add up to one scenario without a warning") {
    const std::string page = read_bytes(ROADLOOM_SOURCE_DIR "/docs/scenario.md");
    const std::string fence = "```yaml\n";
    std::string text;
    for (std::size_t at = page.find(fence); at != std::string::npos; at = page.find(fence, at)) {
        at += fence.size();
        text += page.substr(at, page.find("```", at) - at);
    }
    CHECK(messages_of(text) == std::vector<std::string>());
    CHECK(network_of(text).nodes.size() > 3);
}

} // namespace
} // namespace roadloom
