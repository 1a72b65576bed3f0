// The time to collision, with all that the car can hit.
#include "tests/experiment/trip.hpp"
#include "tests/support/catch.hpp"

#include <ranges>
#include <set>

namespace roadloom {
namespace {

/// The time to collision at each step, until the car first touches somebody.
struct Approach {
    std::vector<std::pair<double, double>> ttc; ///< time and value, s
    std::optional<double> hit_at;               ///< s

    /// The car goes straight along +x at its first speed, `left` m from where it starts.
    Approach(const std::string& scenario, double seconds, double left = 0) {
        Trip trip(scenario, {.drive = {.rate = 20}});
        const DriverState start = trip.driver();
        while (trip.frame().time < seconds && !hit_at) {
            const double x = start.position.x + start.speed * (trip.frame().time + 0.05);
            trip.run.step({.pose = CarPose{.position = {x, start.position.y + left, NAN}, .speed = start.speed}});
            ttc.emplace_back(trip.frame().time, trip.measure(Measure::ttc));
            if (trip.measure(Measure::collisions) > 0)
                hit_at = trip.frame().time;
        }
    }

    void check_counts_down(double from) const {
        REQUIRE(hit_at);
        CHECK(ttc.back().second == 0);
        for (const auto& [time, value] : ttc)
            if (time >= *hit_at - from)
                CHECK_THAT(value, near(*hit_at - time, 0.12));
    }
};

const std::string bare_land = "visibility: 250\ndefaults: {speed_limit: 50 km/h, landscape: {type: bare, width: 60}}\n";

std::string road_with(const std::string& actor) {
    return bare_land + "start: {node: road, speed: 50 km/h}\n" +
           "courses: {road: {path: [{straight: 1500}], actors: {other: {" + actor + "}}}}";
}

} // namespace

TEST_CASE("The time to collision counts down to a person or an animal who crosses, and is 0 at the hit") {
    Approach(road_with(GENERATE("type: pedestrian, at: 150", "type: animal, at: 150, from: left")), 20)
        .check_counts_down(2);
}

TEST_CASE("Somebody who is across in time has no time to collision") {
    const Approach approach(road_with("type: pedestrian, at: 150, gap: 6 s, early: 3 s"), 20);
    CHECK_FALSE(approach.hit_at);
    CHECK(std::ranges::min(approach.ttc | std::views::values) == HUGE_VAL);
}

TEST_CASE("An oncoming vehicle counts only for a car that is in its lane") {
    const std::string scenario = road_with("type: oncoming, at: 400");
    CHECK(std::ranges::min(Approach(scenario, 35).ttc | std::views::values) == HUGE_VAL);
    const Approach overtaking(scenario, 35, 3.5);
    REQUIRE(overtaking.hit_at);
    CHECK(overtaking.ttc.back().second == 0);
    // It may brake for the car in the end, so the first value tells: they close at 100 km/h, give or take its timing.
    const auto first = std::ranges::find_if(overtaking.ttc, [](const auto& each) { return each.second < 8; });
    CHECK_THAT((first + 20)->second, near(first->second - 1, 0.3));
}

TEST_CASE("The time to collision counts down to a vehicle that crosses") {
    Approach(bare_land + R"(start: {node: road, speed: 50 km/h}
courses: {road: {path: [{straight: 500}]}, side: {path: [{straight: 900}]}}
areas: {cross: {template: crossroads, control: {priority: [BOTTOM_1, TOP_1]}, actors: {car: {type: crossing, from: RIGHT_1}}}}
connections: {road.END: cross.BOTTOM_1, cross.TOP_1: side.BEGIN, cross.RIGHT_1: side.BEGIN, cross.LEFT_1: side.BEGIN})",
             45)
        .check_counts_down(1);
}

TEST_CASE("Oncoming traffic and people on the pavement have no time to collision, in bends too") {
    Trip trip(bare_land + R"(start: {node: street, speed: 40 km/h}
traffic: {density: 15, trucks: 20 %}
crowds: {pedestrians: 80}
courses:
  street:
    cross_section: street
    landscape: inhabited
    path: [{straight: 150}, {left: 70 deg, radius: 45}, {straight: 40}, {right: 100 deg, radius: 35}, {straight: 60},
           {left: 30 deg, radius: 150}, {straight: 900}])",
              {.drive = {.rate = 20}, .distance = 550});
    std::set<std::uint32_t> passed;
    std::size_t false_alarms = 0;
    trip.until([&] {
        const Frame& frame = trip.frame();
        const double closing = frame.ahead ? frame.driver.speed - frame.ahead->speed : 0;
        false_alarms += trip.measure(Measure::ttc) != (closing > 0 ? frame.ahead->gap / closing : HUGE_VAL) ? 1 : 0;
        for (const VehicleState& vehicle : frame.vehicles)
            if (norm(vehicle.position - frame.driver.position) < 5)
                passed.insert(vehicle.id);
        return false;
    });
    CHECK(passed.size() >= 8);
    CHECK(trip.frame().figures().size() >= 10);
    CHECK(false_alarms == 0);
}

} // namespace roadloom
