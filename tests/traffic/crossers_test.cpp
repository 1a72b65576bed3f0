#include "tests/promises/figures.hpp"
#include "tests/traffic/watched.hpp"

namespace roadloom {
namespace {

std::string road_with(const std::string& actor, const std::string& more = "", int speed = 70) {
    return fmt::format(R"(
visibility: 300
start: {{node: a, s: 20, speed: {0} km/h}}
courses: {{a: {{path: [{{straight: 1200}}], speed_limit: {0} km/h, actors: {{x: {{{1}}}}}}}}}
connections: {{a.END: a.BEGIN}}
{2}
)",
                       speed, actor, more);
}

/// Drives on at a steady speed, whatever happens.
std::vector<Event> heedless_drive(const std::string& scenario, double speed, promises::PeopleWatcher& watcher) {
    Drive drive(parse_network("roadloom: 1" + scenario).network);
    const Vec3 start = drive.frame().driver.position;
    for (int step = 1; speed * step / 60 < 1100; ++step) {
        drive.step({.position = {start.x + speed * step / 60, start.y, NAN}, .speed = speed}, {});
        watcher.look(drive.frame());
    }
    return drive.take_events();
}

template <typename What>
std::vector<std::pair<double, What>> timed(const std::vector<Event>& events) {
    std::vector<std::pair<double, What>> found;
    for (const Event& event : events)
        if (const auto* what = std::get_if<What>(&event.what))
            found.emplace_back(event.time, *what);
    return found;
}

} // namespace

TEST_CASE("One on foot sets off at its gap, and is in the way of a driver who does not brake") {
    const auto [actor, kind] =
        GENERATE(table<std::string, FigureKind>({{"type: pedestrian", FigureKind::person},
                                                 {"type: pedestrian, from: left", FigureKind::person},
                                                 {"type: pedestrian, speed: 9 km/h", FigureKind::person},
                                                 {"type: animal", FigureKind::deer},
                                                 {"type: animal, animal: cow, from: left", FigureKind::cow}}));
    const int speed = GENERATE(30, 120);
    CAPTURE(actor, speed);
    promises::PeopleWatcher watcher;
    const auto events = heedless_drive(road_with(actor + ", at: 800, gap: 2.5 s", "", speed), speed / 3.6, watcher);
    CHECK(watcher.violations() == std::vector<std::string>{});
    const auto staged = timed<Staged>(events);
    const auto hits = timed<Collision>(events);
    REQUIRE(staged.size() == 1);
    CHECK_THAT(staged[0].second.gap, near(2.5, 0.02));
    CHECK_THAT(staged[0].first, near((800 - 20 - car::length / 2) / (speed / 3.6) - 2.5, 0.02));
    REQUIRE(hits.size() == 1);
    CHECK(hits[0].second.figure == kind);
    CHECK(hits[0].second.id == staged[0].second.vehicle);
    CHECK_THAT(hits[0].first - staged[0].first, near(2.5, 0.08));
}

TEST_CASE("One that is early is out of the lane when the driver comes") {
    promises::PeopleWatcher watcher;
    const auto events = heedless_drive(road_with("type: animal, at: 800, gap: 4 s, early: 1.5 s"), 20, watcher);
    CHECK(timed<Staged>(events).size() == 1);
    CHECK(timed<Collision>(events).empty());
}

TEST_CASE("A rule sends one across the road") {
    const std::string rule = "rules: [{pass: {node: a, s: 300}, stage: x}]";
    promises::PeopleWatcher watcher;
    const auto place_of = [&](const std::string& actor, const std::string& rules) {
        const auto staged = timed<Staged>(heedless_drive(road_with("type: pedestrian" + actor, rules), 20, watcher));
        return staged.size() == 1 ? 20 + 20 * (staged[0].first + staged[0].second.gap) + car::length / 2 : -1;
    };
    SECTION("from its place, or from one beyond the view") {
        CHECK_THAT(place_of(", at: 700, waits: true", rule), near(700, 0.1));
        CHECK(watcher.violations().empty());
        watcher = {};
        CHECK_THAT(place_of("", rule), near(725, 10));
        CHECK(watcher.violations().empty());
    }
    SECTION("or not at all") {
        CHECK(place_of(", at: 700, waits: true", "") == -1);
        CHECK(place_of(", at: 700", "rules: [{pass: {node: a, s: 300}, release: x}]") == -1);
    }
    SECTION("at once, where it may appear") {
        CHECK_THAT(place_of(", appears: true", rule), near(300 + 3 * 20 + car::length / 2, 2));
        CHECK_THAT(watcher.violations().at(0), contains("figure appeared"));
    }
    SECTION("and is told where no place is left") {
        const auto missed = timed<StageMissed>(
            heedless_drive(road_with("type: animal", "rules: [{pass: {node: a, s: 1000}, stage: x}]"), 20, watcher));
        REQUIRE(missed.size() == 1);
        CHECK_THAT(missed[0].second.reason, contains("in view"));
    }
}

TEST_CASE("One on foot who cannot meet the driver is pointed out") {
    const auto warnings = [](const std::string& actor, const std::string& rules = "") {
        return parse_network("roadloom: 1" + road_with("type: pedestrian" + actor, rules)).warnings;
    };
    CHECK_THAT(warnings("").at(0).message, contains("x will never cross"));
    CHECK_THAT(warnings(", at: 500, waits: true").at(0).message, contains("x will never cross"));
    CHECK(warnings("", "rules: [{when: time > 5, stage: x}]").empty());
    CHECK_THAT(warnings(", at: 500, gap: 10 s").at(0).message, contains("across before the driver comes"));
    CHECK(warnings(", at: 500, gap: 10 s, speed: 1.2 m/s").empty());
    CHECK_THROWS_WITH(warnings(", at: 500, gap: 2 s, early: 5 s"), contains("less than 'gap'"));
}

TEST_CASE("In traffic, no vehicle touches one who crosses, and the automatic driver brakes for it") {
    const std::string actor = GENERATE("type: pedestrian", "type: pedestrian, from: left", "type: animal, from: left");
    CAPTURE(actor);
    Run run = run_of(road_with(actor + ", at: 800, gap: 4 s", "traffic: {density: 15, trucks: 20%}"),
                     {.drive = {.rate = 30}, .duration = 600});
    promises::PeopleWatcher people;
    std::vector<Event> events;
    watch(run, [&](const Frame& frame) {
        people.look(frame);
        events.insert(events.end(), run.events().begin(), run.events().end());
    });
    CHECK(people.violations() == std::vector<std::string>{});
    CHECK(timed<Staged>(events).size() >= 6);
    CHECK(timed<Collision>(events).empty());
    CHECK(timed<Reacted>(events).at(0).second.reaction.time.has_value());
}

TEST_CASE("Faults in an actor on foot are named") {
    const auto [actor, message] = GENERATE(table<std::string, std::string>(
        {{"type: pedestrian, vehicle: van", "'vehicle' does not go with an actor of type pedestrian"},
         {"type: pedestrian, speed: 50 km/h", "speed: must be at most"},
         {"type: animal, animal: dear", "did you mean 'deer'?"},
         {"type: animal, at: 100, appears: true", "only without 'at'"},
         {"type: animal, at: 1300", "lies past the end"}}));
    CHECK_THROWS_WITH(run_of(road_with(actor), {}), contains(message));
}

} // namespace roadloom
