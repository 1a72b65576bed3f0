#include "service/bench/square_bench.hpp"
#include "service/cli/bench_commands.hpp"

namespace roadloom {
namespace {

using traffic::Index;

Json crossing_row(Index agents, Index groups, const Bench& bench) {
    const SquareCrossing found =
        cross_square(traffic::square_setup(agents, groups, Key(agents)), bench.arguments.traffic);
    bench.print(fmt::format("{:>7}{:>8}{:>9}{:>7}{:>8.0f}{:>7}  {}\n", groups, agents, found.steps.size(),
                            found.quantile(0), found.mean(), found.quantile(1),
                            found.has_kept_count ? "kept" : "CHANGED"));
    return {{"groups", groups},           {"agents", agents},           {"arrived", found.steps.size()},
            {"first", found.quantile(0)}, {"p10", found.quantile(0.1)}, {"mean", rounded(found.mean())},
            {"p90", found.quantile(0.9)}, {"last", found.quantile(1)},  {"count_kept", found.has_kept_count}};
}

/// The mean crossing time of the first group, less that of its image in a mirrored start, over several starts.
Json mirror_row(Index groups, bool east_west, const Bench& bench) {
    constexpr int starts = 12;
    constexpr Index agents = 16'000;
    // The group whose way the mirror reverses, where there is one.
    const std::size_t group = east_west && groups > 2 ? 2 : 0;
    const std::size_t image = east_west && groups == 2 ? group : group + 1;
    double mean = 0;
    double sum = 0;
    double squares = 0;
    for (int start = 0; start < starts; ++start) {
        const traffic::SquareSetup setup = traffic::square_setup(agents, groups, Key(start));
        const double own = cross_square(setup, bench.arguments.traffic).means.at(group);
        const double difference =
            own - cross_square(mirrored(setup, east_west), bench.arguments.traffic).means.at(image);
        mean += own / starts;
        sum += difference;
        squares += difference * difference;
    }
    const double error = std::sqrt((squares - sum * sum / starts) / (starts - 1) / starts);
    const std::string_view axis = east_west ? "east_west" : "north_south";
    bench.print(fmt::format("{:>7}  {:<12}{:>8.1f}{:>+12.2f}{:>16.2f}\n", groups, axis, mean, sum / starts, error));
    return {{"groups", groups},
            {"agents", agents},
            {"mirror", axis},
            {"mean", rounded(mean)},
            {"difference", rounded(sum / starts)},
            {"standard_error", rounded(error)}};
}

} // namespace

Json pedestrian_rate(const Bench& bench) {
    constexpr Index agents = 100'000;
    const double rate = measure_square_rate(agents, bench.arguments.traffic);
    bench.print(fmt::format("{:>8} pedestrians  {:.1f} million steps/s\n", agents, rate / 1e6));
    return {{"pedestrian_steps_per_s", std::llround(rate)}};
}

Json crossing_bench(const Bench& bench) {
    Json result;
    bench.print(" groups  agents  arrived  first    mean   last  count\n");
    for (Index agents = 1000; agents <= 100'000; agents += 3000)
        result["crossing"].push_back(crossing_row(agents, 2, bench));
    for (const Index agents : {1000, 10'000, 25'000, 50'000, 75'000, 100'000, 160'796})
        result["crossing"].push_back(crossing_row(agents, 4, bench));
    bench.print(" groups  mirror          mean  difference  standard error\n");
    for (const Index groups : {2, 4})
        for (const bool east_west : {false, true})
            result["mirrored"].push_back(mirror_row(groups, east_west, bench));
    return result;
}

} // namespace roadloom
