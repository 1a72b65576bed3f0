// Road to world, world to road, lanes ahead, and the ground.
#include "instantiation/ground/ground.hpp"
#include "instantiation/lanes/lanes_ahead.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"

using namespace roadloom;

namespace {

const std::string by_hand = R"(
start: road
courses:
  road:
    path: [{straight: 2000}]
    cross_section: street
    elevation: [[0, 0], [500, 10]]
    landscape:
      type: bare
      height_curves:
        - {s: 0, a1: 1, f1: 0.05, a2: 20, f2: 0.008, offset: 4, smoothing: 80}
        - {s: 2000, a1: 3, f1: 0.05, a2: 10, f2: 0.008, offset: 8, smoothing: 80}
)";

} // namespace

TEST_CASE("The ground beside a road is the edge's height plus the height curve") {
    const World world = scenes::first_frame(by_hand, 2000).world;
    Ground ground(world);
    const double edge = world.pieces->front().piece->half_width();
    for (const double d : {0.0, 1.0, 30.0, 80.0, 250.0, 399.0}) {
        const double u = std::min(d / 80, 1.0);
        const double z = 10 + (3 * u * u - 2 * u * u * u) * (2 * std::sin(0.05 * d) + 15 * std::sin(0.008 * d) + 6);
        CHECK_THAT(ground.at(Vec2{1000, edge + d}).z, near(z, 1e-6));
        CHECK_THAT(ground.at(Vec2{1000, -edge - d}).z, near(z, 1e-6));
    }
    CHECK_THAT(ground.at(Vec2{1000, edge + 601}).z, near(10, 1));
    CHECK(ground.at(Vec2{1000, 1}).cover.surface == Surface::asphalt);
    CHECK(ground.at(Vec2{1000, edge - 0.5}).cover.surface == Surface::pavement);
    CHECK(ground.at(Vec2{1000, 50}).cover.surface == Surface::grass);
}

TEST_CASE("Every lane point is asphalt, and leads back to itself through its road position") {
    const std::string scene =
        GENERATE(as<std::string>(), scenes::hairpin, scenes::bridge, scenes::junction("crossroads"),
                 scenes::junction("roundabout"), scenes::junction("t_junction"));
    const World world = scenes::first_frame(scenes::rough_land + scene).world;
    Ground ground(world);
    const std::vector<Vec3> points = scenes::lane_points(world, 1.7);
    REQUIRE(points.size() > 300);
    double worst = 0;
    for (const Vec3 point : points) {
        const std::optional<NearestRoad> found = ground.nearest_road(point.plan(), point.z);
        REQUIRE((found && found->lane != 0 && ground.at(point).cover.surface == Surface::asphalt));
        const RoadPosition& at = found->position;
        worst = std::max({worst, norm(road_point(*world.find(at.piece)->piece, at.road, at.s, at.t).position - point),
                          std::abs(at.h), std::abs(ground.at(point).z - point.z)});
    }
    CHECK(worst < 1e-4);
}

TEST_CASE("The ground is found the least number short of an axis") {
    Ground ground(scenes::first_frame(by_hand, 2000).world);
    const double level = ground.at({100, 0, 0}).z;
    for (int power = 0; power < 12; ++power)
        CHECK_THAT(ground.at({100, -std::ldexp(std::numeric_limits<double>::denorm_min(), power), 0}).z,
                   near(level, 1e-9));
}

TEST_CASE("At a bridge the query's own height picks the surface") {
    Ground ground(scenes::first_frame(scenes::bridge).world);
    CHECK_THAT(ground.at(Vec2{240, 0}).z, near(0, 1e-9));
    CHECK_THAT(ground.at(Vec3{240, 0, 1}).z, near(0, 1e-9));
    CHECK_THAT(ground.at(Vec3{240, 0, 8}).z, near(9, 1e-9));
    CHECK_THAT(ground.nearest_road({240, 0}, 1)->position.s, near(240, 1e-6));
    CHECK_THAT(ground.nearest_road({240, 0}, 8)->position.s, near(300 + 90 * pi + 60, 1e-6));
}

TEST_CASE("The ground does not hang on the order of the questions") {
    const World world = scenes::first_frame(scenes::rough_land + scenes::hairpin).world;
    Ground used(world);
    for (int index = 0; index < 200; ++index) {
        const Vec2 point{Key(1).with(index).between(-300, 900), Key(2).with(index).between(-600, 600)};
        REQUIRE(used.at(point).z == Ground(world).at(point).z);
    }
}

TEST_CASE("The lanes ahead run end to end across pieces, as far as a dead end") {
    const World world = scenes::first_frame(scenes::junction(GENERATE("crossroads", "roundabout"))).world;
    const auto left = [](const LaidPiece& area, std::size_t, std::span<const std::size_t> exits) {
        return *std::ranges::find(exits, "LEFT_1",
                                  [&](std::size_t port) { return area.piece->node().ports[port].name; });
    };
    const LanesAhead some = lanes_ahead(world, {1, 0, -1, 280}, 200, left);
    double length = 0;
    Vec3 end{280, -1.75, some.legs.front().point(280).position.z};
    for (const LaneLeg& leg : some.legs) {
        CHECK(norm(leg.point(leg.from.s).position - end) < 1e-3);
        end = leg.point(leg.to_s).position;
        length += leg.length();
    }
    CHECK_THAT(length, near(200, 1e-9));
    CHECK(some.legs.back().piece->node().name == "onward");
    CHECK_FALSE(some.dead_end);
    CHECK(lanes_ahead(world, {1, 0, -1, 280}, 1000, left).dead_end);
}
