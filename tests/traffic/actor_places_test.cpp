// Actors on maps and in areas. Places and gaps are taken from the frames.
#include "tests/traffic/performance.hpp"

using namespace roadloom;

namespace {

const std::string village_file = ROADLOOM_SOURCE_DIR "/data/maps/village.xodr";

/// The driver comes along road 1, heading east, to the junction. Road 2 lies straight on, and road 3 is a ring.
std::string village_with(const std::string& actor, int density = 0) {
    return fmt::format(R"(
visibility: 200
start: {{node: lead_in, speed: 50 km/h}}
defaults: {{cross_section: street, speed_limit: 50 km/h, landscape: {{type: bare, width: 20}}}}
traffic: {{density: {}, trucks: 0}}
courses:
  lead_in: {{path: [{{straight: 1800}}]}}
  lead_out: {{path: [{{straight: 1500}}]}}
maps:
  village: {{file: "{}", actors: {{one: {{{}}}}}}}
connections: {{lead_in.END: village.1_BEGIN, village.2_END: lead_out.BEGIN, lead_out.END: lead_in.BEGIN}}
)",
                       density, village_file, actor);
}

std::string area_with(const std::string& area, const std::string& actor, const std::string& cross_section = "street") {
    return fmt::format(R"(
visibility: 200
start: {{node: road, speed: 50 km/h}}
defaults: {{cross_section: {}, speed_limit: 50 km/h, landscape: {{type: bare, width: 20}}}}
courses: {{road: {{path: [{{straight: 1800}}]}}}}
areas: {{place: {{{}, actors: {{one: {{{}}}}}}}}}
connections: {{road.END: place.BOTTOM_1, place.TOP_1: road.BEGIN}}
)",
                       cross_section, area, actor);
}

RunOptions going(const std::string& turn) {
    RunOptions options{.drive = {.rate = 30}};
    options.turns = {turn};
    return options;
}

const Piece& piece_of(const Onset& onset) {
    return *onset.frame.world.find(onset.event.piece)->piece;
}

/// m from the driver's front to a place, along their heading.
double ahead_of(const Onset& onset, Vec3 place) {
    return dot(direction(onset.frame.driver.heading), (place - onset.frame.driver.position).plan()) - car::length / 2;
}

Vec3 on_road(const Onset& onset, const std::string& id, double s) {
    return road_point(piece_of(onset), *piece_of(onset).map()->find_road(id), s, 0).position;
}

const std::string major_road = "template: crossroads, control: {priority: [BOTTOM_1, TOP_1]}";

} // namespace

TEST_CASE("A lead car brakes at its place on a map's road, also beyond a junction") {
    const auto [road, at] = GENERATE(table<std::string, double>({{"1", 100}, {"2", 190}}));
    const int density = GENERATE(0, 8);
    CAPTURE(road, density);
    Performance drive(
        village_with(fmt::format("type: lead, road: {}, at: {}, gap: 1.5 s, tolerance: 0.1 s", road, at), density),
        going("2"));
    drive.to_onset(1);
    const Onset& onset = drive.onsets.front();
    CHECK(piece_of(onset).road_id(onset.frame.driver_road.road) == road);
    CHECK(Range{-30, 0.5}.contains(ahead_of(onset, on_road(onset, road, at))));
    CHECK_THAT(onset.time_gap(), near(1.5, 0.12));
}

TEST_CASE("A vehicle stands at its place on a map's road") {
    Performance drive(village_with("type: broken_down, road: 2, at: 150"), going("2"));
    drive.to_onset(1);
    const Onset& onset = drive.onsets.front();
    CHECK(onset.actor().speed < 0.1);
    CHECK_THAT(ahead_of(onset, onset.actor().position) - build_of(VehicleKind::saloon).length / 2,
               near(ahead_of(onset, on_road(onset, "2", 150)), 1));
}

TEST_CASE("A vehicle that stands in or just beyond a junction holds nobody up for good") {
    const std::string scenario =
        GENERATE(village_with("type: broken_down, road: 12, at: 5"), village_with("type: broken_down, road: 2, at: 3"),
                 area_with(major_road, "type: broken_down, at: 15"));
    CAPTURE(scenario);
    Performance drive(scenario, going("straight"));
    drive.to_onset(1);
    CHECK_THAT(drive.onsets.front().event.past_at, near(0, 6));
    const double odometer = drive.run.frame().driver.odometer;
    drive.go_on(60);
    CHECK(drive.run.frame().driver.odometer > odometer + 200);
}

TEST_CASE("A driver who stops for a pedestrian has not stopped for the vehicle that stands further on") {
    Performance drive(
        village_with(
            "type: broken_down, road: 2, at: 230}, two: {type: pedestrian, road: 2, at: 90, gap: 4 s, speed: 3 km/h"),
        going("2"));
    drive.to_onset(2);
    REQUIRE(drive.onsets.back().event.actor == "one");
    CHECK_THAT(drive.onsets.back().time_gap(), near(5, 0.2));
}

TEST_CASE("A lead car takes the driver's way into a loop, from either end") {
    const std::string turn = GENERATE("left", "right");
    CAPTURE(turn);
    Performance drive(village_with("type: lead, road: 3, at: 300, tolerance: 0.2 s"), going(turn));
    drive.to_onset(1);
    CHECK_THAT(drive.onsets.front().event.gap, near(2, 0.21));
}

TEST_CASE("An oncoming vehicle meets the driver at its place, on a map and in an area") {
    const bool is_map = GENERATE(true, false);
    CAPTURE(is_map);
    Performance drive(is_map ? village_with("type: oncoming, road: 2, at: 150")
                             : area_with(major_road, "type: oncoming, at: 10"),
                      going("straight"));
    drive.to_onset(1);
    const Onset onset = drive.onsets.front();
    const Vec3 place =
        is_map ? on_road(onset, "2", 150)
               : piece_of(onset).ports[0].position + at_height(10 * direction(onset.frame.driver.heading), 0);
    const auto apart = [&] {
        return ahead_of({{}, drive.run.frame()}, drive.run.frame().find_vehicle(onset.event.vehicle)->position) -
               build_of(VehicleKind::saloon).length / 2;
    };
    while (apart() > 0)
        drive.step();
    CHECK_THAT(ahead_of({{}, drive.run.frame()}, place), near(0, 6));
}

TEST_CASE("A car that crosses a map's junction hits a driver who does not brake") {
    const std::string from = GENERATE("3_BEGIN", "3_END");
    CAPTURE(from);
    Performance drive(village_with("type: crossing, gap: 2.5 s, speed: 30 km/h, from: " + from), going("2"));
    drive.to_onset(1);
    CHECK_THAT(drive.onsets.front().event.gap, near(2.5, 0.1));
    drive.go_on(4, drive.cruising());
    CHECK(drive.collisions() == 1);
}

TEST_CASE("A lead car and a cut-in play inside an area") {
    const auto [type, cross_section] =
        GENERATE(table<std::string, std::string>({{"lead", "street"}, {"cut_in", "RQ29.5"}}));
    CAPTURE(type);
    Performance drive(
        area_with("template: transition, size: [40, 200]", "at: 60, gap: 1.2 s, type: " + type, cross_section));
    drive.to_onset(1);
    const Onset& onset = drive.onsets.front();
    CHECK(onset.frame.driver_road.piece == onset.event.piece);
    CHECK_THAT(ahead_of(onset, piece_of(onset).ports[0].position), near(-60, 8));
    CHECK_THAT(onset.time_gap(), near(1.2, 0.05));
}

TEST_CASE("One on foot crosses a map's road or an area's arm, in the way of a driver who does not brake") {
    const std::string side = GENERATE("left", "right");
    const std::string actor = "type: pedestrian, gap: 3 s, from: " + side;
    const std::string scenario =
        GENERATE_REF(village_with(actor + ", road: 1, at: 80"), village_with(actor + ", road: 2, at: 200"),
                     area_with(major_road, actor + ", road: BOTTOM_1, at: 2"),
                     area_with(major_road, actor + ", road: TOP_1, at: 2"));
    CAPTURE(scenario);
    Performance drive(scenario, going("straight"));
    drive.to_onset(1);
    const Onset& onset = drive.onsets.front();
    const Figure walker = onset.frame.figures().front();
    CHECK_THAT(ahead_of(onset, walker.position) / onset.frame.driver.speed, near(3, 0.1));
    CHECK(std::abs(cross(direction(onset.frame.driver.heading),
                         (walker.position - onset.frame.driver.position).plan())) > 2);
    drive.go_on(4, drive.cruising());
    CHECK(drive.collisions() == 1);
}

TEST_CASE("An actor on a road that the driver does not take leaves them alone") {
    Performance drive(village_with("type: pedestrian, road: 3, at: 10"), going("2"));
    while (drive.run.route().size() < 3)
        drive.step();
    CHECK(drive.onsets.empty());
    CHECK(drive.missed.empty());
}

TEST_CASE("An actor's place on a map or in an area is checked") {
    const auto [scenario, message] = GENERATE(table<std::string, std::string>(
        {{village_with("type: lead, at: 10"), "needs a 'road': the id of one of the roads of 'village'"},
         {village_with("type: lead, road: 7, at: 10"), "unknown road '7'"},
         {village_with("type: lead, road: 1, at: 201"), "201 m lies past the end of road 1, which is 200.00 m long"},
         {village_with("type: cut_in, road: 1, at: 20"),
          "needs two lanes in one direction, which road 1 does not have"},
         {village_with("type: crossing, from: 3"), "both ends of road 3 lead into a junction; say 3_BEGIN or 3_END"},
         {village_with("type: crossing, from: 1_BEGIN"), "has no road '1_BEGIN' that leads into a junction"},
         {village_with("type: crossing, from: 1, to: 1"), "no lane leads from 1 to 1"},
         {village_with("type: crossing, from: 1, to: 33"),
          "to: 'village' has no road '33' that leads out of a junction"},
         {area_with("template: roundabout", "type: oncoming, at: 5"), "which a roundabout does not have"},
         {area_with(major_road, "type: lead, at: 500"), "past the end of the longest way through 'place'"},
         {area_with(major_road, "type: lead, road: TOP_1"), "'at' counts from where the driver enters"},
         {area_with(major_road, "type: cut_in, at: 5"),
          "needs two lanes in one direction, which 'place' does not have"},
         {area_with(major_road, "type: pedestrian, at: 2"), "needs a 'road', the port of 'place' whose arm it crosses"},
         {area_with(major_road, "type: pedestrian, road: TOP_1, at: 90"), "past the end of the arm at TOP_1"}}));
    CHECK_THROWS_WITH(parse_network("roadloom: 1" + scenario), contains(message));
}
