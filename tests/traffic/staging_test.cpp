// Staged events. Gaps are taken from the frames, and not from what the events say.
#include "base/text.hpp"
#include "instantiation/scenery/scenery.hpp"
#include "tests/promises/wayward_driver.hpp"
#include "tests/traffic/performance.hpp"

using namespace roadloom;

namespace {

/// Traffic has the road to itself for a while before the first trial.
std::string trials_of(const std::string& actor, const std::string& cross_section, int speed, int density) {
    return fmt::format(R"(
visibility: 500
start: {{node: lead_in, s: 600, speed: {2} km/h}}
defaults: {{cross_section: {1}, speed_limit: {2} km/h, landscape: {{type: bare, width: 20}}}}
traffic: {{density: {3}, trucks: 0}}
courses:
  lead_in: {{path: [{{straight: 2000}}]}}
  trial: {{path: [{{straight: 2500}}], actors: {{one: {{{0}}}}}}}
connections: {{lead_in.END: trial.BEGIN, trial.END: trial.BEGIN}}
)",
                       actor, cross_section, speed, density);
}

std::string crossings_of(const std::string& actor, int speed, int density) {
    return fmt::format(R"(
visibility: 500
start: {{node: main, s: 20, speed: {1} km/h}}
defaults: {{speed_limit: {1} km/h, landscape: {{type: bare, width: 20}}}}
traffic: {{density: {2}, trucks: 0}}
courses: {{main: {{path: [{{straight: 2000}}]}}, side: {{path: [{{straight: 3000}}], speed_limit: 60 km/h}}}}
areas: {{junction: {{template: crossroads, control: {{priority: [BOTTOM_1, TOP_1]}}, actors: {{one: {{{0}}}}}}}}}
connections: {{main.END: junction.BOTTOM_1, junction.TOP_1: main.BEGIN, junction.LEFT_1: side.BEGIN, junction.RIGHT_1: side.BEGIN}}
)",
                       actor, speed, density);
}

} // namespace

TEST_CASE("A lead car brakes at its set gap, at any speed and in traffic, and comes again with its node") {
    const int speed = GENERATE(60, 95, 130);
    const auto [section, density, gap] =
        GENERATE(table<std::string, int, double>({{"RQ10.5", 0, 1}, {"RQ10.5", 10, 2}, {"RQ29.5", 12, 1.4}}));
    CAPTURE(speed, section, density);
    Performance drive(
        trials_of(fmt::format("type: lead, at: 1800, gap: {}, brake: 5, for: 1.5", gap), section, speed, density));
    for (std::size_t trial = 1; trial <= 2; ++trial) {
        drive.to_onset(trial);
        const Onset& onset = drive.onsets.back();
        REQUIRE(onset.frame.ahead);
        CHECK(onset.frame.ahead->id == onset.event.vehicle);
        CHECK_THAT(onset.frame.ahead->gap / onset.frame.driver.speed, near(gap, 0.05));
        CHECK_THAT(onset.time_gap(), near(gap, 0.05));
        CHECK_THAT(onset.frame.driver_road.s, near(1800, 5));
        CHECK(onset.frame.driver.speed * 3.6 > 0.95 * speed);
        drive.go_on(1.5);
        const VehicleState& after = *drive.run.frame().find_vehicle(onset.event.vehicle);
        CHECK_THAT(onset.actor().speed - after.speed, near(7.5, 0.05));
        CHECK(after.brakes);
    }
    CHECK(drive.onsets[0].event.piece != drive.onsets[1].event.piece);
    CHECK(drive.most_vehicles_seen > static_cast<std::size_t>(density / 2));
    CHECK(drive.collisions() == 0);
}

TEST_CASE("A lead car holds its gap to a human whose speed wanders, and is hit if they do nothing") {
    Performance drive(trials_of("type: lead, at: 1500, gap: 1.5, brake: 6, for: 4", "RQ29.5", 100, 0));
    while (drive.onsets.empty() && drive.run.frame().time < 300)
        drive.step(controls_for(drive.run.frame().driver, 0.4 * std::cos(drive.run.frame().time / 3), 0));
    REQUIRE(drive.onsets.size() == 1);
    CHECK_THAT(drive.onsets[0].time_gap(), near(1.5, 0.05));
    CHECK_THAT(drive.onsets[0].frame.driver_road.s, near(1500, 60));
    drive.go_on(5.1, drive.run.frame().controls);
    CHECK(drive.collisions() == 1);
    REQUIRE(drive.reactions.size() == 1);
    CHECK(!drive.reactions[0].reaction.time);
}

TEST_CASE("A car cuts in at its set gap") {
    const int speed = GENERATE(60, 95, 130);
    const int density = GENERATE(0, 12);
    CAPTURE(speed, density);
    Performance drive(trials_of("type: cut_in, at: 1800, gap: 0.7 s, over: 2 s", "RQ29.5", speed, density));
    drive.to_onset(1);
    const Onset& onset = drive.onsets[0];
    CHECK_THAT(onset.time_gap(), near(0.7, 0.05));
    CHECK_THAT(onset.actor().position.y - onset.frame.driver.position.y, near(3.75, 0.1));
    CHECK(onset.actor().indicator == -1);
    drive.go_on(2.3);
    const Frame& after = drive.run.frame();
    CHECK_THAT(after.find_vehicle(onset.event.vehicle)->position.y, near(after.driver.position.y, 0.1));
    CHECK(after.ahead.value().id == onset.event.vehicle);
}

TEST_CASE("A broken-down car stands at its place, and drives on after its time") {
    const int speed = GENERATE(60, 130);
    const auto [section, density] = GENERATE(table<std::string, int>({{"RQ10.5", 0}, {"RQ10.5", 10}, {"RQ29.5", 12}}));
    CAPTURE(speed, section, density);
    Performance drive(trials_of("type: broken_down, at: 1800, gap: 6 s, for: 30 s", section, speed, density));
    drive.to_onset(1);
    const Onset& onset = drive.onsets[0];
    CHECK_THAT(onset.time_gap(), near(6, 0.05));
    CHECK_THAT(onset.actor().position.x, near(3802, 3));
    drive.go_on(29);
    CHECK(drive.run.frame().find_vehicle(onset.event.vehicle)->speed == 0);
    drive.go_on(20);
    CHECK(drive.run.frame().driver.position.x > 3850);
    CHECK(drive.collisions() == 0);
}

TEST_CASE("An oncoming platoon meets the driver at its place, in order") {
    const int speed = GENERATE(60, 130);
    const int density = GENERATE(0, 10);
    CAPTURE(speed, density);
    Performance drive(trials_of("type: oncoming, at: 1500, count: 4, spacing: 2 s, speed: 72 km/h, vehicle: truck",
                                "RQ10.5", speed, density));
    drive.to_onset(1);
    std::map<std::uint32_t, double> passed_at; // the time at which each front passes the place
    while (drive.run.frame().time < drive.onsets[0].frame.time + 14) {
        drive.step();
        for (const VehicleState& vehicle : drive.run.frame().vehicles)
            if (vehicle.kind == VehicleKind::truck && vehicle.position.x - 5 <= 3500)
                passed_at.try_emplace(vehicle.id, drive.run.frame().time - drive.onsets[0].frame.time);
    }
    REQUIRE(passed_at.size() == 4);
    for (double due = 4; const auto& [id, time] : passed_at)
        CHECK_THAT(time, near(std::exchange(due, due + 2.5), 0.2));
    CHECK(drive.watcher.violations() == std::vector<std::string>{});
}

TEST_CASE("A car that ignores priority hits a driver who goes on, and misses one who brakes") {
    const int speed = GENERATE(60, 130);
    const int density = GENERATE(0, 5);
    const bool brakes = GENERATE(false, true);
    CAPTURE(speed, density, brakes);
    Performance drive(crossings_of("type: crossing, from: RIGHT_1, gap: 3 s", speed, density),
                      {.drive = {.rate = 30}, .turns = {"straight"}});
    drive.to_onset(1);
    const Onset& onset = drive.onsets[0];
    const double to_its_lane = onset.actor().position.x - onset.frame.driver.position.x - car::length / 2;
    CHECK_THAT(to_its_lane / onset.frame.driver.speed, near(3, 0.05));
    CHECK_THAT(onset.actor().speed * 3.6, near(50, 5));
    drive.go_on(0.5, onset.frame.controls);
    drive.go_on(4, brakes ? Controls{.brake = 0.8} : drive.cruising());
    CHECK(drive.collisions() == (brakes ? 0 : 1));
    if (brakes) {
        CHECK_THAT(drive.reactions.at(0).reaction.time.value(), near(0.5 + 1.0 / 30, 1e-6));
        CHECK(drive.run.drive().measure(Measure::reaction_time) == drive.reactions[0].reaction.time);
    }
    drive.go_on(10);
}

TEST_CASE("Rules command actors, and an event that cannot be is reported") {
    const std::string scenario = trials_of("type: lead, gap: 2", "RQ10.5", 80, 0);
    Performance called(scenario + "rules: [{pass: {node: trial, s: 2000}, stage: one}, {after: one, stop: true}]");
    called.to_onset(1);
    CHECK_THAT(called.onsets[0].frame.driver_road.s, near(2000, 3));
    called.go_on(5.1);
    CHECK(called.run.ending() == Ending::stop);

    Performance released(trials_of("type: lead, at: 2000", "RQ10.5", 80, 0) +
                         "rules: [{pass: {node: trial, s: 1900}, when: visits.trial == 1, release: one}]");
    released.to_onset(1);
    CHECK(released.run.route().size() == 3);

    Performance parallel(crossings_of("type: crossing, from: TOP_1", 80, 0), {.turns = {"straight"}});
    parallel.go_on(100);
    CHECK(parallel.onsets.empty());
    CHECK(parallel.missed.at(0).reason == "its way did not meet the driver's");
}

TEST_CASE("A release after an event leaves the next trial alone") {
    const std::string actor = GENERATE("type: lead, at: 2000, brake: 0.2, for: 0.5 s", "type: pedestrian, at: 2000");
    const std::string trigger = GENERATE("after: one", "pass: {node: trial, s: 2400}");
    Performance show(trials_of(actor, "RQ10.5", 80, 0) + "rules: [{" + trigger + ", release: one}]");
    show.to_onset(2);
    CHECK(show.run.route().size() == 3);
}

TEST_CASE("What lies past the end of a shortened course is left out, and an actor says so") {
    const std::string actor = GENERATE("broken_down", "pedestrian");
    Performance show(replaced(trials_of("type: " + actor + ", at: 2000", "RQ10.5", 80, 0), "[{straight: 2500}]",
                              "[{straight: size}], objects: [{type: barn, s: 1000, d: 5}]") +
                         "variables: {size: 2500}",
                     {.drive = {.rate = 30, .variables = {{"size", 600}}}});
    show.go_on(100);
    CHECK(show.onsets.empty());
    REQUIRE(show.missed.size() == 1);
    CHECK_THAT(show.missed[0].reason, contains("too short for its place"));
    const Frame& frame = show.run.frame();
    CHECK(Scenery(frame.world).objects_within(frame.driver.position.plan(), 500).empty());
}

TEST_CASE("Actors count in the hash, whatever the threads, and go on through edits", "[threads]") {
    const auto scenario = [](const std::string& variables, const std::string& brake) {
        return trials_of("type: lead, at: 1500, gap: wanted, brake: " + brake, "RQ29.5", 120, 12) + variables;
    };
    const auto hash_of = [&](unsigned threads, const std::string& brake) {
        Performance drive(scenario("variables: {wanted: 2}", brake),
                          {.drive = {.rate = 20, .traffic = {.threads = threads}}});
        drive.to_onset(1);
        drive.step();
        return drive.run.drive().hash();
    };
    CHECK(hash_of(1, "5") == hash_of(3, "5"));
    CHECK(hash_of(1, "5") != hash_of(1, "4"));

    Performance drive(scenario("variables: {wanted: 2}", "5"));
    drive.go_on(55);
    drive.run.edit(
        {.network = parse_network("roadloom: 1\n" + scenario("variables: {other: 9, wanted: 2}", "2")).network,
         .variables = {{"wanted", 1.2}}});
    for (const double brake : {5, 2}) { // the piece that was fixed keeps its actor
        drive.to_onset(drive.onsets.size() + 1);
        const Onset& onset = drive.onsets.back();
        CHECK_THAT(onset.time_gap(), near(1.2, 0.05));
        drive.go_on(1);
        CHECK_THAT(onset.actor().speed - drive.run.frame().find_vehicle(onset.event.vehicle)->speed, near(brake, 0.05));
    }
}

TEST_CASE("A node's density reaches the traffic that travels with the driver") {
    const auto [section, before, after] = GENERATE(
        table<std::string, int, int>({{"RQ29.5", 2, 14}, {"RQ29.5", 14, 2}, {"RQ10.5", 1, 12}, {"RQ10.5", 12, 1}}));
    CAPTURE(section, before, after);
    Run run = run_of(fmt::format(R"(
visibility: 600
start: {{node: one, s: 700, speed: 90 km/h}}
defaults: {{cross_section: {}, landscape: {{type: bare, width: 20}}}}
variables: {{later: {}}}
courses:
  one: {{path: [{{straight: 2 km}}], traffic: {{density: {}, trucks: 0}}}}
  two: {{path: [{{straight: 30 km}}], traffic: {{density: later, trucks: 0}}}}
connections: {{one.END: two.BEGIN}}
)",
                                 section, after, before),
                     {.drive = {.rate = 20}, .duration = 420});
    double sum = 0;
    double looks = 0;
    watch(run, [&](const Frame& frame) {
        if (frame.time < 300)
            return;
        ++looks;
        for (const VehicleState& vehicle : frame.vehicles)
            sum += std::cos(vehicle.heading) > 0 && norm(vehicle.position - frame.driver.position) < 600 ? 1 : 0;
    });
    CHECK_THAT(sum / looks / 1.2 / (section == "RQ29.5" ? 2 : 1), near(after, 1.5 + 0.2 * after));
}

TEST_CASE("An actor does not block its road for ever while the driver may yet turn off") {
    const std::string type = GENERATE("oncoming", "broken_down");
    const bool has_junction = GENERATE(false, true);
    Trip trip(fmt::format(R"(
visibility: 1500
start: {{node: first, speed: 30 km/h}}
defaults: {{cross_section: street, speed_limit: 30 km/h, landscape: {{type: bare, width: 20}}}}
courses:
  first: {{path: [{{straight: 1000}}, {{left: 180 deg, radius: 150}}, {{straight: 900}}]}}
  side: {{path: [{{straight: 100}}]}}
  second: {{path: [{{straight: 300}}], actors: {{other: {{type: {}, at: 200}}}}}}
areas: {{junction: {{template: {}}}}}
connections: {{first.END: junction.BOTTOM_1, junction.TOP_1: second.BEGIN{}}})",
                          type, has_junction ? "crossroads" : "transition",
                          has_junction ? ", junction.LEFT_1: side.BEGIN" : ""),
              {.drive = {.rate = 10}, .turns = {"straight"}, .duration = 220});
    promises::VehicleWatcher watcher = watch(trip.run);
    CHECK(watcher.longest_wait() > 160);
    CHECK((watcher.longest_wait() < 180) == has_junction);
}

TEST_CASE("Actors keep the promises to a driver who turns round, reverses and leaves the road") {
    const std::uint64_t seed = GENERATE(range(1U, 7U));
    CAPTURE(seed);
    Performance drive(R"(
visibility: 200
start: {node: main, s: 20, speed: 50 km/h}
defaults: {cross_section: RQ15.5, speed_limit: 70 km/h, landscape: {type: bare, width: 20}}
traffic: {density: 4}
courses:
  main: {path: [{straight: 700}], actors: {a: {type: lead, at: 400}, b: {type: oncoming, at: 600, count: 3}}}
  wide: {path: [{straight: 700}], actors: {c: {type: cut_in, at: 350}, d: {type: broken_down, at: 500, for: 5}}}
  side: {path: [{straight: 900}], cross_section: RQ10.5}
areas:
  junction: {template: crossroads, ports: {LEFT_1: RQ10.5, RIGHT_1: RQ10.5}, actors: {e: {type: crossing, from: LEFT_1}}}
connections: {main.END: junction.BOTTOM_1, junction.TOP_1: wide.BEGIN, wide.END: main.BEGIN,
              junction.LEFT_1: side.BEGIN, junction.RIGHT_1: side.BEGIN, side.END: side.BEGIN}
)",
                      {.drive = {.layout = {.seed = seed}, .rate = 20}});
    drive.go_on(15.0 * static_cast<double>(seed));
    promises::WaywardDriver driver(drive.run.drive().network(), seed);
    while (drive.run.frame().time < 400)
        drive.step(driver.controls(drive.run.frame()));
    CHECK(drive.watcher.violations() == std::vector<std::string>{});
}
