#include "service/bench/flock_bench.hpp"
#include "service/cli/bench_commands.hpp"

namespace roadloom {
namespace {

using SearchMethod = traffic::NeighbourSearch::Method;

constexpr int settling_steps = 60; // before any is timed, so that the grid's order is that of flocks in motion

std::unique_ptr<traffic::Flocks> bench_flocks(const Bench& bench) {
    return traffic::settle_backend(bench.arguments.traffic.backend) == traffic::Backend::cuda
               ? traffic::cuda_flocks()
               : traffic::cpu_flocks(bench.arguments.traffic.threads);
}

/// For each of the five runs, so that all sizes take about as long.
int timed_steps(std::size_t boids, std::size_t updates) {
    return static_cast<int>(std::clamp<std::size_t>(updates / boids, 1, 100));
}

double share_found(traffic::Flocks& flocks) {
    const auto [found, there] = flocks.count_neighbours();
    return static_cast<double>(found) / static_cast<double>(there);
}

Json boid_rates(const Bench& bench) {
    Json result;
    for (const std::size_t boids : {131072, 1048576}) {
        FlockWorkload workload(bench_flocks(bench), boids, {SearchMethod::full_sort, 2});
        workload.run(boids > 200'000 ? settling_steps / 2 : settling_steps);
        const double rate = workload.measure_rate(timed_steps(boids, 4'200'000));
        const double share = share_found(workload.flocks());
        bench.print(fmt::format("{:>8} boids  {:>6.1f} steps/s, {:.1f} % of their neighbours found\n", boids, rate,
                                100 * share));
        result[fmt::format("boids_{}_hz", boids)] = rounded(rate);
        result[fmt::format("boids_{}_found", boids)] = rounded(share);
    }
    return result;
}

/// Tables 1 to 3 of Joselli et al.
Json boid_tables(const Bench& bench) {
    bench.print("   boids  search     radius   steps/s  speedup  found, %        MB\n");
    Json rows = Json::array();
    for (const std::size_t boids : {1024, 32768, 131072, 524288, 1048576}) {
        double hash_rate = 0;
        for (const auto& [name, method] : {std::pair{"hash", SearchMethod::hash},
                                           {"odd_even", SearchMethod::odd_even},
                                           {"full_sort", SearchMethod::full_sort}}) {
            FlockWorkload workload(bench_flocks(bench), boids, {method, 1});
            workload.run(settling_steps);
            const bool is_hash = method == SearchMethod::hash;
            for (traffic::Index radius = 1; radius <= (is_hash ? 1 : traffic::widest_moore_radius); ++radius) {
                workload.flocks().set_search({method, radius});
                const double rate = workload.measure_rate(timed_steps(boids, 300'000));
                hash_rate = is_hash ? rate : hash_rate;
                const double share = share_found(workload.flocks());
                const double megabytes = static_cast<double>(workload.flocks().bytes()) / 1e6;
                bench.print(fmt::format("{:>8}  {:<11}{:>6}{:>10.1f}{:>9.2f}{:>10.1f}{:>10.2f}\n", boids, name,
                                        is_hash ? "" : std::to_string(radius), rate, rate / hash_rate, 100 * share,
                                        megabytes));
                rows.push_back({{"boids", boids},
                                {"search", name},
                                {"radius", is_hash ? Json() : Json(radius)},
                                {"hz", rounded(rate)},
                                {"found", rounded(share)},
                                {"memory_mb", rounded(megabytes)}});
            }
        }
    }
    return rows;
}

/// The searches on the birds of a drive, which lie in flocks far apart.
Json landscape_table(const Bench& bench) {
    bench.print("the birds of a drive\n   birds  search     radius  tick, ms  found, %\n");
    Json rows = Json::array();
    for (const auto& [name, search] : {std::pair{"hash", traffic::NeighbourSearch{SearchMethod::hash, 1, true}},
                                       {"grid_2d", {SearchMethod::full_sort, 2, true}},
                                       {"grid_2d", {SearchMethod::full_sort, 4, true}},
                                       {"grid_3d", {SearchMethod::full_sort, 2, false}},
                                       {"grid_3d", {SearchMethod::full_sort, 4, false}}}) {
        const BirdFigures found = measure_birds(bench_flocks(bench), search);
        const bool is_hash = search.method == SearchMethod::hash;
        bench.print(fmt::format("{:>8.0f}  {:<11}{:>6}{:>10.3f}{:>10.1f}\n", found.birds, name,
                                is_hash ? "" : std::to_string(search.radius), found.tick_ms, 100 * found.found));
        rows.push_back({{"birds", std::lround(found.birds)},
                        {"search", name},
                        {"radius", is_hash ? Json() : Json(search.radius)},
                        {"tick_ms", rounded(found.tick_ms)},
                        {"found", rounded(found.found)}});
    }
    return rows;
}

} // namespace

Json crowd_bench(const Bench& bench) {
    if (!bench.arguments.tables) {
        Json result = boid_rates(bench);
        result.update(pedestrian_rate(bench));
        return result;
    }
    Json result{{"boid_tables", boid_tables(bench)}};
    result["birds_in_a_drive"] = landscape_table(bench);
    return result;
}

} // namespace roadloom
