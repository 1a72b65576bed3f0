#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"
#include "tests/traffic/whole_round.hpp"
#include "traffic_gpu/vehicles/lanes/lane_network.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

namespace roadloom::traffic {

TEST_CASE("Flat lanes follow the middle of the road's lanes, by arc length") {
    const World world = scenes::first_frame(scenes::hairpin).world;
    const Road& road = world.pieces->front().piece->road;
    LaneNetwork network;
    whole_round(network, world, {}, 1000);
    double length = 0;
    for (const FlatLane& lane : network.lanes()) {
        if (lane.is_turning_place)
            continue;
        length += lane.length;
        for (int step = 0; step < 20; ++step) {
            const double s = (step + 0.5) / 20 * lane.length;
            const Vec3 point = plan_point(lane, network.arrays().knots, s).place;
            const RoadCoordinates at =
                road.coordinates(point.plan(), road.line->closest(point.plan()), {0, road.length()});
            REQUIRE_THAT(std::abs(at.t), near(1.75, 0.02));
            REQUIRE_THAT(point.z, near(road.height(at.s, at.t), 0.02));
            REQUIRE_THAT(norm(plan_point(lane, network.arrays().knots, s + 0.1).place - point), near(0.1, 0.002));
        }
    }
    CHECK_THAT(length, near(2 * road.length(), 3));
}

TEST_CASE("As the driver moves, only a few lanes are sent, and the arrays do not grow") {
    const World world = scenes::first_frame("start: road\ncourses: {road: {path: [{straight: 100 km}]}}").world;
    LaneNetwork network;
    whole_round(network, world, {10000, 0}, 2000);
    const std::size_t first_size = network.lanes().size();
    for (int step = 1; step < 2000; ++step) {
        whole_round(network, world, {10000 + 10.0 * step, 0}, 2000);
        std::size_t sent = 0;
        for (const Span part : network.edits().lanes.parts)
            sent += part.count;
        REQUIRE(sent < first_size / 10);
    }
    CHECK(network.lanes().size() < first_size + 10);
}

TEST_CASE("At a crossroads with priority, the minor road and turns across yield") {
    const auto network =
        parse_network(
            "roadloom: 1\nstart: a\nareas: {a: {template: crossroads, control: {priority: [BOTTOM_1, TOP_1]}}}")
            .network;
    const LaneSet set = flatten(network->nodes[0].lanes(), true);
    const auto is_major = [&](const FlatLane& lane) { return std::abs(set.knots[lane.first_knot].tangent[1]) > 0.9; };
    int crossings = 0;
    for (const FlatLane& lane : set.lanes)
        for (const Zone& zone : std::span(set.zones).subspan(lane.first_zone, lane.zones)) {
            const FlatLane& foe = set.lanes[zone.foe];
            crossings += lane.turn == 0 && foe.turn == 0 && zone.kind == ZoneKind::crossing ? 1 : 0;
            CHECK(lane.line == 0);
            if (zone.kind != ZoneKind::fork)
                CHECK(zone.yields ==
                      (is_major(lane) != is_major(foe) ? is_major(foe) : lane.turn > 0 && foe.turn <= 0));
        }
    CHECK(crossings == 8);
}

} // namespace roadloom::traffic
