// Traffic in which somebody could be left standing for good.
#include "tests/support/roundabout_map.hpp"
#include "tests/traffic/watched.hpp"
#include "traffic_gpu/vehicles/lanes/lane_set.hpp"

#include <ranges>

namespace roadloom {
namespace {

/// Every arm brings more than the junction can take.
std::string overloaded(const std::string& control, const std::string& cross_section = "RQ10.5") {
    return fmt::format(R"(
visibility: 300
start: {{node: road, s: 20}}
defaults: {{cross_section: {}, speed_limit: 70 km/h, landscape: {{type: bare, width: 20}}}}
traffic: {{density: 16, trucks: 25%}}
courses: {{road: {{path: [{{straight: 900}}]}}}}
areas: {{junction: {{template: crossroads, control: {}}}}}
connections:
  road.END: junction.BOTTOM_1
  junction.TOP_1: road.BEGIN
  junction.LEFT_1: road.BEGIN
  junction.RIGHT_1: road.BEGIN
)",
                       cross_section, control);
}

RunOptions seeded(std::uint64_t seed, double duration) {
    return {.drive = {.layout = {.seed = seed}, .rate = 20}, .duration = duration};
}

bool is_amid_junction(const Frame& frame) {
    const Piece& piece = *frame.world.find(frame.driver_road.piece)->piece;
    return piece.area() != nullptr && distance(piece.centre, frame.driver.position.plan()) < 9;
}

} // namespace

TEST_CASE("An overloaded junction serves every arm", "[long]") {
    const std::uint64_t seed = GENERATE(1, 2, 3);
    const std::string control = GENERATE("right_before_left", "{priority: [LEFT_1, RIGHT_1]}");
    CAPTURE(seed, control);
    Run run = run_of(overloaded(control, "RQ7.5"), seeded(seed, 400));
    const promises::VehicleWatcher watcher = watch(run);
    CHECK(watcher.longest_wait() < 60);
    CHECK(watcher.drivers_longest_wait() < 45);
    CHECK(run.drive().measure(Measure::collisions) == 0);
}

TEST_CASE("A junction clears after the driver has parked in it", "[long]") {
    constexpr double parked_for = 40; // s
    const std::uint64_t seed = GENERATE(1, 2, 3, 4);
    const std::string control = GENERATE("right_before_left", "signals");
    CAPTURE(seed, control);
    Run run = run_of(overloaded(control), seeded(seed, 500));
    promises::VehicleWatcher watcher;
    const auto drive_until = [&](auto is_done, const std::optional<Controls>& controls) {
        for (; !is_done() && !run.ending(); run.step({controls}))
            watcher.look(run.frame());
    };
    drive_until([&] { return is_amid_junction(run.frame()); }, std::nullopt);
    const double parked_at = run.frame().time;
    const double odometer = run.frame().driver.odometer;
    drive_until([&] { return run.frame().time > parked_at + parked_for; }, Controls{.brake = 1});
    drive_until([&] { return run.frame().time > parked_at + 200; }, std::nullopt);
    REQUIRE_FALSE(run.ending());
    CHECK(watcher.violations() == std::vector<std::string>{});
    CHECK(watcher.longest_wait() < parked_for + 70);
    CHECK(run.frame().driver.odometer > odometer + 300);
}

TEST_CASE("The ring of a map's roundabout is found") {
    constexpr double radius = 10;
    const auto network = parse_network(xodr::roundabout(radius), "ring.xodr").network;
    const traffic::LaneSet set = traffic::flatten(network->nodes.front().lanes(), true);
    double length = 0;
    for (const traffic::FlatLane& lane : set.lanes)
        if (lane.is_on_ring()) {
            length += lane.length;
            CHECK(set.lanes[lane.next.items.at(static_cast<std::size_t>(+lane.ring_way))].is_on_ring());
        }
    CHECK(std::abs(length - 2 * pi * radius) < 0.1);
}

TEST_CASE("A roundabout never fills up", "[long]") {
    const double radius = GENERATE(8, 10, 20);
    const std::uint64_t seed = GENERATE(1, 3);
    CAPTURE(radius, seed);
    RunOptions options = seeded(seed, 400);
    options.drive.layout.visibility = 700;
    options.drive.traffic.vehicles = 100;
    Run run(parse_network(xodr::roundabout(radius), "ring.xodr").network, options);
    CHECK(watch(run).longest_wait() < 60);
    CHECK(run.drive().traffic_counts().left == 0);
}

TEST_CASE("A roundabout whose arms are all dead ends traps nobody", "[long]") {
    const std::string cross_section = GENERATE("RQ9.5", "RQ20");
    CAPTURE(cross_section);
    Run run = run_of(fmt::format(R"(
visibility: 900
start: {{node: road, s: 500}}
defaults: {{cross_section: {}, speed_limit: 50 km/h, landscape: {{type: bare, width: 20}}}}
traffic: {{density: 6}}
courses: {{road: {{path: [{{straight: 600}}]}}, arm: {{path: [{{straight: 600}}]}}}}
areas: {{ring: {{template: roundabout}}}}
connections: {{road.END: ring.BOTTOM_1, ring.TOP_1: arm.BEGIN, ring.LEFT_1: arm.BEGIN, ring.RIGHT_1: arm.BEGIN}})",
                                 cross_section),
                     seeded(1, 240));
    const auto is_ring = [](const LaidPiece& laid) { return laid.piece->area() != nullptr; };
    const Vec2 centre = std::ranges::find_if(*run.frame().world.pieces, is_ring)->piece->centre;
    std::map<std::uint32_t, double> driven_round; // m
    const auto look = [&](const Frame& frame) {
        for (const VehicleState& vehicle : frame.vehicles)
            if (distance(vehicle.position.plan(), centre) < 20)
                driven_round[vehicle.id] += vehicle.speed / run.drive().rate();
    };
    watch(run, look, Controls{.brake = 1});
    REQUIRE(driven_round.size() >= 8);
    CHECK(std::ranges::max(driven_round | std::views::values) < 500);
}

TEST_CASE("Nobody is found standing at the end of a side road that is too short to turn in", "[long]") {
    const std::uint64_t seed = GENERATE(1, 2, 3);
    CAPTURE(seed);
    Run run = run_of(R"(
visibility: 300
start: {node: road, s: 20}
defaults: {cross_section: street, speed_limit: 50 km/h, landscape: {type: bare, width: 20}}
traffic: {density: 15}
courses: {road: {path: [{straight: 900}]}, stub: {path: [{straight: 40}]}}
areas: {junction: {template: crossroads, control: signals}}
connections:
  road.END: junction.BOTTOM_1
  junction.TOP_1: road.BEGIN
  junction.LEFT_1: stub.BEGIN
  junction.RIGHT_1: stub.BEGIN)",
                     seeded(seed, 400));
    CHECK(watch(run).longest_wait() < 60); // one cycle of the lights
}

TEST_CASE("Two queues merge by turns where a lane ends", "[long]") {
    const std::uint64_t seed = GENERATE(1, 2);
    CAPTURE(seed);
    Run run = run_of(R"(
visibility: 400
start: {node: wide, s: 20}
defaults: {cross_section: street, speed_limit: 50 km/h, landscape: {type: bare, width: 20}}
traffic: {density: 20, trucks: 15%}
courses: {wide: {cross_section: RQ20, path: [{straight: 900}]}, street: {path: [{straight: 80}]}, arm: {path: [{straight: 2000}]}}
areas:
  closing: {template: transition, ports: {BOTTOM_1: RQ20, TOP_1: street}}
  junction: {template: crossroads, control: all_way_stop}
connections:
  wide.END: closing.BOTTOM_1
  closing.TOP_1: street.BEGIN
  street.END: junction.BOTTOM_1
  junction.TOP_1: arm.BEGIN
  junction.LEFT_1: arm.BEGIN
  junction.RIGHT_1: arm.BEGIN)",
                     seeded(seed, 400));
    CHECK(watch(run).longest_wait() < 60);
}

} // namespace roadloom
