#include "scenario/load.hpp"
#include "service/bench/grid_map.hpp"
#include "service/bench/traffic_bench.hpp"
#include "service/cli/bench_commands.hpp"

namespace roadloom {
namespace {

struct Workload {
    int grid = 0; ///< junctions a side
    std::size_t vehicles = 0;
    double rate = 0; ///< Hz
};

// All have nearly the same density.
constexpr std::array<Workload, 4> workloads{{{20, 16384, 10}, {35, 50000, 60}, {49, 100000, 60}, {69, 200000, 60}}};
constexpr std::size_t vehicles_in_a_drive = 500;

Json measured(const std::shared_ptr<const Network>& map, const TrafficOptions& options, double rate,
              const Bench& bench) {
    const TrafficFigures found = measure_traffic(map, options, rate);
    bench.print(fmt::format("{:>10}{:>9.0f}{:>10.3f}{:>20.1f}{:>15.0f}{:>13.0f}\n", found.vehicles, rate, found.step_ms,
                            found.updates_per_second() / 1e6, found.vehicle_bytes, found.lane_bytes));
    return {{"vehicles", found.vehicles},
            {"rate", rounded(rate)},
            {"step_ms", rounded(found.step_ms)},
            {"updates_per_s", std::llround(found.updates_per_second())},
            {"bytes_per_vehicle", rounded(found.vehicle_bytes)},
            {"lane_bytes_per_vehicle", rounded(found.lane_bytes)},
            {"mean_speed", rounded(found.mean_speed)}};
}

Json measured_drive(const std::shared_ptr<const Network>& network, const Bench& bench) {
    RunOptions options;
    options.drive.rate = bench.arguments.rate.value_or(60);
    options.drive.traffic = bench.arguments.traffic;
    options.duration = 300;
    options.drive.traffic.vehicles = options.drive.traffic.vehicles.value_or(vehicles_in_a_drive);
    Run run(network, options);
    const auto start = StepTimes::Clock::now();
    while (!run.ending())
        run.step();
    const double mean = std::chrono::duration<double, std::milli>(StepTimes::Clock::now() - start).count() /
                        static_cast<double>(run.frame().step);
    const std::size_t vehicles = run.drive().traffic_counts().present;
    bench.print(fmt::format("a whole drive with {} vehicles: {:.3f} ms a step, and {:.3f} ms at 99 %\n", vehicles, mean,
                            run.step_times().quantile(0.99)));
    return {{"vehicles", vehicles}, {"mean_step_ms", rounded(mean)}, {"step_ms", json_of(run.step_times())}};
}

} // namespace

Json traffic_bench(const std::shared_ptr<const Network>& network, const Bench& bench) {
    TrafficOptions options = bench.arguments.traffic;
    options.backend = traffic::settle_backend(options.backend, options.vehicles.value_or(0));
    Json result{{"backend", options.backend == traffic::Backend::cuda ? "cuda" : "cpu"}};
    if (!bench.arguments.scenario.empty() && !network->is_bare_map) {
        result["drive"] = measured_drive(network, bench);
        return result;
    }
    bench.print("  vehicles   steps/s  step, ms  million updates/s  bytes/vehicle  lanes' share\n");
    const Workload& first = workloads.front();
    if (network->is_bare_map) {
        options.vehicles = options.vehicles.value_or(first.vehicles);
        result["traffic"].push_back(measured(network, options, bench.arguments.rate.value_or(first.rate), bench));
        return result;
    }
    for (Workload load : std::span(workloads).first(bench.arguments.traffic.vehicles ? 1 : workloads.size())) {
        options.vehicles = bench.arguments.traffic.vehicles.value_or(load.vehicles);
        const double scale = std::sqrt(static_cast<double>(*options.vehicles) / static_cast<double>(load.vehicles));
        load.grid = std::max(2, static_cast<int>(std::lround(load.grid * scale)));
        result["traffic"].push_back(measured(parse_network(grid_map(load.grid), "grid.xodr").network, options,
                                             bench.arguments.rate.value_or(load.rate), bench));
    }
    if (!bench.arguments.traffic.vehicles)
        result["drive"] = measured_drive(network, bench);
    return result;
}

Json flow_bench(const Bench& bench) {
    bench.print("  vehicles/km  vehicles/h: IDM  McGregor\n");
    Json rows = Json::array();
    for (const double density : {2, 5, 10, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 90, 100, 110, 120}) {
        const FlowPoint idm = measure_flow(density);
        const FlowPoint mcgregor = measure_flow(density, {FollowingModel::mcgregor});
        bench.print(fmt::format("{:>13.1f}{:>17.0f}{:>10.0f}\n", idm.density, idm.flow, mcgregor.flow));
        rows.push_back({{"density", rounded(idm.density)},
                        {"idm", std::lround(idm.flow)},
                        {"mcgregor", std::lround(mcgregor.flow)}});
    }
    return {{"flow", rows}};
}

} // namespace roadloom
