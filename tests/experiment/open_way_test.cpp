// The driver's way stays open, and the land between roads is no cliff.
#include "base/text.hpp"
#include "experiment/survey.hpp"
#include "tests/experiment/trip.hpp"
#include "tests/promises/watcher.hpp"
#include "tests/support/catch.hpp"

using namespace roadloom;

namespace {

const RunOptions coarse_steps{.drive = {.rate = 10}};

/// Drives until so many nodes are entered. Checks the promises on the way, and returns the most that the ground in view
/// rose within 100 m.
double steepest_on_way(Trip& trip, std::size_t nodes) {
    promises::Watcher watcher(trip.frame(), false);
    double steepest = 0;
    trip.until([&] {
        const Frame& frame = trip.frame();
        watcher.look(frame);
        Ground ground(frame.world);
        for (std::uint64_t index = 0; frame.step % 100 == 0 && index < 200; ++index) {
            const Key key = Key(frame.step).with(index);
            const Vec2 point = promises::View{frame.driver.position.plan(), frame.visibility - 100}.any_point(key);
            const Vec2 next = point + 100 * direction(key.between(-pi, pi));
            steepest = std::max(steepest, std::abs(ground.at(next).z - ground.at(point).z));
        }
        return trip.run.route().size() >= nodes;
    });
    CHECK(watcher.violations() == std::vector<std::string>{});
    return steepest;
}

const std::string two_branches = R"(
visibility: 300
defaults: {landscape: {type: bare, width: 100}}
start: {node: approach, s: 10, speed: 100 km/h}
areas: {junction: {template: crossroads, size: [40, 40]}}
connections: {approach.END: junction.BOTTOM_1, junction.TOP_1: ahead.BEGIN, junction.LEFT_1: beside.BEGIN}
courses:
  approach: {path: [{straight: 1200}]}
)";

const std::string long_straights = R"(
visibility: 400
start: {node: first, speed: 100 km/h}
defaults: {landscape: {type: bare, width: 100}}
variables: {turn: 0.1}
courses:
  first: {path: [{straight: 1400}]}
  second: {path: [{straight: 300}, {left: turn, radius: 60}, {straight: 900}]}
  third: {path: [{straight: 500}]}
connections: {first.END: second.BEGIN, second.END: third.BEGIN}
)";

} // namespace

TEST_CASE("A road that could be reached only against the traffic of a ramp never closes the motorway") {
    // The ramp does not rejoin. Laid backwards from the on-ramp, it leads to a second motorway across the first.
    Trip trip(R"(
visibility: 500
start: {node: before, s: 10, speed: 120 km/h}
defaults: {cross_section: RQ26, speed_limit: 120 km/h, landscape: {type: bare, width: 250}}
courses:
  before: {path: [{straight: 600}]}
  between: {path: [{straight: 2400}]}
  slip: {cross_section: ramp, path: [{right: 35 deg, radius: 200}, {straight: 200}], landscape: {width: 400}}
  after: {path: [{straight: 600}]}
areas: {leave: {template: off_ramp}, join: {template: on_ramp}}
connections:
  before.END: leave.BOTTOM_1
  leave.TOP_1: between.BEGIN
  leave.TOP_2: slip.BEGIN
  between.END: join.BOTTOM_1
  slip.END: join.BOTTOM_2
  join.TOP_1: after.BEGIN
)",
              {.drive = {.rate = 10}, .turns = {"straight"}});
    steepest_on_way(trip, 5);
    CHECK(trip.route() == "before leave between join after");
}

TEST_CASE("A road never gives way to one that is reached through it, or laid from behind the start") {
    // The wide landscape is seen from further off than the narrow one that it crosses.
    const std::string other = GENERATE(as<std::string>(), R"(
  across: {path: [{straight: 500}, {left: 270 deg, radius: 800}, {straight: 2500}], landscape: {width: 600}}
connections: {own.END: across.BEGIN})",
                                       R"(
  across: {path: [{straight: 2000}, {right: 90 deg, radius: 1200}, {straight: 1500}, {right: 180 deg, radius: 200}],
           landscape: {width: 600}}
connections: {across.END: own.BEGIN})");
    Trip trip(R"(
visibility: 400
start: {node: own, s: 10, speed: 100 km/h}
rules: [{pass: {node: own, s: 2900}, stop: true}]
courses:
  own: {path: [{straight: 3000}], landscape: {type: bare, width: 50}})" +
                  other,
              coarse_steps);
    steepest_on_way(trip, 2);
    CHECK(trip.run.ending() == Ending::stop);
}

TEST_CASE("A turn at the next junction comes before a road that is several turns away") {
    // The far road turns off less in all, and would cross the side road.
    Trip trip(R"(
visibility: 300
defaults: {landscape: {type: bare, width: 100}}
start: {node: approach, s: 10, speed: 50 km/h}
areas: {near: {template: crossroads}, middle: {template: crossroads}, far: {template: crossroads}}
courses:
  approach: {path: [{straight: 1500}]}
  side: {path: [{straight: 900}]}
  link: &short {path: [{straight: 60}]}
  next: *short
  stub: *short
  back: {path: [{left: 180 deg, radius: 150}, {straight: 700}]}
connections:
  approach.END: near.BOTTOM_1
  near.LEFT_1: side.BEGIN
  near.TOP_1: link.BEGIN
  link.END: middle.BOTTOM_1
  middle.TOP_1: next.BEGIN
  middle.RIGHT_1: stub.BEGIN
  next.END: far.BOTTOM_1
  far.TOP_1: back.BEGIN
  far.RIGHT_1: stub.BEGIN
)",
              {.drive = {.rate = 10}, .turns = {"left"}});
    trip.to_end();
    CHECK(trip.frame().driver_road.s > 880);
    CHECK(trip.all<Conflict>().at(0).node == "back");
}

TEST_CASE("The automatic driver does not turn where every way on ends at a closure") {
    const std::string with_fork =
        replaced(replaced(two_branches, "areas: {", "areas: {fork: {template: t_junction}, "), "connections: {",
                 "connections: {beside.END: fork.BOTTOM_1, fork.LEFT_1: curl.BEGIN, fork.RIGHT_1: curl.BEGIN, ");
    for (std::uint64_t seed = 1; seed <= 6; ++seed) {
        Trip trip(with_fork + R"(
  ahead: {path: [{straight: 600}]}
  beside: {path: [{straight: 100}]}
  curl: {path: [{left: 400 deg, radius: 20}]}
rules: [{enter: ahead, stop: true}, {pass: {node: curl, s: 135}, stop: true}]
)",
                  {.drive = {.layout = {.seed = seed}, .rate = 10}});
        CHECK(trip.to_end().route() == "approach junction ahead");
    }
}

TEST_CASE("A random stretch is drawn again rather than closed") {
    // With their first draws, these two cross for most seeds.
    for (std::uint64_t seed = 1; seed <= 10; ++seed) {
        INFO("seed " << seed);
        Trip trip(two_branches + R"(
  ahead: {path: [{random: 1500}]}
  beside: {path: [{straight: 20}, {right: 90 deg, radius: 30}, {random: 1500}]}
)",
                  {.drive = {.layout = {.seed = seed}, .rate = 10}, .turns = {"left"}});
        CHECK(trip.to_end().run.conflicts() == 0);
        CHECK(trip.frame().driver_road.s > 1540);
    }
}

TEST_CASE("Two roads that run side by side at very different heights make no cliff") {
    Trip trip(two_branches + R"(
  ahead: {path: [{straight: 2500}], elevation: [[0, 0], [2000, -45]], landscape: {altitude: 40}}
  beside: {path: [{straight: 60}, {right: 90 deg, radius: 50}, {straight: 2400}], elevation: [[0, 0], [2000, 50]],
           landscape: {altitude: 40}}
)",
              {.drive = {.rate = 10}, .turns = {"left"}});
    CHECK(steepest_on_way(trip, 4) < 100);
    CHECK(trip.frame().driver_road.s > 2500);
}

TEST_CASE("Where the driver may take both, the upper one is a viaduct") {
    Trip trip(two_branches + R"(
  ahead: {path: [{straight: 700}], elevation: [[0, 0], [700, -40]]}
  beside: {path: [{straight: 20}, {right: 90 deg, radius: 30}, {straight: 700}], elevation: [[0, 0], [760, 40]]}
)",
              {.drive = {.rate = 10}, .turns = {"left"}});
    CHECK_FALSE(trip.to_node(2).pieces_of("beside").at(0)->bridges.empty());
    CHECK(trip.run.conflicts() == 0);
}

TEST_CASE("A survey finds the closure of the only way, and says what to change") {
    const auto network = parse_network("roadloom: 1" + replaced(long_straights, "turn: 0.1", "turn: 4.7")).network;
    const Conflict conflict = survey(*network).conflicts.at(0);
    CHECK(conflict.node == "second");
    CHECK(conflict.is_on_only_way);
    CHECK_THAT(conflict.remedy, contains("let it turn less"));
}

TEST_CASE("An edit that would close the way is refused") {
    Trip trip(long_straights, coarse_steps);
    trip.until([&] { return trip.frame().time > 1; });
    const std::string words = "the road would end at a closure in 'second', 2.0 km ahead, as it would run into itself";
    CHECK_THROWS_WITH(trip.revise(replaced(long_straights, "left: turn", "left: 270 deg")), contains(words));
    CHECK_THROWS_WITH(trip.edit({.variables = {{"turn", 4.7}}}), contains(words));
    CHECK(trip.to_end().route() == "first second third");
}

TEST_CASE("An edit that leaves the way without a connection is taken with a warning") {
    const std::string gated =
        replaced(long_straights, "second.END: third.BEGIN", "second.END: [{to: third.BEGIN, when: turn < 0.15}]");
    const std::vector<std::string> warnings{
        "the road now ends at second.END, 2.6 km ahead, as nothing leads on from there"};
    CHECK(Trip(gated).edit({.variables = {{"turn", 0.2}}}).warnings == warnings);
    CHECK(Trip(gated).edit({.variables = {{"turn", 0.12}}}).warnings.empty());
    CHECK(Trip(long_straights).revise(replaced(long_straights, ", second.END: third.BEGIN", "")).warnings == warnings);
}

TEST_CASE("A narrow landscape meets no wide one far below it") {
    Trip trip(two_branches + R"(
  ahead: {path: [{straight: 2500}], elevation: [[0, 0], [2000, -50]], landscape: {width: 400, altitude: 20}}
  beside: {path: [{straight: 550}, {right: 90 deg, radius: 50}, {straight: 2400}], elevation: [[0, 0], [2000, 70]],
           landscape: {width: 150, altitude: 20}}
)",
              {.drive = {.rate = 10}, .turns = {"left"}});
    CHECK(steepest_on_way(trip, 4) < 100);
}

TEST_CASE("An edit is taken where its closure is lifted in time, or was there before") {
    Trip trip(long_straights, coarse_steps);
    trip.revise(replaced(long_straights, "left: turn, radius: 60", "left: 270 deg, radius: 700"));
    CHECK(trip.to_end().route() == "first second third");

    const std::string closed = replaced(long_straights, "turn: 0.1", "turn: 4.7");
    CHECK_NOTHROW(Trip(closed).revise(replaced(closed, "straight: 500", "straight: 600")));
}

TEST_CASE("A wider landscape that comes too late for the next piece leaves the way open") {
    // From about 650 m on, the new piece would be seen at once.
    for (const int width : {620, 640, 645, 650, 655, 660, 700, 2000}) {
        Trip trip(long_straights, coarse_steps);
        trip.revise(replaced(long_straights, "{straight: 900}]",
                             fmt::format("{{straight: 900}}], landscape: {{width: {}}}", width)));
        CHECK(trip.to_node(2).route() == "first second");
    }
}
