// The expected values come from closed formulas, or from sums of tiny steps that share no code with the product.
#include "network/opendrive/read.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/opendrive_text.hpp"

namespace roadloom::xodr {
namespace {

Road only_road(const RoadText& road, const std::string& in_header = "") {
    return parse_map(file(road, in_header)).map->roads.at(0);
}

Road road_on(const std::string& curve, double length) {
    return only_road({.length = length, .plan = geometry(curve, length)});
}

void check_point(Vec3 found, Vec3 expected, double tolerance = 1e-6) {
    CHECK_THAT(found.x, near(expected.x, tolerance));
    CHECK_THAT(found.y, near(expected.y, tolerance));
    CHECK_THAT(found.z, near(expected.z, tolerance));
}

/// The arc length of y = c x^2 from its vertex.
double parabola_length(double c, double x) {
    return x / 2 * std::hypot(1.0, 2 * c * x) + std::asinh(2 * c * x) / (4 * c);
}

} // namespace

TEST_CASE("Degenerate spirals and arcs are arcs and lines") {
    check_point(road_on(R"(<arc curvature="0"/>)", 100).point(70, 1), {70, 1, 0});
    check_point(road_on(R"(<spiral curvStart="0" curvEnd="0"/>)", 100).point(70, 1), {70, 1, 0});
    check_point(road_on(R"(<spiral curvStart="0.02" curvEnd="0.02"/>)", 100).point(70, 0),
                {50 * std::sin(1.4), 50 - 50 * std::cos(1.4), 0});
}

TEST_CASE("A spiral through zero curvature follows its integral") {
    Vec3 sum;
    for (int step = 0; step < 80000; ++step) {
        const double s = (step + 0.5) * 1e-3;
        const double heading = -0.02 * s + 0.0007 * s * s / 2;
        sum = sum + Vec3{1e-3 * std::cos(heading), 1e-3 * std::sin(heading), 0};
    }
    check_point(road_on(R"(<spiral curvStart="-0.02" curvEnd="0.05"/>)", 100).point(80, 0), sum);
}

TEST_CASE("Every kind of cubic is measured by its true arc length") {
    const double length = parabola_length(0.01, 100);
    const auto parametric = [](double end, const char* range) {
        return fmt::format(R"(<paramPoly3 aU="0" bU="{}" cU="0" dU="0" aV="0" bV="0" cV="{}" dV="0" pRange="{}"/>)",
                           100 / end, 100 / (end * end), range);
    };
    for (const std::string& curve : {std::string(R"(<poly3 a="0" b="0" c="0.01" d="0"/>)"), parametric(1, "normalized"),
                                     parametric(length, "arcLength")}) {
        CAPTURE(curve);
        const Road road = road_on(curve, length);
        for (const double x : {0.0, 13.0, 50.0, 87.0, 100.0}) {
            check_point(road.point(parabola_length(0.01, x), 0), {x, 0.01 * x * x, 0}, 1e-4);
            CHECK_THAT(road.line->at(parabola_length(0.01, x)).heading, near(std::atan(0.02 * x), 1e-6));
        }
    }
}

TEST_CASE("The header's offset turns and shifts a map, and millions lose no precision") {
    const Road road = only_road({.plan = geometry("<line/>", 100, 0, 10, 20)},
                                fmt::format(R"(<offset x="690000" y="5330000" z="480" hdg="{}"/>)", pi / 2));
    check_point(road.point(30.0001, -1.5), {690000 - 18.5, 5330000 + 40.0001, 480}, 1e-7);
}

TEST_CASE("A lane offset is zero until its first record, and shifts no signs or objects") {
    const auto map =
        parse_map(
            file(RoadText{.lanes = R"(<laneOffset s="40" a="1" b="0.01" c="0" d="0"/>)" + section(lane(1), lane(-1)),
                          .more = R"(<signals><signal id="5" s="60" t="-5" type="274"/></signals>)"
                                  R"(<objects><object id="6" s="60" t="7" type="tree"/></objects>)"}))
            .map;
    CHECK_THAT(map->roads[0].lane(39, -1)->t.middle(), near(-1.5, 1e-9));
    CHECK_THAT(map->roads[0].lane(60, -1)->t.middle(), near(-0.3, 1e-9));
    CHECK(map->facts[0].signals.at(0).t == -5);
    CHECK(map->facts[0].objects.at(0).t == 7);
}

TEST_CASE("Lanes may be given by their borders, and their ids may have gaps") {
    const auto bordered = [](int id, double a, double b) {
        return fmt::format(R"(<lane id="{}" type="driving"><border sOffset="0" a="{}" b="{}" c="0" d="0"/></lane>)", id,
                           a, b);
    };
    const Road road = only_road({.lanes = section(bordered(1, 3, 0), bordered(-1, -3, -0.01) + bordered(-4, -7, 0))});
    CHECK(road.lane(50, 1)->t == Range{0, 3});
    CHECK_THAT(road.lane(50, -1)->t.size(), near(3.5, 1e-9));
    CHECK_THAT(road.lane(50, -4)->t.middle(), near(-5.25, 1e-9));
    CHECK_FALSE(road.lane(50, -2));
}

TEST_CASE("A shape lifts the surface, and changes linearly between its cuts") {
    const Road road = only_road({.more = R"(<lateralProfile>
        <shape s="0" t="-3" a="0" b="0.1" c="0" d="0"/><shape s="0" t="0" a="0.3" b="0" c="-0.02" d="0"/>
        <shape s="100" t="-3" a="0.1" b="0" c="0" d="0"/></lateralProfile>)"});
    CHECK_THAT(road.point(0, -1).z, near(0.2, 1e-9));
    CHECK_THAT(road.point(25, 2).z, near(0.75 * 0.22 + 0.25 * 0.1, 1e-9));
}

TEST_CASE("t runs along the banked surface, and a lane's height lies on top") {
    const Road road = only_road(
        {.lanes = section(lane(1) + lane(2, "sidewalk", 2, R"(<height sOffset="0" inner="0.1" outer="0.2"/>)"), ""),
         .more = R"(<lateralProfile><superelevation s="0" a="0.3" b="0" c="0" d="0"/></lateralProfile>)"});
    check_point(road.point(10, 2), {10, 2 * std::cos(0.3), 2 * std::sin(0.3)});
    CHECK_THAT(road.point(10, 4).z, near(4 * std::sin(0.3) + 0.15, 1e-9));
}

TEST_CASE("Speeds come from the lane, then the road's type, in any unit") {
    const Road road =
        only_road({.lanes = section(lane(1), lane(-1, "driving", 3, R"(<speed sOffset="50" max="25" unit="mph"/>)")),
                   .more = R"(<type s="0" type="rural"><speed max="72" unit="km/h"/></type>)",
                   .attributes = R"(rule="LHT")"});
    CHECK_THAT(road.speed_limit_in(*road.lane(10, -1)->lane, 10), near(20, 1e-9));
    CHECK_THAT(road.speed_limit_in(*road.lane(60, -1)->lane, 60), near(11.176, 1e-9));
    CHECK(road.runs_with_s(1));
}

TEST_CASE("A speed holds for its own lane and stretch only") {
    const auto km_h = [](const Road& road, double s, int id) {
        return std::lround(3.6 * road.speed_limit_in(*road.lane(s, id)->lane, s));
    };
    const std::string thirty = R"(<speed sOffset="0" max="30" unit="km/h"/>)";
    const Road one_slow = only_road({.lanes = section(lane(1), lane(-1, "driving", 3, thirty) + lane(-2))});
    CHECK((km_h(one_slow, 10, -1) == 30 && km_h(one_slow, 10, -2) == 80));
    CHECK(std::lround(3.6 * only_road({.lanes = section("", lane(-1, "driving", 3, thirty))}).speed_limit) == 30);
    const Road late = only_road({.more = R"(<type s="50" type="motorway"/>)"});
    CHECK((km_h(late, 10, -1) == 80 && km_h(late, 60, -1) == 130));
    const Road ended = only_road({.more = R"(<type s="0" type="lowSpeed"/><type s="50" type="unknown"/>)"});
    CHECK((km_h(ended, 10, -1) == 30 && km_h(ended, 60, -1) == 80));
}

TEST_CASE("A section for one side carries on only those marks of the other that have not ended") {
    const auto marks_after = [](const std::string& marks) {
        return only_road({.lanes = section(lane(1, "driving", 3, marks), lane(-1)) +
                                   R"(<laneSection s="50" singleSide="true"><right>)" + lane(-1) +
                                   "</right></laneSection>"})
            .lane(60, 1)
            ->lane->marks.size();
    };
    CHECK(marks_after(R"(<roadMark sOffset="0" type="broken"/><roadMark sOffset="20" type="solid"/>)") == 1);
    CHECK(marks_after(R"(<roadMark sOffset="0" type="solid"/><roadMark sOffset="20" type="none"/>)") == 0);
}

TEST_CASE("Height and the place before pick the road at a bridge") {
    const auto map = load_map(ROADLOOM_SOURCE_DIR "/data/maps/village.xodr").map;
    const auto road_of = [&](std::optional<LanePlace> place) { return map->roads[place.value().road].id; };
    CHECK(road_of(map->locator.locate(map->roads, {121, 1}, 0.2)) == "2");
    CHECK(road_of(map->locator.locate(map->roads, {121, 1}, 6.2)) == "3");
    const LanePlace on_bridge = *map->locator.locate(map->roads, {121, 9}, 6);
    CHECK(road_of(map->locator.follow(map->roads, {121, 1}, 6, on_bridge)) == "3");
    CHECK(map->facts[*map->find_road("3")].bridges.size() == 1);
}

TEST_CASE("Points on a tight, banked, climbing spiral are found again") {
    const auto map =
        parse_map(
            file(RoadText{
                .length = 40,
                .plan = geometry(R"(<spiral curvStart="0" curvEnd="0.2"/>)", 40),
                .more = R"(<elevationProfile><elevation s="0" a="0" b="0.1" c="0" d="0"/></elevationProfile>)"
                        R"(<lateralProfile><superelevation s="0" a="0" b="-0.005" c="0" d="0"/></lateralProfile>)"}))
            .map;
    for (int i = 0; i <= 400; ++i) {
        const double s = 0.1 * i;
        const double t = 2.9 * std::sin(i);
        const Vec3 point = map->roads[0].point(s, t);
        const LanePlace found = map->locator.locate(map->roads, point.plan(), point.z).value();
        REQUIRE_THAT(found.s, near(s, 1e-4));
        REQUIRE_THAT(found.t, near(t, 1e-4));
    }
}

} // namespace roadloom::xodr
