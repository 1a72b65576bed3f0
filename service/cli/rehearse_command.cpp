#include "records/analysis/rehearsal_summary.hpp"
#include "service/cli/commands.hpp"
#include "service/cli/interruption.hpp"

#include <fmt/format.h>

#include <fmt/ranges.h>
#include <ostream>

namespace roadloom {
namespace {

// Unless they are given, the runs are rounded up to whole sets of a design's orders, where that is not too many.
constexpr std::size_t usual_runs = 40;
constexpr std::size_t most_usual_runs = 200;

std::string text_or(const Json& value, const std::string& before = "") {
    return value.is_string() ? before + value.get<std::string>() : "";
}

std::string alternative_words(const Json& row) {
    return text_or(row["port"]) + text_or(row["to"], " to ") + text_or(row["when"], " when ");
}

void print_counts(const Json& rows, const char* title, const std::function<std::string(const Json&)>& words,
                  std::ostream& out) {
    if (!rows.empty())
        out << fmt::format("\n{:>7}{:>8}  {}\n", "runs", "times", title);
    for (const Json& row : rows)
        out << fmt::format("{:>7}{:>8}  {}\n", to_text(row["runs"]), to_text(row["times"]), words(row));
}

void print_findings(const Json& summary, std::ostream& out) {
    std::string text;
    for (const Json& fault : summary["unbalanced"])
        text += "Not balanced: " + text_or(fault) + '\n';
    for (const Json& row : summary["never_taken"])
        text += "Never taken: " + alternative_words(row) + '\n';
    for (const auto& [list, title] : {std::pair{"conflicts", "Conflict"},
                                      {"dead_ends", "Dead end"},
                                      {"never_ending", "No end"},
                                      {"missed_events", "Missed event"},
                                      {"deviations", "Deviation"},
                                      {"errors", "Error"}})
        for (const Json& row : summary[list])
            text += fmt::format("{}{} in {}: {}\n    at {} of: {}\n", title, text_or(row["node"], " on "),
                                counted(row["runs"], "run"), text_or(row["reason"]), clock_text(row["time"]),
                                text_or(row["command"]));
    out << '\n' << (text.empty() ? "No conflict, dead end, endless drive or unused alternative was found.\n" : text);
}

void print_rehearsal(const Json& summary, std::ostream& out) {
    const Json& time = summary["seconds"];
    const auto km = [&](const char* which) { return summary["distance"][which].get<double>() / 1000; };
    out << fmt::format("duration   {} (from {} to {})\ndistance   {:.1f} km (from {:.1f} to {:.1f})\n",
                       clock_text(time["median"]), clock_text(time["min"]), clock_text(time["max"]), km("median"),
                       km("min"), km("max"));
    for (const auto& [ending, count] : summary["ended"].items())
        out << fmt::format("ended      {} in {}\n", ending, counted(count, "run"));
    if (summary["collisions"] > 0)
        out << fmt::format("collisions {}\n", to_text(summary["collisions"]));
    if (summary["obstacle_collisions"] > 0)
        out << fmt::format("obstacles  {} hit\n", to_text(summary["obstacle_collisions"]));
    print_counts(
        summary["nodes"], "node", [](const Json& row) { return text_or(row["node"]); }, out);
    print_counts(summary["alternatives"], "alternative", alternative_words, out);
    print_counts(
        summary["marks"], "mark", [](const Json& row) { return text_or(row["mark"]); }, out);
    print_counts(
        summary["tasks"], "task, with its judged stimuli", [](const Json& row) { return text_or(row["task"]); }, out);
    print_counts(
        summary["scales"], "scale, with its answers", [](const Json& row) { return text_or(row["scale"]); }, out);
    if (!summary["cells"].empty())
        out << "\ncells, and how often each came at each place\n";
    for (const Json& row : summary["cells"])
        out << fmt::format("  {}{}{}: {}\n", text_or(row["group"]),
                           row["group"].is_null() || text_or(row["cell"]).empty() ? "" : "; ", text_or(row["cell"]),
                           fmt::join(row["by_place"].get<std::vector<std::size_t>>(), " "));
    print_findings(summary, out);
}

} // namespace

int rehearse_command(const RehearseArguments& arguments, const Console& console) {
    const std::shared_ptr<const Network> network = load_scenario(arguments.scenario, console, arguments.run.drive);
    const std::size_t set = network->design.participants_to_balance();
    const std::size_t count =
        arguments.count.value_or(set > most_usual_runs ? usual_runs : (usual_runs + set - 1) / set * set);
    const Interruption interruption;
    const Clock::time_point start = Clock::now();
    Clock::time_point told = start;
    const std::vector<RehearsedDrive> trials =
        rehearse(network, arguments.run, count, arguments.run.drive.traffic.threads, [&](std::size_t done) {
            if (seconds_between(told, Clock::now()) > 3) {
                told = Clock::now();
                console.err << fmt::format("{} of {} runs\n", done, count) << std::flush;
            }
            return !interruption.is_asked_for();
        });
    console.err << fmt::format("{} in {:.1f} s\n", counted(trials.size(), "run"), seconds_between(start, Clock::now()));
    const Json summary = rehearsal_summary(*network, arguments.scenario, arguments.run, trials);
    if (arguments.json)
        console.out << to_text(summary) << '\n';
    else
        print_rehearsal(summary, console.out);
    return exit_status::done;
}

} // namespace roadloom
