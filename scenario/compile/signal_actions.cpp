// The rule action that sets lights.
#include "base/fields.hpp"
#include "base/text.hpp"
#include "scenario/compile/signal_phases.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

/// False for a node whose faults have left it without roads.
bool has_model(const Node& node) {
    if (const Course* course = node.course())
        return course->length > 0;
    return node.area() != nullptr ? !node.area()->roads.empty() : node.map() != nullptr;
}

std::optional<std::size_t> light_named(const Name& name, const Node& node, Compilation& state) {
    if (node.course() == nullptr) {
        state.error(name.source, fmt::format("light: only a course has lights by name, and '{}' is none", node.name));
        return std::nullopt;
    }
    NameTable names("light");
    for (const SignalGroup& group : node.model().signal_groups)
        names.add(group.name);
    const std::optional<std::size_t> group = names.resolve(name, "light", state.diagnostics);
    if (group && node.model().signal_groups[*group].kind == SignalKind::pedestrians)
        state.error(name.source, "light: name the lights of the traffic; those of the crosswalk follow them");
    return group;
}

std::optional<std::size_t> group_at_junction(const Name& id, const Node& node, Compilation& state) {
    if (node.map() == nullptr) {
        state.error(id.source, fmt::format("junction: only a map has junctions, and '{}' is none", node.name));
        return std::nullopt;
    }
    const std::optional<std::size_t> junction = named_junction(*node.map(), id, state);
    const std::vector<SignalGroup>& groups = node.model().signal_groups;
    const auto found = std::ranges::find(groups, junction, &SignalGroup::plan);
    if (junction && found == groups.end())
        state.error(id.source, fmt::format("junction: {0} has no lights of its own; if it has lights without a "
                                           "controller, give the map 'signals: [{{junction: {0}}}]'",
                                           id.value));
    return null_unless(junction && found != groups.end(), static_cast<std::size_t>(found - groups.begin()));
}

/// The one for the way straight on comes first.
std::vector<std::size_t> groups_of_port(const Name& name, std::size_t node, Compilation& state) {
    const Area& area = *state.network.nodes[node].area();
    const std::optional<std::size_t> port = state.port_names[node].resolve(name, "approach", state.diagnostics);
    const auto route = std::ranges::find(area.routes, port, &AreaRoute::from_port);
    if (route == area.routes.end()) {
        if (port)
            state.error(name.source, fmt::format("approach: no lane leads in from {}", area.ports[*port].name));
        return {};
    }
    std::vector<std::size_t> groups =
        approach_of(area.signal_groups, route->signal_group.value_or(area.signal_group_at(*port)));
    std::ranges::sort(groups);
    return groups;
}

std::vector<std::size_t> groups_of_road(const Name& name, const Node& node, const SignalCommand& command,
                                        Compilation& state) {
    const std::optional<std::size_t> road = named_road(node, name, state);
    if (!road)
        return {};
    const std::vector<SignalGroup>& all = node.model().signal_groups;
    std::vector<std::size_t> groups;
    for (const MapSignal& signal : node.model().facts[*road].signals)
        if (signal.is_traffic_light() && (!command.within || all[signal.group].plan == all[*command.within].plan))
            groups.push_back(signal.group);
    if (groups.empty())
        state.error(name.source, fmt::format("approach: road {} has no such lights", name.value));
    return groups;
}

std::vector<std::size_t> groups_of_approach(const Name& name, const SignalCommand& command, Compilation& state) {
    const Node& node = state.network.nodes[command.node];
    const std::vector<SignalGroup>& all = node.model().signal_groups;
    std::vector<std::size_t> groups;
    if (lower_case(name.value) == "all") {
        for (std::size_t group = 0; group < all.size(); ++group)
            if (all[group].kind != SignalKind::pedestrians &&
                (!command.within || all[group].plan == all[*command.within].plan))
                groups.push_back(group);
    } else if (node.area() != nullptr) {
        groups = groups_of_port(name, command.node, state);
    } else if (node.map() != nullptr) {
        groups = groups_of_road(name, node, command, state);
    } else {
        state.error(name.source, "approach: a course has only 'all'; name one of its lights with 'light'");
    }
    return groups;
}

void add_approaches(const SignalCommandDescription& description, SignalCommand& command, Compilation& state) {
    const std::vector<SignalGroup>& all = state.network.nodes[command.node].model().signal_groups;
    const bool lets_go = command.show == SignalCommand::Show::green || command.show == SignalCommand::Show::amber;
    for (const Name& name : description.approaches)
        for (const std::size_t group : groups_of_approach(name, command, state)) {
            if (lets_go &&
                std::ranges::any_of(command.groups, [&](std::size_t other) { return are_foes(all, group, other); }))
                return state.error(name.source, "approach: these streams cross, so they cannot go together");
            if (std::ranges::count(command.groups, group) == 0)
                command.groups.push_back(group);
        }
}

std::optional<std::size_t> outcome_variable(const std::optional<Name>& name, std::string_view key, Compilation& state) {
    const auto variable = name ? state.names.variables.resolve(*name, key, state.diagnostics) : std::nullopt;
    if (const auto why = variable ? state.network.why_not_settable(*variable) : std::nullopt)
        state.error(name->source, fmt::format("{}: {}", key, *why));
    else if (variable && (state.network.design.factor_named(name->value) != nullptr ||
                          std::ranges::count(state.network.staircases, *variable, &Staircase::variable) > 0))
        state.error(name->source,
                    fmt::format("{}: '{}' is a factor or a staircase; name a plain variable", key, name->value));
    return variable;
}

TimedAmber timed_amber(const SignalCommandDescription& description, Compilation& state) {
    if (state.actors.find(description.name.value))
        state.error(description.name.source,
                    fmt::format("name: an actor is called {} too; give this amber another name",
                                in_quotes(description.name.value)));
    return {description.name.value, *description.amber_at, description.react_within,
            outcome_variable(description.stopped, "stopped", state),
            outcome_variable(description.ran_red, "ran_red", state)};
}

std::optional<SignalCommand> signal_command(const SignalCommandDescription& description, Compilation& state) {
    const auto index = state.names.nodes.resolve(description.node, "node", state.diagnostics);
    if (!index || !has_model(state.network.nodes[*index]))
        return std::nullopt;
    const Node& node = state.network.nodes[*index];
    if (node.model().signal_groups.empty()) {
        if (state.scenario.nodes[*index].signals.plans.empty())
            state.error(description.node.source, fmt::format("node: '{}' has no lights; give it 'signals'", node.name));
        return std::nullopt;
    }
    SignalCommand command = description.command;
    command.node = *index;
    if (description.light)
        command.within = light_named(*description.light, node, state);
    if (description.junction)
        command.within = group_at_junction(*description.junction, node, state);
    if (description.amber_at)
        command.timed = timed_amber(description, state);
    else if (description.light && command.within && description.approaches.empty())
        command.groups = {*command.within};
    add_approaches(description, command, state);
    return command;
}

} // namespace

void compile_signal_action(const RuleDescription& description, Rule& rule, Compilation& state) {
    for (const SignalCommandDescription& each : description.signal.commands)
        if (std::optional<SignalCommand> command = signal_command(each, state))
            rule.signals.push_back(std::move(*command));
}

} // namespace roadloom
