// Work that is spread over steps, or spared.
#include "tests/traffic/watched.hpp"
#include "traffic_gpu/upkeep/rounds.hpp"
#include "traffic_gpu/vehicles/kernels/poses.hpp"
#include "traffic_gpu/vehicles/lanes/lane_cache.hpp"

namespace roadloom {
namespace {

using traffic::Job;

Job count_up(int& done, int items) {
    for (int item = 0; item < items; ++item) {
        ++done;
        co_yield 10;
    }
}

Job count_twice(int& done) {
    co_yield count_up(done, 4);
    co_yield count_up(done, 4);
}

} // namespace

TEST_CASE("A job pauses where its budget is spent, and an overdraft is taken from the next step") {
    int done = 0;
    Job job = count_twice(done);
    traffic::Budget budget(25);
    std::vector<int> progress;
    while (!job.is_done()) {
        budget.refill(1);
        budget.spend_on(job);
        progress.push_back(done);
    }
    CHECK(progress == std::vector{3, 5, 8, 8});
}

TEST_CASE("A round is spread over steps, and ends before the driver could see what it has yet to do") {
    const double stride = GENERATE(0.2, 1.0, 20.0); // m in a step
    constexpr int items = 100000;
    int done = 0;
    traffic::Rounds rounds(1000, 10);
    Frame frame;
    frame.world.pieces = std::make_shared<const std::vector<LaidPiece>>();
    for (; done < items; ++frame.step) {
        frame.time += 1.0 / 60;
        frame.driver.position.x += stride;
        rounds.step(frame, [&](const traffic::RoundView&) { return count_up(done, items); });
    }
    CHECK(frame.step > 2);
    CHECK(frame.driver.position.x < 100);
}

TEST_CASE("A map's lanes are compiled once, for all its pieces and across edits") {
    const std::string scenario = R"(roadloom: 1
visibility: 300
start: {node: street, speed: 50 km/h}
traffic: {density: 5}
defaults: {cross_section: street, speed_limit: 50 km/h}
maps: {village: )" ROADLOOM_SOURCE_DIR R"(/data/maps/village.xodr}
connections: {street.END: village.1_BEGIN, village.2_END: street.BEGIN}
courses: {street: {path: [{straight: )";
    const auto first = parse_network(scenario + "300}]}}").network;
    const RunOptions options{.drive = {.rate = 10}, .duration = 240};
    Run run(first, options);
    run.edit({parse_network(scenario + "400}]}}", "scenario.yaml", {}, first.get()).network});
    watch(run);
    CHECK(std::ranges::count(run.route(), "village") >= 2);
    CHECK(options.drive.traffic.lane_cache->compiled() == 1);
}

TEST_CASE("A far vehicle's pose is carried on along a straight, and never into a bend") {
    constexpr double straight = 100; // m, before a bend of 20 m
    const double radius = GENERATE(8.0, 60.0);
    std::vector<traffic::Knot> knots;
    for (int metre = 0; metre <= 120; metre += 2) {
        const Vec2 along = direction(std::max(metre - straight, 0.0) / radius);
        knots.push_back({{static_cast<float>(std::min<double>(metre, straight) + radius * along.y),
                          static_cast<float>(radius * (1 - along.x)), 0},
                         {static_cast<float>(along.x), static_cast<float>(along.y), 0}});
    }
    const traffic::FlatLane lane{.length = 120, .pieces = 60};
    const traffic::LaneArrays arrays{&lane, knots.data()};
    const traffic::Vehicle vehicle{.id = 1, .lane = 0, .length = 4.5F};
    const std::array<double, 3> eye{-1000, 0, 0};
    traffic::KeptPose kept;
    int renewals_on_straight = 0;
    for (int step = 25; step < 600; ++step) {
        const float s = 0.2F * static_cast<float>(step);
        const traffic::LanePoint<float> exact = traffic::body_pose(arrays, vehicle, s, eye);
        if (!kept.holds_for(vehicle, s, eye)) {
            kept.renew(arrays, vehicle, s, exact, eye);
            renewals_on_straight += s < 90 ? 1 : 0;
        }
        const traffic::LanePoint<float> shown = kept.moved_to(s, eye);
        REQUIRE(std::hypot(shown.place[0] - exact.place[0], shown.place[1] - exact.place[1]) < 0.01);
        REQUIRE(std::abs(shown.tangent[1] - exact.tangent[1]) < 0.005);
    }
    CHECK(renewals_on_straight < 50);
    CHECK_FALSE(kept.holds_for(vehicle, kept.s, kept.place));
}

} // namespace roadloom
