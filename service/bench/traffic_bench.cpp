#include "service/bench/traffic_bench.hpp"

#include "instantiation/layout/layout.hpp"
#include "scenario/load.hpp"

#include <chrono>

namespace roadloom {
namespace {

constexpr double ring_radius = 800; // m

constexpr std::string_view ring_road = R"(roadloom: 1
start: ring
traffic: {density: 1, trucks: 0}
cross_sections: {one_way: {right: [{type: driving, width: 3.5}]}}
courses: {ring: {cross_section: one_way, speed_limit: 120 km/h, path: [{left: 360 deg, radius: 800}]}}
connections: {ring.END: ring.BEGIN}
)";

Frame frame_from(const std::shared_ptr<const Network>& network, Vec2 place, double visibility) {
    const World world = Layout(network, {.visibility = visibility}).world();
    return {.visibility = visibility,
            .drive_on = network->drive_on,
            .world = world,
            .driver = {.position = at_height(place, 0)},
            .signals = SignalControl().at(world, 0)};
}

double mean_speed(const Frame& frame) {
    double sum = 0;
    for (const VehicleState& vehicle : frame.vehicles)
        sum += vehicle.speed;
    return sum / std::max(1.0, static_cast<double>(frame.vehicles.size()));
}

} // namespace

DriverlessTraffic::DriverlessTraffic(const std::shared_ptr<const Network>& network, const TrafficOptions& options,
                                     double rate, Vec2 place, double visibility)
    : following(network->following), rate_(rate), frame_(frame_from(network, place, visibility)),
      road_users_(*network, options, Key(network->seed), rate, following, frame_) {}

void DriverlessTraffic::run(double seconds) {
    for (auto steps = std::llround(seconds * rate_); steps > 0; --steps) {
        frame_.time = static_cast<double>(++frame_.step) / rate_;
        frame_.signals = signals_.at(frame_.world, frame_.time);
        road_users_.step(frame_, following, nullptr);
    }
}

TrafficFigures measure_traffic(const std::shared_ptr<const Network>& map, const TrafficOptions& options, double rate) {
    constexpr double steps = 600; // in each run
    const Vec2 centre = Layout(map).world().pieces->front().piece->centre;
    DriverlessTraffic driverless(map, options, rate, centre + Vec2{100, 100}, 500);
    driverless.run(60);
    std::array<double, 5> times{};
    for (double& time : times) {
        const auto start = std::chrono::steady_clock::now();
        driverless.run(steps / rate);
        time = std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count() / steps;
    }
    std::ranges::sort(times);
    const TrafficCounts counts = driverless.traffic().counts();
    const auto each = [&](std::size_t bytes) {
        return static_cast<double>(bytes) / static_cast<double>(std::max<std::size_t>(counts.present, 1));
    };
    return {counts.present, times[2], each(counts.vehicle_bytes), each(counts.lane_bytes),
            mean_speed(driverless.frame())};
}

FlowPoint measure_flow(double density, Following following) {
    constexpr int seconds = 300;
    const double length = 2 * pi * ring_radius / 1000; // km
    DriverlessTraffic driverless(parse_network(ring_road).network,
                                 {.vehicles = static_cast<std::size_t>(density * length), .threads = 1}, 20,
                                 {0, ring_radius}, 2000);
    driverless.following = following;
    driverless.run(seconds);
    double speed = 0;
    for (int second = 0; second < seconds; ++second) {
        driverless.run(1);
        speed += mean_speed(driverless.frame()) / seconds;
    }
    const double found = static_cast<double>(driverless.traffic().counts().present) / length;
    return {found, 3.6 * speed * found};
}

} // namespace roadloom
