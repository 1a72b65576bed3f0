#include "tests/traffic/watched.hpp"

#include <set>

namespace roadloom {

TEST_CASE("The road is full from the first frame, and stays so on an endless drive", "[long]") {
    Run run =
        run_of("traffic: {density: 10, trucks: 20%}" + endless_motorway, {.drive = {.rate = 20}, .duration = 1500});
    const double expected = 10 * 4 * 1.6; // lanes, and km in view
    std::array<double, 2> sums{};
    std::set<std::uint32_t> all;
    std::set<std::uint32_t> trucks;
    watch(run, [&](const Frame& frame) {
        double count = 0;
        for (const VehicleState& vehicle : frame.vehicles) {
            count += distance(vehicle.position.plan(), frame.driver.position.plan()) < 800 ? 1 : 0;
            all.insert(vehicle.id);
            if (vehicle.kind == VehicleKind::truck)
                trucks.insert(vehicle.id);
        }
        if (frame.step == 0)
            CHECK_THAT(count, near(expected, 0.2 * expected));
        sums.at(frame.time < 750 ? 0 : 1) += count / (750 * 20);
    });
    CHECK_THAT(sums[0], near(expected, 0.2 * expected));
    CHECK_THAT(sums[1], near(expected, 0.2 * expected));
    CHECK_THAT(static_cast<double>(trucks.size()) / static_cast<double>(all.size()), near(0.2, 0.06));
    CHECK(run.drive().measure(Measure::collisions) == 0);
}

TEST_CASE("A given number of vehicles is kept") {
    Run run = run_of(endless_motorway, {.drive = {.rate = 20, .traffic = {.vehicles = 120}}, .duration = 300});
    CHECK(run.drive().traffic_counts().present == 120);
    watch(run, [&](const Frame&) {
        REQUIRE(Range{112, 120}.contains(static_cast<double>(run.drive().traffic_counts().present)));
    });
    CHECK(run.drive().traffic_counts().left > 120);
}

TEST_CASE("A share of trucks that the outer lane cannot hold spills into the inner") {
    const double share = GENERATE(0.8, 1.0);
    const Run run = run_of(fmt::format("traffic: {{density: 15, trucks: {}}}", share) + endless_motorway,
                           {.drive = {.layout = {.visibility = 2000}}});
    const std::vector<VehicleState>& all = run.frame().vehicles;
    const auto trucks = static_cast<double>(std::ranges::count(all, VehicleKind::truck, &VehicleState::kind));
    CHECK_THAT(trucks / static_cast<double>(all.size()), near(share, 0.1));
}

TEST_CASE("Lane changes are smooth and signalled, and braking shows") {
    const std::string side = GENERATE("right", "left");
    Run run =
        run_of("drive_on: " + side + "\ntraffic: {density: 14, trucks: 15%}" + endless_motorway, {.duration = 200});
    Frame before = run.frame();
    double sideways = 0;
    int wrong = 0;
    int braking = 0;
    watch(run, [&](const Frame& frame) {
        for (const VehicleState& now : frame.vehicles)
            if (const VehicleState* earlier = before.find_vehicle(now.id)) {
                const double way = std::cos(now.heading) > 0 ? 1 : -1;
                const double leftward = 60 * way * (now.position.y - earlier->position.y);
                const bool slows = 60 * (earlier->speed - now.speed) > 1;
                sideways += std::abs(leftward) / 60;
                braking += slows ? 1 : 0;
                wrong += std::abs(leftward) > 2.5 || (std::abs(leftward) > 0.3 && leftward * now.indicator <= 0) ||
                                 (slows && !now.brakes) || (way * now.position.y < 0) != (side == "right")
                             ? 1
                             : 0;
            }
        before = frame;
    });
    CHECK(wrong == 0);
    CHECK(sideways / 3.75 > 30);
    CHECK(braking > 0);
}

TEST_CASE("Vehicles near the driver move on the host, and change sides without a jump") {
    Run run = run_of("traffic: {density: 15}\n" + endless_town("template: roundabout"), {.duration = 120});
    std::set<std::size_t> sizes;
    watch(run, [&](const Frame& frame) {
        const auto within = [&](double radius) {
            return static_cast<std::size_t>(std::ranges::count_if(frame.vehicles, [&](const VehicleState& vehicle) {
                return distance(vehicle.position.plan(), frame.driver.position.plan()) < radius;
            }));
        };
        const std::size_t near = run.drive().traffic_counts().near;
        sizes.insert(near);
        if (frame.step > 0 && (near < within(145) || near > within(260)))
            FAIL(near << " vehicles are near at " << frame.time << " s");
    });
    CHECK(sizes.size() > 5);
}

TEST_CASE("Vehicles keep to the limit, and slow for a bend") {
    Run run = run_of(R"(
visibility: 400
start: {node: road, s: 900}
traffic: {density: 6}
courses: {road: {speed_limit: 80 km/h, path: [{straight: 2000}, {left: 90 deg, radius: 50}, {straight: 2000}]}})",
                     {.drive = {.rate = 20}, .distance = 1400});
    double on_straight = 0;
    double in_bend = 0;
    watch(run, [&](const Frame& frame) {
        for (const VehicleState& vehicle : frame.vehicles) {
            double& fastest = vehicle.position.x > 2010 && vehicle.position.y < 40 ? in_bend : on_straight;
            fastest = std::max(fastest, vehicle.speed / vehicle.personality.speed);
        }
    });
    CHECK_THAT(on_straight, near(80 / 3.6, 0.3));
    CHECK_THAT(in_bend, near(std::sqrt(2.2 * 50), 1));
}

TEST_CASE("A rule lengthens the stopping distance, and the gaps grow") {
    const std::string model = GENERATE("idm", "mcgregor");
    Trip trip("traffic: {density: 25, trucks: 0, model: " + model +
                  "}\nrules: [{when: time > 100, traffic: {stopping_distance: 80 m}}]" + endless_motorway,
              {.drive = {.rate = 20}, .duration = 200});
    std::array<double, 2> time_gaps{};
    watch(trip.run, [&](const Frame& frame) {
        if (frame.ahead && (frame.step == 1900 || frame.step == 3900))
            time_gaps.at(frame.step / 2000) = frame.ahead->gap / frame.driver.speed;
    });
    CHECK(time_gaps[0] > 1);
    CHECK(time_gaps[1] > 1.5 * time_gaps[0]);
}

TEST_CASE("A personality that is changed takes effect, within its limits") {
    Trip trip("traffic: {density: 4, trucks: 0}" + endless_motorway);
    const auto vehicle = std::ranges::min(trip.frame().vehicles, {}, [](const VehicleState& each) {
        return std::abs(each.position.x - 500) + (each.position.y > 0 ? 1e4 : 0);
    });
    trip.edit({.personality = {{vehicle.id, {.speed = 0.1F}}}});
    trip.until([&] { return trip.frame().time > 15; });
    CHECK_THAT(trip.frame().find_vehicle(vehicle.id)->speed, near(0.3 * 120 / 3.6, 0.1));
    CHECK(trip.all<PersonalitySet>().at(0).personality.speed == 0.3F);
}

TEST_CASE("Nobody starts towards a dead end in view, and those who meet one turn round") {
    Run run = run_of(R"(
visibility: 500
start: {node: road, s: 10}
traffic: {density: 10, trucks: 20%}
courses: {road: {speed_limit: 70 km/h, path: [{straight: 2500}]}})",
                     {.duration = 400});
    for (const VehicleState& vehicle : run.frame().vehicles)
        CHECK((std::cos(vehicle.heading) > 0 || vehicle.position.x > 490));
    std::map<std::uint32_t, std::set<bool>> ways;
    watch(run, [&](const Frame& frame) {
        for (const VehicleState& vehicle : frame.vehicles)
            ways[vehicle.id].insert(std::cos(vehicle.heading) > 0);
    });
    CHECK(std::ranges::count_if(ways, [](const auto& each) { return each.second.size() == 2; }) > 3);
    CHECK(run.ending() == Ending::dead_end);
    CHECK(run.drive().measure(Measure::collisions) == 0);
}

TEST_CASE("Traffic does not run into a driver who stands in its way") {
    const double wheel = GENERATE(0.0, 3.0); // in the lane, or across the road
    Trip trip(R"(
visibility: 400
start: {node: road, s: 1000, speed: 20 km/h}
traffic: {density: 4}
courses: {road: {speed_limit: 70 km/h, path: [{straight: 3000}]}})",
              {.duration = 120});
    trip.hold({.steering_wheel = wheel}, 1.2);
    watch(
        trip.run, [](const Frame&) {}, Controls{.brake = 1});
    CHECK(trip.measure(Measure::collisions) == 0);
    CHECK(std::ranges::count(trip.frame().vehicles, 0, &VehicleState::speed) > 3);
}

TEST_CASE("Running into a vehicle is an event, and headway and time to collision see it coming") {
    Trip trip(R"(
visibility: 400
start: {node: road, s: 1000}
traffic: {density: 10}
rules: [{when: ttc < 2 s, mark: close}, {when: collisions > 0, stop: true}]
courses: {road: {speed_limit: 40 km/h, path: [{straight: 3000}]}})");
    trip.until([&] { return !trip.all<Marked>().empty(); }, Controls{.throttle = 1});
    const VehicleAhead ahead = trip.frame().ahead.value();
    const double between = trip.frame().find_vehicle(ahead.id)->position.x - trip.driver().position.x;
    CHECK_THAT(ahead.gap, near(between - (ahead.length + 4.5) / 2, 0.02));
    CHECK_THAT(trip.measure(Measure::headway), near((ahead.gap + ahead.length) / trip.driver().speed, 1e-9));
    CHECK_THAT(trip.measure(Measure::ttc), near(2, 0.05));
    trip.hold({.throttle = 1}, 3);
    CHECK(trip.run.ending() == Ending::stop);
    CHECK(trip.all<Collision>().at(0).id == ahead.id);
    CHECK(trip.all<Collision>().at(0).speed > 5);
}

TEST_CASE("The automatic driver stops at signs and lights, also when it is alone") {
    const std::string control = GENERATE("all_way_stop", "signals");
    Trip trip(endless_town("template: crossroads, control: " + control), {.turns = {6, "straight"}});
    int stops = 0;
    bool stood = true;
    trip.until([&] {
        const bool stands = trip.driver().speed < 0.05;
        stops += stands && !stood ? 1 : 0;
        stood = stands;
        return trip.run.route().size() > 12;
    });
    CHECK(trip.run.route().size() == 13);
    CHECK((control == "signals" ? stops > 0 : stops == 6));
}

} // namespace roadloom
