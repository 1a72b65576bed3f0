#include "service/bench/traffic_bench.hpp"
#include "tests/support/catch.hpp"
#include "traffic_gpu/vehicles/kernels/following.hpp"

namespace roadloom::traffic {

TEST_CASE("IDM is at rest at its equilibrium gap, which grows with the stopping distance") {
    const double gap = (2 + 20 * 1.2) / std::sqrt(1 - std::pow(20.0 / 30, 4));
    const FollowingState<double> now{
        .speed = 20, .desired = 30, .gap = gap, .leader_speed = 20, .max_acceleration = 1.5};
    CHECK_THAT(acceleration(now, {}, 0.01), near(0, 1e-6));
    CHECK(acceleration(now, {.stopping_distance = 54}, 0.01) < -1);
}

TEST_CASE("By McGregor's rule, speed is in proportion to the gap within the stopping distance") {
    const Following rule{FollowingModel::mcgregor, 40};
    FollowingState<double> now{.speed = 15, .desired = 30, .gap = 2 + 20, .leader_speed = 15, .max_acceleration = 2};
    CHECK_THAT(acceleration(now, rule, 0.01), near(0, 1e-9));
    now.speed = 15.2;
    CHECK_THAT(acceleration(now, rule, 0.01), near(-0.2 * 0.75 / 0.1, 1e-9));
    now.speed = 14.8;
    CHECK_THAT(acceleration(now, rule, 0.01), near(0.2 * 0.25 / 0.1, 1e-9));
}

TEST_CASE("No model runs into a leader that brakes fully, at any rate") {
    for (const FollowingModel model : {FollowingModel::idm, FollowingModel::mcgregor})
        for (const double dt : {0.1, 1.0 / 60}) {
            FollowingState<double> now{
                .speed = 36, .desired = 45, .gap = 25, .leader_speed = 36, .distance = 0.6, .max_acceleration = 2};
            double least = now.gap;
            for (int step = 0; step * dt < 30; ++step) {
                const double own = acceleration(now, {model, 10}, dt);
                const double its = step * dt < 15 ? 0 : std::max(-9.0, -now.leader_speed / dt);
                now.gap += (now.leader_speed - now.speed + (its - own) * dt / 2) * dt;
                now.speed += own * dt;
                now.leader_speed += its * dt;
                least = std::min(least, now.gap);
            }
            CHECK(least > 0.3);
            CHECK(now.speed < 0.01);
        }
}

TEST_CASE("A vehicle stops at its line without braking hard") {
    FollowingState<double> now{.speed = 25, .desired = 25, .stop = 300, .max_acceleration = 2};
    double hardest = 0;
    for (int step = 0; step < 1800; ++step) {
        const double chosen = acceleration(now, {}, 1.0 / 60);
        now.stop -= (now.speed + chosen / 120) / 60;
        now.speed += chosen / 60;
        hardest = std::min(hardest, chosen);
    }
    CHECK_THAT(now.stop, near(0, 0.05));
    CHECK(now.speed < 1e-9);
    CHECK(hardest > -3);
}

TEST_CASE("On a ring, flow rises with density to a lane's capacity, and then falls", "[long]") {
    const FlowPoint light = measure_flow(5);
    const FlowPoint full = measure_flow(32);
    const FlowPoint dense = measure_flow(70);
    CHECK_THAT(light.flow / light.density, near(112, 10)); // km/h
    CHECK(Range{1700, 2400}.contains(full.flow));
    CHECK(dense.flow < 0.85 * full.flow);
    CHECK(measure_flow(115).flow < 0.6 * dense.flow);
}

} // namespace roadloom::traffic
