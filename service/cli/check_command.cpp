#include "experiment/survey.hpp"
#include "osg_viewer/picture_faults.hpp"
#include "records/formats/json.hpp"
#include "records/store/revisions.hpp"
#include "scenario/yaml/yaml.hpp"
#include "service/cli/commands.hpp"
#include "service/cli/design_summary.hpp"
#include "sound/sound_faults.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ostream>

namespace roadloom {
namespace {

void warn_of_idle_staircases(const Network& network, std::vector<Diagnostic>& diagnostics) {
    std::set<std::size_t> answered;
    for (const Rule& rule : network.rules)
        for (const Assignment& answer : rule.answers)
            answered.insert(answer.variable);
    for (const Staircase& staircase : network.staircases)
        if (!answered.contains(staircase.variable))
            add_warning(diagnostics, {network.nodes.front().source.file},
                        fmt::format("no rule has an 'answer' for the staircase '{}', so it never moves",
                                    network.variables[staircase.variable].name));
}

void warn_of_shared_orders(const Network& network, std::vector<Diagnostic>& diagnostics) {
    for (const Node& node : network.nodes)
        for (const Port& port : node.ports)
            if (port.choose == Choose::shuffle && port.alternatives.size() > 1 && !port.is_per_participant)
                add_warning(diagnostics, port.alternatives.front().source,
                            fmt::format("{}.{}: 'shuffle' draws from the seed alone, so every participant gets the "
                                        "same order; add 'per: participant' for an order of their own, use 'choose: "
                                        "latin_square', or add 'per: study' if that is meant",
                                        node.name, port.name));
}

struct Findings {
    std::shared_ptr<const Network> network; ///< null where there are errors
    std::vector<Diagnostic> diagnostics;
    Survey survey;
};

Diagnostic warning_of(const Network& network, const Conflict& conflict) {
    const Node& node = *std::ranges::find(network.nodes, conflict.node, &Node::name);
    const std::string fate =
        node.model().is_rigid ? "may be left out" : fmt::format("may end at a closure near s = {:.0f} m", conflict.s);
    return {Severity::warning, node.source,
            fmt::format("possible conflict{}: '{}' {}, as {}; {}",
                        conflict.is_on_only_way ? " on the driver's only way" : "", node.name, fate, conflict.reason,
                        conflict.remedy)};
}

/// A ring that misses unrolls, which is a fault only where it then runs into itself.
void refuse_open_loops(const Network& network, const Survey& found) {
    std::vector<Diagnostic> errors;
    for (const OpenLoop& loop : network.open_loops)
        if (!loop.is_ring || std::ranges::count(found.conflicts, loop.fault, &Conflict::remedy) > 0)
            add_error(errors, loop.source, loop.fault);
    if (!errors.empty())
        throw refusal_of(std::move(errors));
}

Findings examine(const CheckArguments& arguments) {
    Findings found;
    try {
        LoadedNetwork loaded = load_scenario_or_study(arguments.scenario);
        found.network = loaded.network;
        found.diagnostics = std::move(loaded.warnings);
        for (const auto faults_of : {sound_faults, picture_faults})
            std::ranges::move(faults_of(*found.network), std::back_inserter(found.diagnostics));
        if (has_error(found.diagnostics))
            throw refusal_of(found.diagnostics);
        refuse_open_loops(*found.network, {}); // before the trips, which are slow among roads that collide
        found.survey = survey(*found.network, arguments.visibility);
        refuse_open_loops(*found.network, found.survey);
    } catch (const InputError& error) {
        return {nullptr, error.diagnostics()};
    }
    const Network& network = *found.network;
    std::ranges::copy(guideline_breaches(network), std::back_inserter(found.diagnostics));
    warn_of_idle_staircases(network, found.diagnostics);
    warn_of_shared_orders(network, found.diagnostics);
    for (const Conflict& conflict : found.survey.conflicts)
        found.diagnostics.push_back(warning_of(network, conflict));
    for (const std::size_t node : found.survey.unreachable_nodes)
        found.diagnostics.push_back(
            {Severity::warning, network.nodes[node].source,
             fmt::format("no connection leads from the start to '{}'", network.nodes[node].name)});
    sort_by_position(found.diagnostics);
    return found;
}

std::vector<std::string> dead_end_names(const Findings& found) {
    std::vector<std::string> names;
    names.reserve(found.survey.dead_ends.size());
    for (const PortRef port : found.survey.dead_ends)
        names.push_back(found.network->name_of(port));
    return names;
}

/// With their nodes' indices.
std::vector<std::pair<std::size_t, const Map*>> maps_of(const Network& network) {
    std::vector<std::pair<std::size_t, const Map*>> maps;
    for (std::size_t node = 0; node < network.nodes.size(); ++node)
        if (const Map* map = network.nodes[node].map()) // by kind: only a map's ports are not written in the scenario
            maps.emplace_back(node, map);
    return maps;
}

Json json_of(const Network& network, const Map& map, PortRef ref) {
    const MapPort& port = map.ports[ref.port];
    const Side drive_on = map.roads[port.at.road].drive_on;
    return {{"port", network.name_of(ref)},
            {"x", rounded(port.position.x)},
            {"y", rounded(port.position.y)},
            {"z", rounded(port.position.z)},
            {"heading", rounded(port.heading)},
            {"lanes_in", port.cross_section.driving_lanes(opposite(drive_on))},
            {"lanes_out", port.cross_section.driving_lanes(drive_on)},
            {"connected", !network.port(ref).alternatives.empty()},
            {"cross_section", to_yaml(port.cross_section)}};
}

Json json_of(const Findings& found) {
    Json result{{"ok", found.network != nullptr}, {"errors", Json::array()},  {"warnings", Json::array()},
                {"conflicts", Json::array()},     {"choices", Json::array()}, {"dead_ends", dead_end_names(found)}};
    for (const auto& [severity, source, message] : found.diagnostics)
        result[severity == Severity::error ? "errors" : "warnings"].push_back(
            {{"file", source.file}, {"line", source.line}, {"column", source.column}, {"message", message}});
    result["design"] = found.network ? design_summary(*found.network) : Json();
    result["ports"] = Json::array();
    if (found.network)
        for (const auto& [node, map] : maps_of(*found.network))
            for (std::size_t port = 0; port < map->ports.size(); ++port)
                result["ports"].push_back(json_of(*found.network, *map, {node, port}));
    for (Conflict conflict : found.survey.conflicts)
        result["conflicts"].push_back(json_of(fields_of(conflict).without({"event", "piece", "x", "y"})));
    for (const auto& [port, lead] : found.survey.choices)
        result["choices"].push_back(
            {{"port", found.network->name_of(port)},
             {"at_start", lead.at_start},
             {"ahead", lead.ahead ? Json{std::lround(lead.ahead->low), std::lround(lead.ahead->high)} : Json()}});
    return result;
}

std::string describe(const ChoiceLead& lead) {
    if (!lead.ahead)
        return lead.at_start ? "before the first frame" : "on none of the trips tried";
    const std::string low = fmt::format("{:.1f}", lead.ahead->low / 1000);
    const std::string high = fmt::format("{:.1f}", lead.ahead->high / 1000);
    return fmt::format("{} km before the driver gets there{}", low == high ? low : low + " to " + high,
                       lead.at_start ? ", and the first time before the first frame" : "");
}

void print_maps(const Network& network, std::ostream& out) {
    for (const auto& [node, map] : maps_of(network)) {
        out << fmt::format("The map '{}' has {}, {} and {}{}\n", network.nodes[node].name,
                           counted(map->roads.size(), "road"), counted(map->junctions.size(), "junction"),
                           counted(map->ports.size(), "port"),
                           map->ports.empty() ? ": no road with a driving lane has a loose end." : ":");
        for (std::size_t index = 0; index < map->ports.size(); ++index) {
            const Json port = json_of(network, *map, {node, index});
            const Vec3 at = map->ports[index].position;
            out << fmt::format("  {} at ({}, {}): {} in, {} out{}\n", network.name_of({node, index}), std::lround(at.x),
                               std::lround(at.y), counted(port["lanes_in"], "lane"), port["lanes_out"].get<int>(),
                               port["connected"] ? ", connected" : "");
        }
    }
}

void print_report(const std::string& file, const Findings& found, std::ostream& out) {
    if (found.network) {
        print_maps(*found.network, out);
        print_design(design_summary(*found.network), out);
    }
    for (const auto& [port, lead] : found.survey.choices)
        out << fmt::format("The choice at {} is made {}.\n", found.network->name_of(port), describe(lead));
    if (!found.survey.dead_ends.empty())
        out << fmt::format("Dead ends: {}.\n", fmt::join(dead_end_names(found), ", "));
    const std::size_t errors = error_count(found.diagnostics);
    out << fmt::format("{}: {}, {}\n", file, counted(errors, "error"),
                       counted(found.diagnostics.size() - errors, "warning"));
}

} // namespace

int check_command(const CheckArguments& arguments, const Console& console) {
    const Findings found = examine(arguments);
    for (const Diagnostic& diagnostic : found.diagnostics)
        console.err << to_string(diagnostic) << '\n';
    if (arguments.json)
        console.out << to_text(json_of(found)) << '\n';
    else
        print_report(arguments.scenario, found, console.out);
    return found.network ? exit_status::done : exit_status::bad_input;
}

} // namespace roadloom
