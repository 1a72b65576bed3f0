#include "service/cli/drive_report.hpp"
#include "experiment/procedure.hpp"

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
                {"obstacle_collisions", rounded(drive.measure(Measure::obstacle_collisions))},
                {"lane_departures", rounded(drive.measure(Measure::lane_departures))},
                {"vehicles", {{"present", vehicles.present}, {"entered", vehicles.entered}, {"left", vehicles.left}}},
                {"hash", hash_text(drive.hash())},
                {"step_ms", json_of(run.step_times())}};
    if (info.recording)
        result.update({{"record", info.recording->file.string()}, {"run", info.recording->run}});
    return result;
}

/// What belongs to one trial says little at the end.
void print_variables(const Run& run, const Json& values, std::ostream& out) {
    const Network& network = run.drive().network();
    const auto is_of_a_trial = [&](std::size_t index) {
        const auto is_its = [&](const Task& task) {
            return !task.is_always && index - task.readouts < task_readouts.size();
        };
        return network.design.readouts &&
               (network.design.varies_by_trial(index) || index - *network.design.readouts < trial_readouts.size() ||
                std::ranges::any_of(network.protocol.tasks, is_its));
    };
    for (std::size_t index = 0; index < network.variables.size(); ++index) {
        const std::string& name = network.variables[index].name;
        const Factor* factor = network.design.factor_named(name);
        const auto word = factor != nullptr ? factor->word_of(run.drive().variables()[index]) : std::nullopt;
        if (!is_of_a_trial(index))
            out << fmt::format("variable   {} = {}\n", name, word.value_or(to_text(values[name])));
    }
}

void print_trials(const Run& run, bool is_recorded, std::ostream& out) {
    const TrialSequence& trials = run.drive().procedure().trials();
    if (!trials.plan().is_finite() || !run.drive().network().design.readouts)
        return;
    const TrialProgress& progress = trials.progress();
    const auto done = std::ranges::count_if(
        progress.begun, [&](TrialSlot slot) { return slot > 0 && !(progress.is_running && slot == progress.latest); });
    out << fmt::format("trials     {} of {}{}\n", done, trials.plan().trials().size(),
                       is_recorded && run.ending() != Ending::stop ? "; --resume goes on from here" : "");
}

void print_summary(const Run& run, const Json& result, std::ostream& out) {
    const std::span route = std::span(run.route()).first(std::min(run.route().size(), longest_route));
    out << fmt::format("ended      {}, after {:.1f} s and {:.3f} km\n", result["ended"].get<std::string>(),
                       run.frame().time, run.frame().driver.odometer / 1000);
    out << fmt::format("route      {}{}\n", fmt::join(route, " "),
                       route.size() < run.route().size() ? fmt::format(" ... ({} nodes)", run.route().size()) : "");
    print_variables(run, result["variables"], out);
    print_trials(run, result.contains("run"), out);
    if (result["vehicles"]["entered"] > 0)
        out << fmt::format("vehicles   {} now, {} in all\ncollisions {}\n", to_text(result["vehicles"]["present"]),
                           to_text(result["vehicles"]["entered"]), to_text(result["collisions"]));
    if (result["obstacle_collisions"] > 0)
        out << fmt::format("obstacles  {} hit\n", to_text(result["obstacle_collisions"]));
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
