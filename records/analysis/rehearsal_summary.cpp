#include "records/analysis/rehearsal_summary.hpp"

#include "base/text.hpp"
#include "records/analysis/rehearsal_balance.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace roadloom {
namespace {

std::string for_a_shell(const std::string& word) {
    const auto is_plain = [](char letter) {
        return is_name({&letter, 1}) || std::string_view("./-=,+").find(letter) != std::string_view::npos;
    };
    return std::ranges::all_of(word, is_plain) ? word : '\'' + replaced(word, "'", R"('\'')") + '\'';
}

std::string command_for(const std::string& scenario, const RunOptions& options, const RehearsedDrive& trial) {
    constexpr double long_drive = 3000; // s; it must lie below the hour after which `drive --headless` stops by itself
    const DriveOptions& drive = options.drive;
    std::string command = fmt::format("roadloom drive {} --headless --simulated --participant {}",
                                      for_a_shell(scenario), trial.participant);
    const auto add = [&](const char* flag, const auto& value) {
        command += value ? fmt::format(" {} {}", flag, *value) : "";
    };
    add("--seed", drive.layout.seed);
    add("--visibility", drive.layout.visibility);
    add("--vehicles", drive.traffic.vehicles);
    add("--rate", drive.rate != DriveOptions().rate ? std::optional(drive.rate) : std::nullopt);
    add("--turns", options.turns.empty()
                       ? std::nullopt
                       : std::optional(for_a_shell(fmt::format("{}", fmt::join(options.turns, ",")))));
    for (const auto& [name, value] : drive.variables)
        add("--set", std::optional(for_a_shell(fmt::format("{}={}", name, value))));
    for (const auto& [name, word] : drive.levels)
        add("--set", std::optional(for_a_shell(fmt::format("{}={}", name, word))));
    add("--distance", options.distance);
    add("--duration", options.duration             ? options.duration
                      : trial.seconds > long_drive ? std::optional(std::ceil(trial.seconds))
                                                   : std::nullopt);
    return command;
}

Json spread_of(std::span<const RehearsedDrive> trials, double RehearsedDrive::*field) {
    std::vector<double> values;
    std::ranges::transform(trials, std::back_inserter(values), field);
    std::ranges::sort(values);
    return {{"min", rounded(values.front())},
            {"median", rounded((values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2)},
            {"max", rounded(values.back())}};
}

/// In how many runs something was met, and how often in all.
template <typename Name>
Json with_counts(Json row, std::span<const RehearsedDrive> trials, std::map<Name, std::size_t> RehearsedDrive::*counts,
                 const Name& name) {
    std::size_t runs = 0;
    std::size_t times = 0;
    for (const RehearsedDrive& trial : trials)
        if (const auto found = (trial.*counts).find(name); found != (trial.*counts).end()) {
            ++runs;
            times += found->second;
        }
    row.update({{"runs", runs}, {"times", times}});
    return row;
}

Json condition_of(const Network& network, const std::string& port, const std::string& to) {
    std::vector<std::string> conditions;
    for (const Alternative& alternative : network.port(network.port_named(port)).alternatives)
        if (alternative.when && network.name_of(alternative.to) == to)
            conditions.push_back(alternative.when->text);
    return conditions.empty() ? Json() : Json(fmt::format("{}", fmt::join(conditions, " or ")));
}

} // namespace

Json packed(const RehearsedDrive& trial) {
    Json findings = Json::array();
    for (const auto& [finding, time] : trial.findings)
        findings.push_back({finding.kind, finding.node, finding.reason, time});
    return {trial.participant, trial.ended,     trial.seconds, trial.distance,           trial.visits,
            trial.passages,    trial.marks,     findings,      trial.collisions,         trial.group,
            trial.cells,       trial.responses, trial.answers, trial.obstacle_collisions};
}

RehearsedDrive unpacked_trial(const Json& json) {
    RehearsedDrive trial{json.at(0), json.at(1), json.at(2), json.at(3),  json.at(4),  json.at(5), json.at(6),
                         {},         json.at(8), json.at(9), json.at(10), json.at(11), json.at(12)};
    trial.obstacle_collisions = json.size() > 13 ? json.at(13).get<std::size_t>() : 0;
    for (const Json& finding : json.at(7))
        trial.findings[{finding.at(0), finding.at(1), finding.at(2)}] = finding.at(3);
    return trial;
}

Json rehearsal_summary(const Network& network, const std::string& scenario, const RunOptions& options,
                       std::span<const RehearsedDrive> trials) {
    if (trials.empty())
        throw InputError("a rehearsal needs at least one run");
    std::map<std::string, std::size_t> endings;
    std::set<std::string> marks;
    std::map<Finding, std::vector<const RehearsedDrive*>> findings;
    std::size_t collisions = 0;
    std::size_t obstacle_collisions = 0;
    for (const RehearsedDrive& trial : trials) {
        ++endings[trial.ended];
        collisions += trial.collisions;
        obstacle_collisions += trial.obstacle_collisions;
        for (const auto& [finding, time] : trial.findings)
            findings[finding].push_back(&trial);
    }
    for (const Rule& rule : network.rules)
        if (rule.mark)
            marks.insert(*rule.mark);

    Json summary{{"runs", trials.size()},
                 {"seconds", spread_of(trials, &RehearsedDrive::seconds)},
                 {"distance", spread_of(trials, &RehearsedDrive::distance)},
                 {"ended", endings},
                 {"collisions", collisions},
                 {"obstacle_collisions", obstacle_collisions}};
    for (const char* list : {"nodes", "alternatives", "marks", "never_taken", "conflicts", "dead_ends", "never_ending",
                             "missed_events", "errors", "deviations", "tasks", "scales"})
        summary[list] = Json::array();
    for (const Node& node : network.nodes)
        summary["nodes"].push_back(with_counts({{"node", node.name}}, trials, &RehearsedDrive::visits, node.name));
    for (const std::string& mark : marks)
        summary["marks"].push_back(with_counts({{"mark", mark}}, trials, &RehearsedDrive::marks, mark));
    for (const Task& task : network.protocol.tasks)
        if (task.type != TaskType::occlusion)
            summary["tasks"].push_back(
                with_counts({{"task", task.name}}, trials, &RehearsedDrive::responses, task.name));
    for (const Scale& scale : network.protocol.scales)
        summary["scales"].push_back(with_counts({{"scale", scale.name}}, trials, &RehearsedDrive::answers, scale.name));
    summary.update(balance_of(network, trials));
    for (const auto& [port, targets] : choosing_ports(network))
        for (const std::string& to : targets) {
            const Json alternative{{"port", port}, {"to", to}, {"when", condition_of(network, port, to)}};
            const Json counted = with_counts(alternative, trials, &RehearsedDrive::passages, {port, to});
            summary["alternatives"].push_back(counted);
            if (counted["runs"] == 0)
                summary["never_taken"].push_back(alternative);
        }
    const std::map<std::string, const char*> lists{{"conflict", "conflicts"},      {"dead_end", "dead_ends"},
                                                   {"never_ends", "never_ending"}, {"missed_event", "missed_events"},
                                                   {"deviation", "deviations"},    {"error", "errors"}};
    for (const auto& [finding, met_in] : findings)
        summary[lists.at(finding.kind)].push_back({{"node", null_if_empty(finding.node)},
                                                   {"reason", finding.reason},
                                                   {"runs", met_in.size()},
                                                   {"participant", met_in.front()->participant},
                                                   {"time", rounded(met_in.front()->findings.at(finding))},
                                                   {"command", command_for(scenario, options, *met_in.front())}});
    return summary;
}

} // namespace roadloom
