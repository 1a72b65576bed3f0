#include "base/data_folder.hpp"
#include "service/bench/service_bench.hpp"
#include "service/cli/bench_commands.hpp"

namespace roadloom {

Json service_bench(const std::shared_ptr<const Network>& network, const Bench& bench) {
    constexpr std::size_t steps = 40'000;
    const auto say = [&](const std::string& line) {
        (bench.arguments.json ? bench.console.err : bench.console.out) << line << '\n' << std::flush;
    };
    const auto report = [&](std::string_view name, const AddedCost& cost) {
        say(fmt::format("{:<27}{:.2f} us a step without, {:.2f} with: {:+.1f} %", name, cost.without, cost.with,
                        cost.percent()));
        return Json{{"step_us_without", rounded(cost.without)},
                    {"step_us_with", rounded(cost.with)},
                    {"added_percent", rounded(cost.percent())}};
    };

    const RoundTrips trips = measure_round_trips(network, 10);
    for (const auto& [name, times] :
         {std::pair{"UDP round trip at 1 kHz", &trips.roadloom}, {"  a bare echo", &trips.echo}})
        say(fmt::format("{:<27}p50 {:.3f} ms, p99 {:.3f} ms, longest {:.3f} ms", name, times->quantile(0.5),
                        times->quantile(0.99), times->quantile(1)));
    Json result{
        {"udp_round_trip_ms", json_of(trips.roadloom)}, {"udp_echo_ms", json_of(trips.echo)}, {"udp_lost", trips.lost}};

    result["recording"] = report("recording", measure_recording(network, steps));
    if (bench.arguments.scenario.empty())
        result["recording_without_traffic"] = report(
            "  without traffic",
            measure_recording(load_scenario(data_folder() / "scenarios/long-climb.yaml", bench.console), 5 * steps));
    result["stalled_clients"] = report("stalled clients", measure_stalled_clients(network, steps));
    const double size = measure_study_size(network, 3600);
    say(fmt::format("{:<27}{:.1f} MB", "a recorded hour", size));
    result["hour_mb"] = rounded(size);
    return result;
}

} // namespace roadloom
