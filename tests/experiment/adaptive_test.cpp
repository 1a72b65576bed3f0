// Staircases, reactions, and variables in a node's parameters.
#include "tests/experiment/trip.hpp"
#include "tests/promises/watcher.hpp"
#include "tests/support/catch.hpp"

using namespace roadloom;

namespace {

double variable_of(const Trip& trip, std::string_view name) {
    return trip.run.drive().variables()[trip.run.drive().network().variable_index(name)];
}

double radius_of(const Piece& piece) {
    const Range curvature = piece.road.line->curvature_over(piece.extent());
    return 1 / std::max(curvature.high, -curvature.low);
}

const std::string varied_bends = R"(
visibility: 300
start: {node: between, speed: 60 km/h}
defaults: {speed_limit: 60 km/h, landscape: {type: bare, width: 30}}
variables: {r: 400, sight: 200}
courses:
  between: {path: [{straight: 1200}]}
  bend:
    path: [{left: 30 deg, radius: r, transition: 40}, {straight: r / 2}, {right: 30 deg, radius: 2 * r}]
    objects: [{type: sign, text: End, s: 800}]
    fog: sight
connections: {between.END: bend.BEGIN, bend.END: between.BEGIN}
)";

} // namespace

TEST_CASE("A staircase steps by its rule, and keeps to its limits") {
    const Staircase staircase{.down = 2, .up = 1, .steps = {4, 2, 1}, .limits = {3, 20}, .discard = 1};
    StaircaseWalk walk;
    std::vector<double> levels{10};
    for (const char answer : std::string("yyyynyynyny"))
        levels.push_back(walk.answer(staircase, levels.back(), answer == 'y'));
    CHECK(levels == std::vector<double>{10, 10, 6, 6, 3, 5, 5, 4, 5, 5, 6, 6});
    CHECK(walk.readouts(6) == std::array{11.0, 3.0, (5 + 4) / 2.0});
}

TEST_CASE("A staircase converges on the point of a psychometric function that its rule aims at") {
    const auto [down, share] = GENERATE(table<int, double>({{1, 0.5}, {2, std::sqrt(0.5)}, {3, std::cbrt(0.5)}}));
    const Staircase staircase{.down = down, .harder = 1, .steps = {2, 1, 0.1}, .limits = {0, 50}, .discard = 20};
    StaircaseWalk walk;
    double level = 1;
    for (std::uint64_t trial = 0; trial < 5000; ++trial)
        level = walk.answer(staircase, level, Key(5).with(trial).unit() < 1 / (1 + std::exp(level - 12)));
    CHECK_THAT(walk.readouts(level)[2], near(12 + std::log(1 / share - 1), 0.15));
}

TEST_CASE("A staircase of lead-car braking finds a simulated participant's threshold") {
    const double threshold = GENERATE(1.7, 3.4); // m/s^2, the gentlest braking that they notice
    Trip trip(R"(
visibility: 300
start: {node: trial, speed: 72 km/h}
defaults: {landscape: {type: bare, width: 20}}
staircases: {braking: {start: 6, step: [1, 0.5, 0.2], limits: [0.5, 8]}}
courses:
  trial: {path: [{straight: 1000}], actors: {lead: {type: lead, at: 800, gap: 3, brake: braking, for: 1, react_within: 2}}}
connections: {trial.END: trial.BEGIN}
rules:
  - {after: lead, answer: {braking: reaction_time < 2 s}}
  - {when: braking.reversals >= 10, stop: true}
)",
              {.drive = {.rate = 20}, .duration = 3000});
    // They know nothing of the events, and only see the car ahead. Their threshold wavers from piece to piece.
    double noticed_at = -HUGE_VAL;
    for (std::optional<VehicleAhead> before; !trip.run.ending();) {
        const Frame& frame = trip.frame();
        const bool is_close = before && frame.ahead && before->id == frame.ahead->id && frame.ahead->gap < 62;
        if (is_close && frame.time > noticed_at + 10 &&
            20 * (before->speed - frame.ahead->speed) > threshold + Key(frame.driver_road.piece).between(-0.2, 0.2))
            noticed_at = frame.time;
        before = frame.ahead;
        const bool brakes = Range{0.69, 1.2}.contains(frame.time - noticed_at);
        trip.hold(brakes ? Controls{.brake = 0.2}
                         : controls_for(frame.driver, std::min(0.3, 20 - frame.driver.speed), 0),
                  0.05);
    }
    CHECK(trip.run.ending() == Ending::stop);
    CHECK_THAT(variable_of(trip, "braking.threshold"), near(threshold, 0.25));
    CHECK(variable_of(trip, "braking.trials") == static_cast<double>(trip.all<Staged>().size()));
    CHECK_THAT(trip.all<Reacted>().front().reaction.time.value(), near(0.8, 1e-6));
}

TEST_CASE("A staircase goes on through an edit, unless its start is changed") {
    const auto scenario = [](const std::string& start) {
        return "start: {node: a, speed: 100 km/h}\nvisibility: 100\ncourses: {a: {path: [{straight: 100}]}}\n"
               "connections: {a.END: a.BEGIN}\nrules: [{leave: a, answer: {level: level > 7}}]\n"
               "staircases: {level: {down: 1, step: 1, start: " +
               start + "}}\n";
    };
    Trip trip(scenario("9"));
    trip.to_node(4).revise(scenario("9") + "variables: {first: 1}");
    trip.to_node(5);
    CHECK(variable_of(trip, "level.trials") == 4);
    CHECK(variable_of(trip, "level.threshold") == 7.5);
    trip.revise(scenario("20"));
    CHECK(variable_of(trip, "level.reversals") == 0);
    CHECK(variable_of(trip, "level.threshold") == 20);
}

TEST_CASE("A reaction is the first clear move of a pedal or the wheel") {
    const ReactionDetector detector(10, {.steering_wheel = 0.3, .throttle = 0.4}, 2);
    CHECK(!detector.add(10.5, {.steering_wheel = 0.35, .throttle = 0.25, .brake = 0.02}));
    CHECK(detector.add(10.5, {0.3, 0.4, 0.1}).value().by == Reaction::By::brake);
    CHECK(detector.add(10.5, {0.3, 0.1, 0}).value().by == Reaction::By::throttle);
    CHECK(detector.add(12, {0.15, 0.4, 0}).value().by == Reaction::By::wheel);
    CHECK(detector.add(10.75, {0.3, 0, 0}).value().time == 0.75);
    CHECK(!detector.add(12.1, {0.3, 0, 1}).value().time);
}

TEST_CASE("A piece has the values that held when it was fixed, and nothing in view changes") {
    Trip trip(varied_bends + R"(rules:
  - {pass: {node: between, s: 500}, set: {r: 250 * visits.between, sight: 100 * visits.between}}
  - {pass: {node: between, s: 1100}, set: {r: 77, sight: 77}}
)",
              {.drive = {.rate = 20}});
    promises::Watcher watcher(trip.frame(), false);
    for (const std::size_t round : {1U, 2U}) {
        trip.until([&] {
            watcher.look(trip.frame());
            return trip.run.route().size() == 2 * round && trip.frame().driver_road.s > 300;
        });
        const Piece& piece = *trip.frame().world.find(trip.frame().driver_road.piece)->piece;
        CHECK_THAT(radius_of(piece), near(250.0 * static_cast<double>(round), 1e-6));
        CHECK_THAT(1 / trip.frame().weather.fog, near(100.0 * static_cast<double>(round), 1e-6));
    }
    trip.to_node(5).until([&] { return trip.frame().driver_road.s > 300; });
    CHECK(trip.frame().weather.fog == 0);
    CHECK(watcher.violations() == std::vector<std::string>{});
}

TEST_CASE("A variable may take any value, and the bend stays a road") {
    const double radius = GENERATE(-5.0, 0.0, 3.0, 1e30);
    Trip trip(varied_bends, {.drive = {.rate = 20, .variables = {{"r", radius}}}, .duration = 100});
    trip.to_node(2);
    CHECK(radius_of(*trip.frame().world.find(trip.frame().driver_road.piece)->piece) > 5.25);
    CHECK(trip.to_end().run.ending());
}
