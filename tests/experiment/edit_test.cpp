#include "base/text.hpp"
#include "tests/experiment/trip.hpp"
#include "tests/promises/vehicles.hpp"
#include "tests/support/catch.hpp"

using namespace roadloom;

namespace {

const std::string two_ways = R"(
visibility: 300
start: {node: first, speed: 90 km/h}
defaults: {landscape: {type: bare, width: 50}}
variables: {go: 0, count: 0}
rules: [{enter: first, set: {count: count + 1}}, {when: time > 1, mark: begun, once: true}]
courses:
  first: {path: [{straight: 1000}]}
  usual: {path: [{straight: 600}]}
  other: {path: [{left: 10 deg, radius: 3000}]}
connections:
  first.END: [{to: other.BEGIN, when: go > 0}, {to: usual.BEGIN}]
  usual.END: first.BEGIN
  other.END: first.BEGIN
)";

std::string two_ways_with(std::string_view from, std::string_view to) {
    REQUIRE_THAT(two_ways, contains(std::string(from)));
    return replaced(two_ways, from, to);
}

Trip& to_metre(Trip& trip, double metres) {
    return trip.until([&] { return trip.driver().odometer >= metres; });
}

} // namespace

TEST_CASE("A changed node holds from the next piece on, and the piece in view keeps its form") {
    Trip trip(two_ways);
    const auto piece = trip.frame().world.find(Layout::first_piece)->piece;
    const EditOutcome outcome = trip.revise(two_ways_with("straight: 1000", "straight: 700"));
    CHECK(outcome.fixed.at(0) == piece);
    CHECK(trip.frame().world.find(Layout::first_piece)->piece == piece);
    CHECK(trip.all<Edited>().at(0).from_piece == outcome.from_piece);

    trip.to_node(4);
    CHECK(trip.route() == "first usual first usual");
    CHECK(trip.all<Entered>().at(1).piece >= outcome.from_piece);
    CHECK_THAT(trip.driver().odometer, near(1000 + 600 + 700, 1));
}

TEST_CASE("Nodes and connections can be added and removed, even the node that the driver is on") {
    Trip trip(two_ways);
    trip.to_node(2).revise(R"(
start: {node: first}
visibility: 300
courses: {first: {path: [{straight: 100}]}, fresh: {path: [{straight: 200}]}}
connections: {first.END: fresh.BEGIN, fresh.END: fresh.BEGIN}
)");
    CHECK(trip.to_node(5).route() == "first usual first fresh fresh");
}

TEST_CASE("A force holds for one pass, and its choice says so") {
    Trip trip(two_ways);
    const EditOutcome outcome = trip.edit({.forces = {{"first.end", "other"}}});
    REQUIRE(outcome.forced.size() == 1);
    CHECK(outcome.forced[0].piece == Layout::first_piece);
    CHECK(outcome.forced[0].to == "other.BEGIN");
    CHECK(trip.to_node(4).route() == "first other first usual");
    CHECK(trip.all<ChoiceMade>().at(0).reason == "forced");
    CHECK(trip.run.drive().layout().forces().empty());
}

TEST_CASE("A force can be lifted until its choice is final") {
    Trip trip(two_ways);
    trip.edit({.forces = {{"first.END", "other.BEGIN"}}});
    to_metre(trip, 200).edit({.forces = {{"first.END", std::nullopt}}});
    CHECK(trip.to_node(2).route() == "first usual");
}

TEST_CASE("A force that comes too late warns, and holds for the next pass") {
    Trip trip(two_ways);
    const EditOutcome outcome = to_metre(trip, 900).edit({.forces = {{"first.END", "other.BEGIN"}}});
    CHECK_THAT(outcome.warnings.at(0), contains("at piece 1 the choice of first.END is final"));
    CHECK(trip.to_node(6).route() == "first usual first other first usual");
}

TEST_CASE("A coming choice tells how far it is until it is final") {
    Trip trip(two_ways);
    const ComingChoice coming = trip.run.drive().layout().coming_choices().at(0);
    CHECK(coming.alternatives == std::vector<std::string>{"other.BEGIN", "usual.BEGIN"});
    trip.until([&] { return !trip.all<ChoiceMade>().empty(); });
    CHECK_THAT(trip.driver().odometer, near(coming.final_in.value_or(0), 25));
}

TEST_CASE("A variable that is set decides the next choice") {
    Trip trip(two_ways);
    to_metre(trip, 100).edit({.variables = {{"go", 1}}});
    CHECK(trip.to_node(2).route() == "first other");
}

TEST_CASE("Variables, visits and spent rules outlive a revision, but a new first value is taken") {
    Trip trip(two_ways);
    trip.to_node(3).revise(two_ways_with("{go: 0, count: 0}", "{fresh: 7, count: 0, go: -1}"));
    CHECK(trip.run.drive().variables() == std::vector<double>{7, 2, -1});
    trip.revise(two_ways_with("go > 0", "visits.first == 2"));
    CHECK(trip.to_node(6).route() == "first usual first other first usual");
    CHECK(trip.all<Marked>().size() == 1);
}

TEST_CASE("An edit with any fault is refused whole, with the reason") {
    const auto network_of_text = [](const std::string& text) { return parse_network("roadloom: 1\n" + text).network; };
    const std::vector<std::pair<Edit, std::string>> faults{
        {{.forces = {{"frist.END", "other.BEGIN"}}}, "did you mean 'first'"},
        {{.forces = {{"first.END", "other.END"}}}, "which leads to other.BEGIN or usual.BEGIN"},
        {{.variables = {{"gone", 1}}}, "no variable 'gone'"},
        {{.variables = {{"count", NAN}}}, "not a finite number"},
        {{.personality = PersonalitySet{5}}, "no vehicle 5"},
        {{network_of_text("drive_on: left" + two_ways)}, "drive_on cannot change"},
        {{network_of_text(two_ways_with("defaults: {", "defaults: {cross_section: street, "))},
         "the road would end at first.END"}};
    Trip trip(two_ways);
    for (auto [edit, reason] : faults) {
        edit.variables["go"] = 1;
        edit.say = "Hello";
        edit.pause = true;
        CHECK_THROWS_WITH(trip.edit(edit), contains(reason));
    }
    CHECK_FALSE(trip.run.is_paused());
    CHECK(trip.to_node(3).run.drive().hash() == Trip(two_ways).to_node(3).run.drive().hash());
}

TEST_CASE("An edit warns of what holds only from the next drive on") {
    Trip trip(two_ways);
    CHECK(trip.revise(two_ways_with("visibility: 300", "visibility: 900")).warnings ==
          std::vector<std::string>{"the new 'visibility' holds from the next drive on"});
    CHECK(trip.hold({}, 1).frame().visibility == 300);
}

TEST_CASE("Traffic that an edit brings or takes away comes and goes out of view") {
    Trip trip(two_ways);
    promises::VehicleWatcher watcher;
    std::size_t most_seen = 0;
    const auto watch_until = [&](double time) {
        trip.until([&] {
            watcher.look(trip.frame());
            most_seen = std::max(most_seen, trip.frame().vehicles.size());
            return trip.frame().time >= time;
        });
    };
    watch_until(5);
    trip.revise("traffic: {density: 15}" + two_ways);
    watch_until(150);
    trip.revise(two_ways);
    watch_until(300);
    CHECK(most_seen > 5);
    CHECK(watcher.violations() == std::vector<std::string>{});
}

TEST_CASE("A pose from outside moves the car, and takes from the ground what it leaves out") {
    Trip trip("start: {node: hill}\ncourses: {hill: {path: [{straight: 400}], elevation: [[0, 0], [400, 20]]}}");
    for (int x = 10; x <= 200; x += 10)
        trip.run.step({.pose = CarPose{{1.0 * x, -1.75, NAN}, 0, NAN, NAN, 20}});
    CHECK_THAT(trip.driver().position.z, near(10, 1e-6));
    CHECK(trip.driver().pitch > 0.04);
    CHECK_THAT(trip.frame().driver_road.s, near(200, 1e-6));
    CHECK_THAT(trip.driver().odometer, near(200, 0.01));

    trip.run.step({.pose = CarPose{{201, -1.75, 10.3}, 0, 0.01, -0.02, 20}});
    CHECK(trip.driver().position.z == 10.3);
    CHECK(trip.driver().roll == -0.02);

    CHECK_THROWS_WITH(trip.run.step({.pose = CarPose{{300, 0, NAN}}}), contains("by up to 50 m"));
    CHECK_THROWS_WITH(trip.run.step({.pose = CarPose{{NAN, 0, 0}}}), contains("finite"));
    CHECK_THROWS_WITH(trip.run.step({Controls{.throttle = NAN}}), contains("must be numbers"));
    CHECK(trip.frame().step == 21);
    CHECK(trip.to_end().run.ending() == Ending::dead_end);
}

TEST_CASE("A value that comes too late for a choice warns") {
    Trip trip(two_ways);
    CHECK(trip.edit({.variables = {{"go", 0}}}).warnings.empty());
    CHECK_THAT(to_metre(trip, 900).edit({.variables = {{"go", 1}}}).warnings.at(0),
               contains("the choice of first.END is final, and leads to usual.BEGIN; the new 'go' holds"));
}
