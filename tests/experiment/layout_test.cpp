// The cases that laying a road must get right, one by one. promises_test.cpp tries them at random.
#include "experiment/survey.hpp"
#include "tests/experiment/trip.hpp"
#include "tests/promises/watcher.hpp"
#include "tests/support/catch.hpp"

#include <set>

using namespace roadloom;

namespace {

const std::string near_view = R"(
visibility: 300
defaults: {landscape: {type: bare, width: 100}}
)";

/// Drives on until so many nodes are entered, and checks the promises on the way.
Trip& watch(Trip& trip, std::size_t nodes) {
    promises::Watcher watcher(trip.frame(), false);
    trip.until([&] {
        watcher.look(trip.frame());
        return trip.run.route().size() >= nodes;
    });
    CHECK(watcher.violations() == std::vector<std::string>{});
    return trip;
}

/// Turns on the spot, more or less, and lets a new automatic driver take the way back.
void drive_back(Trip& trip, std::size_t nodes) {
    trip.until([&] { return trip.driver().speed < 2; }, Controls{.brake = 1});
    const double heading = trip.driver().heading;
    trip.until([&] { return std::cos(trip.driver().heading - heading) < -0.95; },
               Controls{.steering_wheel = car::steering_lock, .throttle = 0.2});
    AutoDriver driver(Navigator(trip.run.drive().network(), {}, 1));
    while (trip.run.route().size() < nodes && trip.frame().time < 3600)
        trip.hold(driver.controls(trip.frame()), 1.0 / 60);
}

const std::string forks = near_view + R"(
start: {node: approach, speed: 50 km/h}
areas: {junction: {template: crossroads, size: [40, 40]}}
connections:
  approach.END: junction.BOTTOM_1
  junction.TOP_1: ahead.BEGIN
  junction.LEFT_1: round.BEGIN
courses:
  approach: {path: [{straight: 1500}]}
  ahead: {path: [{straight: 1000}]}
  round:
    path: [{straight: 30}, {right: 180 deg, radius: 100}, {straight: 300}]
)";

} // namespace

TEST_CASE("One node can be several pieces at once") {
    const Trip trip(near_view + R"(
start: {node: approach, s: 90}
courses: {approach: {path: [{straight: 100}]}, detour: {path: [{straight: 900}]}}
areas: {junction: {template: crossroads}}
connections:
  approach.END: junction.BOTTOM_1
  junction.LEFT_1: detour.BEGIN
  junction.TOP_1: detour.BEGIN
  junction.RIGHT_1: detour.BEGIN
)");
    std::set<std::uint64_t> landscapes;
    for (const LaidPiece* detour : trip.pieces_of("detour"))
        landscapes.insert(detour->piece->key.bits());
    CHECK(landscapes.size() == 3);
    CHECK(trip.run.conflicts() == 0);
}

TEST_CASE("A course that is entered at END is driven backwards, downhill") {
    Trip trip(near_view + R"(
start: {node: lead, speed: 50 km/h}
courses:
  lead: {path: [{straight: 200}]}
  hill: {path: [{left: 90 deg, radius: 200}], elevation: [[0, 0], [300, 15]], bank: auto}
  last: {path: [{straight: 200}]}
connections: {lead.END: hill.END, hill.BEGIN: last.BEGIN}
)");
    CHECK(watch(trip, 3).route() == "lead hill last");
    CHECK_THAT(trip.driver().heading, near(-pi / 2, 0.02));
    CHECK_THAT(trip.driver().position.z, near(-15, 0.2));
    CHECK(trip.measure(Measure::lane_departures) == 0);
}

TEST_CASE("A loop that closes joins the piece that stands there, and any other unrolls") {
    const auto [degrees, pieces] = GENERATE(table<int, std::size_t>({{90, 4}, {10, 10}}));
    Trip trip(near_view + fmt::format(R"(
start: {{node: bend, s: 5, speed: 50 km/h}}
courses: {{bend: {{path: [{{left: {} deg, radius: {}}}]}}}}
connections: {{bend.END: bend.BEGIN}}
)",
                                      degrees, degrees == 90 ? 120 : 2000));
    std::set<PieceId> entered;
    for (const Entered& each : watch(trip, 10).all<Entered>())
        entered.insert(each.piece);
    CHECK(entered.size() == pieces);
    CHECK(trip.run.conflicts() == 0);
}

TEST_CASE("A ring that ends at another height is closed short of its beginning") {
    Trip trip(near_view + R"(
start: {node: ring, s: 5, speed: 50 km/h}
courses: {ring: {path: [{left: 360 deg, radius: 100}], elevation: [[0, 0], [600, 3]]}}
connections: {ring.END: ring.BEGIN}
)");
    CHECK(watch(trip, 2).run.ending() == Ending::dead_end);
    CHECK(trip.all<Conflict>().at(0).reason == "it would run into itself");
}

TEST_CASE("A road that comes back into view several nodes on is there from the start") {
    Trip trip(near_view + R"(
start: {node: out, s: 10, speed: 100 km/h}
courses:
  out: {path: [{straight: 4000}]}
  turn: {path: [{left: 180 deg, radius: 100}]}
  back: {path: [{straight: 3000}]}
  home: {path: [{straight: 1200}]}
connections: {out.END: turn.BEGIN, turn.END: back.BEGIN, back.END: home.BEGIN}
)");
    REQUIRE(trip.pieces_of("home").size() == 1);
    CHECK(trip.pieces_of("home").front()->fixed);
    CHECK(watch(trip, 4).route() == "out turn back home");
    CHECK(trip.run.conflicts() == 0);
}

TEST_CASE("Of two branches that would collide, the one that turns off more ends at a closure") {
    Trip trip(forks, {.turns = {"straight"}});
    CHECK(watch(trip, 3).route() == "approach junction ahead");
    const std::vector<Conflict> conflicts = trip.all<Conflict>();
    REQUIRE(conflicts.size() == 1);
    CHECK(conflicts[0].node == "round");
    CHECK(conflicts[0].other == "ahead");
    CHECK_THAT(conflicts[0].s, near(30 + 100 * pi + 50 - 10, 10));
    CHECK(trip.pieces_of("ahead").front()->standing == std::vector<Range>{{0, 1000}});
    CHECK(survey(trip.run.drive().network(), std::nullopt).conflicts.size() == 1);
}

TEST_CASE("The automatic driver stops before a closure") {
    Trip trip(forks, {.turns = {"left"}});
    CHECK(trip.to_end().run.ending() == Ending::dead_end);
    CHECK_THAT(trip.all<Conflict>().at(0).s - trip.frame().driver_road.s, near(7, 3));
}

TEST_CASE("With headroom, one road bridges the other") {
    Trip trip(forks + "    elevation: [[0, 0], [300, 7]]\n", {.turns = {"left"}});
    watch(trip, 3).to_end();
    CHECK(trip.run.conflicts() == 0);
    CHECK(trip.pieces_of("round").front()->bridges.size() == 1);
    CHECK_THAT(trip.driver().position.z, near(7, 1e-6));
}

TEST_CASE("A road behind the driver and out of view gives way without a conflict") {
    Trip trip(near_view + R"(
start: {node: first, s: 3900, speed: 100 km/h}
courses:
  first: {path: [{straight: 4000}]}
  loop: {path: [{straight: 500}, {left: 270 deg, radius: 1500}]}
  across: {path: [{straight: 3000}]}
connections: {first.END: loop.BEGIN, loop.END: across.BEGIN}
)");
    watch(trip, 4);
    CHECK(trip.run.conflicts() == 0);
    CHECK(trip.frame().driver_road.s > 2980);
}

TEST_CASE("An endless climb keeps few pieces, and the land rises with it") {
    Trip trip(near_view + R"(
start: {node: road, speed: 100 km/h}
courses: {road: {path: [{random: 1000, design_speed: 100 km/h}], elevation: [[0, 0], [1000, 40]]}}
connections: {road.END: road.BEGIN}
)",
              {.drive = {.rate = 20}});
    const std::size_t early = trip.to_node(10).frame().world.pieces->size();
    CHECK(trip.to_node(80).frame().world.pieces->size() <= early + 1);
    CHECK_THAT(trip.driver().position.z, near(79 * 40, 1));
    const Vec2 aside = trip.driver().position.plan() + 290 * left_of(direction(trip.driver().heading));
    CHECK_THAT(Ground(trip.frame().world).at(aside).z, near(trip.driver().position.z, 20));
}

TEST_CASE("A loop that climbs is endless, and makes no cliff where it comes back") {
    // The middle of the smaller loop never leaves the view, so it cannot rise with the road for long.
    const auto [degrees, most_nodes] = GENERATE(table<int, std::size_t>({{15, 40}, {30, 10}}));
    Trip trip(fmt::format(R"(
start: {{node: road, speed: 100 km/h}}
courses: {{road: {{path: [{{straight: 800}}, {{left: {} deg, radius: {}}}], elevation: [[0, 0], [1060, 30]]}}}}
connections: {{road.END: road.BEGIN}}
)",
                          degrees, 15000 / degrees),
              {.drive = {.rate = 20}});
    for (std::size_t nodes = 1; nodes < most_nodes; nodes += 4) {
        const Frame& frame = trip.to_node(nodes).frame();
        REQUIRE(trip.run.route().size() == nodes);
        Ground ground(frame.world);
        double steepest = 0;
        for (int index = 0; index < 3000; ++index) {
            const Vec2 point = promises::View{frame.driver.position.plan(), 1900}.any_point(Key(1).with(index));
            steepest = std::max(steepest, std::abs(ground.at(point + 100 * direction(index)).z - ground.at(point).z));
        }
        CHECK(steepest < 100);
    }
}

TEST_CASE("A mountain pass and a very short twisted course are no collisions") {
    const std::string courses = GENERATE(as<std::string>(), R"(
  road:
    path: [{straight: 500}, {left: 180 deg, radius: 25}, {straight: 500}, {right: 180 deg, radius: 25}]
    elevation: [[0, 0], [1157, 80]]
  link: {path: [{straight: 1}]})",
                                         R"(
  road: {path: [{straight: 200}], bank: [[0, 6 %], [200, -6 %]]}
  link: {path: [{straight: 0.1}], bank: [[0, 6 %]]})");
    Trip trip(near_view + "start: road\nconnections: {road.END: link.BEGIN, link.END: road.BEGIN}\ncourses:" + courses);
    CHECK(trip.to_node(12).run.route().size() >= 12);
    CHECK(trip.run.conflicts() == 0);
}

TEST_CASE("A loop that a formula shrinks to nothing ends after 100 pieces, and is laid again when it has grown") {
    Trip trip(near_view + R"(
start: {node: road, speed: 50 km/h}
variables: {size: 500}
courses: {road: {path: [{straight: 900}]}, loop: {path: [{straight: size}]}}
connections: {road.END: loop.BEGIN, loop.END: loop.BEGIN}
rules: [{when: time > 1, set: {size: 0}}, {when: time > 3, set: {size: 400}}]
)");
    const auto loops = [&](double length) {
        return std::ranges::count_if(*trip.frame().world.pieces, [&](const LaidPiece& laid) {
            return std::abs(laid.piece->road.length() - length) < 1e-6;
        });
    };
    trip.until([&] { return trip.frame().time > 2; });
    CHECK(loops(0.01) == 100);
    trip.until([&] { return trip.frame().time > 4; });
    CHECK(loops(0.01) == 0);
    CHECK(loops(400) > 20);
}

TEST_CASE("A town that is joined side to side closes every block", "[long]") {
    Trip trip(near_view + R"(
start: avenue
courses: {avenue: &road {path: [{straight: 200}]}, street: *road}
areas: {junction: {template: crossroads}}
connections:
  junction.TOP_1: avenue.BEGIN
  avenue.END: junction.BOTTOM_1
  junction.RIGHT_1: street.BEGIN
  street.END: junction.LEFT_1
)");
    CHECK(watch(trip, 20).run.route().size() == 20);
    CHECK(trip.run.conflicts() == 0);
}

TEST_CASE("The middle of a 500 km course can be driven") {
    Trip trip(near_view + R"(
start: {node: road, s: 250 km, speed: 100 km/h}
courses: {road: {path: [{random: 500 km, design_speed: 100 km/h}]}}
)",
              {.distance = 3000});
    CHECK_THAT(watch(trip, 2).frame().driver_road.s, near(253000, 5));
    CHECK(trip.measure(Measure::lane_departures) == 0);
}

TEST_CASE("A driver who turns round finds the nodes that they drove along, as new pieces") {
    Trip trip(near_view + R"(
start: {node: a, speed: 80 km/h}
courses: {a: &road {path: [{straight: 700}]}, b: *road, c: *road, d: *road, wrong: *road}
connections:
  wrong.END: {choose: random, among: [b.BEGIN, c.BEGIN, d.BEGIN]}
  a.END: b.BEGIN
  b.END: c.BEGIN
  c.END: d.BEGIN
)");
    trip.to_node(4).until([&] { return trip.frame().driver_road.s > 400; });
    CHECK(trip.pieces_of("a").empty());
    drive_back(trip, 7);
    CHECK(trip.route() == "a b c d c b a");
    CHECK(trip.all<Entered>().back().piece != Layout::first_piece);
}

TEST_CASE("A driver may cut across a field to another road") {
    Trip trip(near_view + R"(
start: {node: out, s: 100, speed: 20 km/h}
courses:
  out: {path: [{straight: 300}], landscape: {altitude: 0}}
  turn: {path: [{left: 180 deg, radius: 50}]}
  back: {path: [{straight: 300}], landscape: {altitude: 0}}
connections: {out.END: turn.BEGIN, turn.END: back.BEGIN}
)");
    trip.until([&] { return trip.driver().heading > 1.5; }, Controls{.steering_wheel = 6, .throttle = 0.2});
    trip.until([&] { return trip.driver().position.y > 100; }, Controls{.throttle = 0.4});
    CHECK(trip.route() == "out back");
}
