// Long drives in which nothing may go wrong.
#include "base/text_file.hpp"
#include "tests/promises/figures.hpp"
#include "tests/promises/random_network.hpp"
#include "tests/promises/wayward_driver.hpp"
#include "tests/traffic/watched.hpp"

namespace roadloom {
namespace {

const std::filesystem::path shared_folder = ROADLOOM_SOURCE_DIR "/../shared";

void check_flowing(Run& run, double longest_wait) {
    CHECK(watch(run).longest_wait() < longest_wait);
    CHECK(run.ending() == Ending::duration);
    CHECK(run.drive().measure(Measure::collisions) == 0);
    CHECK(run.frame().driver.odometer > 1.5 * run.frame().time);
}

} // namespace

TEST_CASE("Every kind of junction keeps flowing, on either side of the road", "[long]") {
    const std::string junction =
        GENERATE("roundabout", "crossroads, control: right_before_left", "crossroads, control: all_way_stop",
                 "crossroads, control: signals", "crossroads, control: {priority: [LEFT_1, RIGHT_1]}");
    const auto [side, section] = GENERATE(table<std::string, std::string>({{"right", "street"}, {"left", "RQ20"}}));
    CAPTURE(junction, side);
    Run run = run_of("drive_on: " + side + "\ntraffic: {density: 8, trucks: 15%}" +
                         endless_town("template: " + junction, section),
                     {.drive = {.rate = 30}, .duration = 600});
    check_flowing(run, 150);
}

TEST_CASE("Lanes that end are merged from") {
    Run run = run_of(R"(
visibility: 600
start: {node: wide, s: 100}
traffic: {density: 12, trucks: 15%}
courses: {wide: {cross_section: RQ20, path: [{straight: 900}]}, narrow: {path: [{straight: 600}]}}
areas:
  closing: {template: transition, ports: {BOTTOM_1: RQ20, TOP_1: RQ10.5}}
  opening: {template: transition, ports: {BOTTOM_1: RQ10.5, TOP_1: RQ20}}
connections: {wide.END: closing.BOTTOM_1, closing.TOP_1: narrow.BEGIN, narrow.END: opening.BOTTOM_1, opening.TOP_1: wide.BEGIN})",
                     {.drive = {.rate = 30}, .duration = 900});
    check_flowing(run, 60);
}

TEST_CASE("Random networks in traffic keep the promises for a wayward driver", "[long]") {
    for (std::uint64_t seed = 2; seed <= 29; ++seed) {
        CAPTURE(seed);
        const auto network =
            parse_network(promises::random_network(seed) + "\ntraffic: {density: 12, trucks: 15%}\n").network;
        Drive drive(network, {.rate = 20});
        promises::WaywardDriver driver(*network, seed);
        promises::VehicleWatcher watcher;
        while (drive.frame().time < 200 && drive.frame().step * drive.frame().world.pieces->size() < 200000) {
            watcher.look(drive.frame());
            drive.step(driver.controls(drive.frame()));
        }
        CHECK(watcher.violations() == std::vector<std::string>{});
    }
}

TEST_CASE("An hour on the shared motorway", "[long]") {
    if (!exists(shared_folder))
        SKIP_TEST("there is no folder ../shared");
    Run run(load_network(shared_folder / "scenarios/motorway.yaml").network,
            {.turns = {100, "straight"}, .duration = 3600});
    check_flowing(run, 60);
}

TEST_CASE("An hour round the shared city block", "[long]") {
    if (!exists(shared_folder))
        SKIP_TEST("there is no folder ../shared");
    Run run(
        parse_network(read_bytes(shared_folder / "scenarios/city-block.yaml") + "\ntraffic: {density: 25}\n").network,
        {.duration = 3600});
    check_flowing(run, 90);
    CHECK(run.drive().traffic_counts().left == 0);
}

TEST_CASE("An hour among people round the shared city block, and in Town03", "[long]") {
    if (!exists(shared_folder))
        SKIP_TEST("there is no folder ../shared");
    const std::string place = GENERATE(
        read_bytes(shared_folder / "scenarios/city-block.yaml"),
        fmt::format("roadloom: 1\nstart: m\nvisibility: 300\nmaps: {{m: {{file: '{}', landscape: inhabited}}}}",
                    (shared_folder / "opendrive/Town03.xodr").string()));
    Run run(parse_network(place + "\ntraffic: {density: 8}\ncrowds: {pedestrians: 40}\n").network,
            {.drive = {.rate = 10}, .duration = 3600});
    promises::PeopleWatcher people;
    watch(run, [&](const Frame& frame) { people.look(frame); });
    CHECK(people.violations() == std::vector<std::string>{});
    CHECK(run.frame().figures().size() > 80);
    CHECK(run.frame().driver.odometer > 10'000);
}

TEST_CASE("An hour in Town03 with 150 vehicles", "[long]") {
    if (!exists(shared_folder))
        SKIP_TEST("there is no folder ../shared");
    Run run(load_network(shared_folder / "opendrive/Town03.xodr").network,
            {.drive = {.traffic = {.vehicles = 150}}, .duration = 3600});
    check_flowing(run, 180);
    CHECK(run.drive().traffic_counts().entered == 150);
    CHECK(run.drive().traffic_counts().left == 0);
}

} // namespace roadloom
