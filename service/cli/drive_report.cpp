#include "service/cli/drive_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ostream>

namespace roadloom {
namespace {

constexpr std::size_t longest_route = 30; // nodes that the summary lists

Json result_of(const Run& run, const DriveInfo& info) {
    const Drive& drive = run.drive();
    const TrafficCounts vehicles = drive.traffic_counts();
    Json result{{"ended", name_of(run.ending().value_or(Ending::interrupted))},
                {"seconds", rounded(run.frame().time)},
                {"distance", rounded(run.frame().driver.odometer)},
                {"steps", run.frame().step},
                {"route", run.route()},
                {"variables", json_of(drive.network(), drive.variables())},
                {"conflicts", run.conflicts()},
                {"collisions", rounded(drive.measure(Measure::collisions))},
                {"lane_departures", rounded(drive.measure(Measure::lane_departures))},
                {"vehicles", {{"present", vehicles.present}, {"entered", vehicles.entered}, {"left", vehicles.left}}},
                {"hash", hash_text(drive.hash())},
                {"step_ms", json_of(run.step_times())}};
    if (info.recording)
        result.update({{"record", info.recording->file.string()}, {"run", info.recording->run}});
    return result;
}

void print_summary(const Run& run, const Json& result, std::ostream& out) {
    const std::span route = std::span(run.route()).first(std::min(run.route().size(), longest_route));
    out << fmt::format("ended      {}, after {:.1f} s and {:.3f} km\n", result["ended"].get<std::string>(),
                       run.frame().time, run.frame().driver.odometer / 1000);
    out << fmt::format("route      {}{}\n", fmt::join(route, " "),
                       route.size() < run.route().size() ? fmt::format(" ... ({} nodes)", run.route().size()) : "");
    for (const auto& variable : result["variables"].items())
        out << fmt::format("variable   {} = {}\n", variable.key(), to_text(variable.value()));
    if (result["vehicles"]["entered"] > 0)
        out << fmt::format("vehicles   {} now, {} in all\ncollisions {}\n", to_text(result["vehicles"]["present"]),
                           to_text(result["vehicles"]["entered"]), to_text(result["collisions"]));
    out << fmt::format("conflicts  {}\nhash       {}\n", run.conflicts(), result["hash"].get<std::string>());
    if (result.contains("run"))
        out << fmt::format("recorded   as run {} in {}\n", to_text(result["run"]), result["record"].get<std::string>());
}

} // namespace

void DriveReport::laid_out(const Run& run) {
    const std::optional<std::size_t> wanted = run.options().drive.traffic.vehicles;
    const TrafficCounts counts = run.drive().traffic_counts();
    if (counts.present == 0 && counts.lacks_lanes)
        notice("warning: there is no traffic at the start, as every lane soon ends in view; lengthen the roads, close "
               "a loop, or lower the visibility");
    else if (wanted && counts.present < *wanted)
        notice(fmt::format("warning: only {} of the {} vehicles find room at the start", counts.present, *wanted));
}

void DriveReport::ended(const Run& run, const DriveInfo& drive) {
    const Json result = result_of(run, drive);
    if (as_json_)
        console().out << to_text(result) << '\n';
    else
        print_summary(run, result, console().out);
    console().out.flush();
}

} // namespace roadloom
