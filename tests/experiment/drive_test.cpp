// The car, the automatic driver, the rules and the measures.
#include "tests/experiment/trip.hpp"
#include "tests/support/catch.hpp"

using namespace roadloom;

namespace {

const std::string plain = R"(
visibility: 200
defaults: {landscape: {type: bare, altitude: 0, width: 100}}
)";

std::string straight(const std::string& speed, const std::string& more = "") {
    return plain + "start: {node: road, s: 10, speed: " + speed + "}\ncourses: {road: {path: [{straight: 9 km}]" +
           more + "}}\n";
}

std::string marks(const Trip& trip) {
    std::string names;
    for (const Marked& mark : trip.all<Marked>())
        names += mark.name + " ";
    return names;
}

/// The lane keeping of a car whose middle is at `t(time)`, at 50 Hz.
template <typename Path>
LaneKeeping lane_keeping(const std::string& cross_section, double seconds, Path t) {
    const Trip trip(straight("0", ", cross_section: " + cross_section));
    LaneKeeping keeping(3000);
    for (int step = 0; step < 50 * seconds; ++step)
        keeping.add(trip.pieces_of("road").front()->piece->road, 100, t(step / 50.0), true);
    return keeping;
}

} // namespace

TEST_CASE("At walking pace the car turns on the circle that its wheelbase gives") {
    Trip trip(straight("5 km/h"));
    const Controls controls{.steering_wheel = 15 * std::atan(2.7 / 30), .throttle = 0.03};
    const DriverState before = trip.hold(controls, 1).driver();
    const DriverState after = trip.hold(controls, 4).driver();
    CHECK_THAT((after.odometer - before.odometer) / (after.heading - before.heading), near(30, 0.15));
}

TEST_CASE("The car brakes from 100 km/h in about 42 m at any step rate, and stays") {
    Trip trip(straight("100 km/h"), {.drive = {.rate = GENERATE(10.0, 60.0, 1000.0)}});
    CHECK_THAT(trip.hold({.brake = 1}, 10).driver().odometer, near(41.8, 0.3));
    CHECK(trip.driver().speed == 0);
}

TEST_CASE("The car reverses, and the odometer counts that too") {
    Trip trip(straight("0"));
    trip.hold({.throttle = 0.5, .reverse = true}, 2);
    CHECK(trip.driver().speed < -3);
    CHECK_THAT(trip.driver().position.x, near(10 - trip.driver().odometer, 1e-9));
}

TEST_CASE("The car follows the ground off the road") {
    Trip trip(straight("50 km/h", ", landscape: {altitude: 2, offset: 6}"));
    trip.hold({.steering_wheel = -1, .throttle = 0.5}, 2).hold({.throttle = 0.7}, 5);
    const GroundSample below = Ground(trip.frame().world).at(trip.driver().position.plan());
    CHECK(trip.driver().position.y < -50);
    CHECK(std::abs(below.z) > 0.5);
    CHECK(trip.driver().position.z == below.z);
}

TEST_CASE("The automatic driver keeps its lane, and slows for bends and limits") {
    const std::string side = GENERATE("left", "right");
    Trip trip(plain + "drive_on: " + side + R"(
start: {node: fast, speed: 100 km/h}
courses:
  fast: {path: [{straight: 600}, {left: 170 deg, radius: 30, transition: 30}, {straight: 600}]}
  slow: {path: [{straight: 300}], speed_limit: 30 km/h}
connections: {fast.END: slow.BEGIN}
)");
    CHECK_THAT(trip.driver().position.y, near(side == "left" ? 1.75 : -1.75, 1e-9));
    trip.until([&] { return trip.frame().driver_road.s > 660; });
    CHECK_THAT(trip.driver().speed, near(std::sqrt(2.5 * 30), 0.6));
    trip.until([&] { return trip.frame().driver_road.s > 1080; });
    CHECK_THAT(trip.driver().speed, near(100 / 3.6, 0.3));
    CHECK(trip.to_node(2).driver().speed < 32 / 3.6);
    CHECK(trip.to_end().run.ending() == Ending::dead_end);
    CHECK(trip.measure(Measure::lane_departures) == 0);
}

TEST_CASE("The automatic driver takes the turn that it is told") {
    const std::string kind = GENERATE("crossroads", "roundabout");
    const std::string side = GENERATE("left", "right");
    const auto [turn, node] = GENERATE(table<std::string, std::string>(
        {{"left", "west"}, {"straight", "north"}, {"right", "east"}, {"top_1", "north"}}));
    Trip trip(plain + "drive_on: " + side + "\nareas: {junction: {template: " + kind + "}}" + R"(
start: {node: south, speed: 30 km/h}
courses: {south: &road {path: [{straight: 100}]}, west: *road, north: *road, east: *road}
connections:
  south.END: junction.BOTTOM_1
  junction.LEFT_1: west.BEGIN
  junction.TOP_1: north.BEGIN
  junction.RIGHT_1: east.END
)",
              {.turns = {turn}});
    CHECK(trip.to_end().route() == "south junction " + node);
    CHECK(trip.measure(Measure::lane_departures) == 0);
}

TEST_CASE("A driver who starts in an area takes their first turn there") {
    const std::string kind = GENERATE("t_junction", "roundabout");
    const std::string turn = GENERATE("left", "right");
    Trip trip(plain + "areas: {junction: {template: " + kind + "}}" + R"(
start: junction
courses: {left: &road {path: [{straight: 100}]}, right: *road}
connections: {junction.LEFT_1: left.BEGIN, junction.RIGHT_1: right.BEGIN}
)",
              {.turns = {turn}});
    CHECK(trip.to_end().route() == "junction " + turn);
}

TEST_CASE("Rules fire in the order of the road, with their guards") {
    Trip trip(plain + R"(
start: {node: a, speed: 72 km/h}
courses: {a: &road {path: [{straight: 200}], speed_limit: 72 km/h}, b: *road}
connections: {a.END: b.BEGIN, b.END: a.BEGIN}
variables: {laps: 0, twice: 0}
rules:
  - {enter: a, mark: in, set: {laps: laps + 1, twice: 2 * laps}}
  - {pass: {node: a, s: 100.01}, mark: later}
  - {pass: {node: a, s: 100}, mark: sooner, once: true}
  - {leave: a, when: laps == 2, mark: out}
  - {when: odometer > 250, say: Hello, mark: far}
  - {enter: b, when: visits.b == 2, stop: true}
)");
    trip.until([&] { return !trip.frame().message.empty(); });
    CHECK(trip.frame().message == "Hello");
    CHECK(marks(trip.to_end()) == "in sooner later far in later out ");
    CHECK(trip.run.ending() == Ending::stop);
    CHECK(trip.frame().message.empty());
    CHECK_THAT(trip.frame().time, near(30, 0.1));
    CHECK(trip.run.drive().variables() == std::vector<double>{2, 4});
}

TEST_CASE("Rules change the weather gradually, each part on its own") {
    Trip trip(straight("0") + R"(
weather: {time_of_day: 23:00}
rules:
  - {when: time >= 1, weather: {time_of_day: 1:00, over: 20 s}}
  - {when: time >= 6, weather: {fog: 100 m, headlights: off}}
)");
    CHECK(trip.frame().weather == Weather{23 * 3600});
    const Weather midway = trip.hold({}, 16).frame().weather;
    CHECK_THAT(midway.time_of_day, near(1800, 1e-6));
    CHECK_THAT(midway.fog, near(0.01, 1e-12));
    CHECK(trip.hold({}, 10).frame().weather == Weather{3600, 0.01, Headlights::off});
    CHECK_THROWS_WITH(Trip(straight("0") + "weather: {time_of_day: 9 pm}"), contains("such as 21:30"));
}

TEST_CASE("A lone when fires each time that it turns true") {
    Trip trip(straight("0") + "rules: [{when: speed > 10 km/h, mark: go}]");
    for (int round = 0; round < 2; ++round)
        trip.hold({.throttle = 1}, 3).hold({.brake = 1}, 3);
    CHECK(marks(trip) == "go go ");
}

TEST_CASE("An unknown variable is refused with the nearest name") {
    CHECK_THROWS_WITH(Trip(straight("0") + "variables: {load: 0}", {.drive = {.variables = {{"lod", 1}}}}),
                      contains("did you mean 'load'"));
}

TEST_CASE("The mean speed covers the window only") {
    Trip trip(straight("72 km/h", ", speed_limit: 72 km/h") + "window: 10 s");
    CHECK_THAT(trip.until([&] { return trip.frame().time > 20; }).measure(Measure::mean_speed), near(20, 0.01));
    const double odometer = trip.driver().odometer;
    trip.hold({.brake = 0.3}, 10);
    CHECK_THAT(trip.measure(Measure::mean_speed), near((trip.driver().odometer - odometer) / 10, 0.03));
    CHECK(std::isinf(trip.measure(Measure::headway)));
}

TEST_CASE("The SDLP of a sine is its amplitude over the root of two") {
    const auto keeping = lane_keeping("RQ10.5", 200, [](double time) { return -1.6 + 0.4 * std::sin(pi * time / 5); });
    CHECK_THAT(keeping.sdlp(), near(0.4 / std::sqrt(2), 1e-3));
    CHECK(keeping.departures() == 0);
}

TEST_CASE("Each time that a wheel crosses the lane's edge is one departure") {
    const auto keeping = lane_keeping("RQ10.5", 30, [](double time) { return -1.75 + std::sin(pi * time / 5); });
    CHECK(keeping.departures() == 6);
    CHECK_THAT(keeping.sdlp(), near(1 / std::sqrt(2), 1e-3));
}

TEST_CASE("A lane change is no departure, and adds little to the SDLP") {
    const Trip trip(straight("0", ", cross_section: RQ29.5"));
    const double start = trip.frame().driver_road.t;
    const auto keeping =
        lane_keeping("RQ29.5", 60, [&](double time) { return start + 3.75 * std::clamp((time - 30) / 4, 0.0, 1.0); });
    CHECK(keeping.departures() == 0);
    CHECK(keeping.sdlp() < 0.12);
    CHECK_THAT(keeping.offset(), near(0, 1e-9));
}

TEST_CASE("Steering reversals count swings past the gap, but no tremor") {
    const auto count = [](double degrees, double hertz) {
        Reversals reversals(60);
        int found = 0;
        for (int step = 0; step < 3600; ++step)
            found += reversals.add(degrees * pi / 180 * std::sin(2 * pi * hertz * step / 60)) ? 1 : 0;
        return found;
    };
    CHECK_THAT(count(5, 0.2), near(24, 1));
    CHECK(count(1, 0.2) == 0);
    CHECK(count(5, 4) == 0);
}

TEST_CASE("The hash tells drives apart by the smallest input") {
    const auto hash = [](double wheel) {
        return Trip(straight("50 km/h")).hold({.steering_wheel = wheel}, 1).run.drive().hash();
    };
    CHECK(hash(0.01) == hash(0.01));
    CHECK(hash(0.01) != hash(0.01 + 1e-15));
}
