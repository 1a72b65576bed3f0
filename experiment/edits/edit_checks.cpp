#include "experiment/edits/edit_checks.hpp"

#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace roadloom {
namespace {

auto start_of(const Network& network) {
    const Start& start = network.start;
    return std::tuple(network.nodes[start.node].name, start.road, start.s, start.lane, start.speed);
}

PortRef alternative_named(const Network& network, PortRef port, const std::string& name) {
    std::set<PortRef> all;
    std::vector<std::string> names;
    for (const Alternative& alternative : network.port(port).alternatives)
        if (all.insert(alternative.to).second)
            names.push_back(network.name_of(alternative.to));
    // A node's name will do where only one of its ports is among them.
    if (const auto node = network.node_named(trimmed(name));
        node && std::ranges::count(all, *node, &PortRef::node) == 1)
        return *std::ranges::find(all, *node, &PortRef::node);
    if (!network.node_named(trimmed(name)) && all.contains(network.port_named(name)))
        return network.port_named(name);
    throw InputError(fmt::format("{} is no alternative of {}, which {}", in_quotes(name), network.name_of(port),
                                 all.empty() ? "is a dead end" : fmt::format("leads to {}", fmt::join(names, " or "))));
}

/// A sequence keeps its count of turns, and not which alternatives it has had.
void warn_of_changed_sequences(const Network& before, const Network& after, std::vector<std::string>& warnings) {
    const auto sequences = [](const Network& network) {
        std::map<std::string, std::vector<std::string>> targets;
        for (const Node& node : network.nodes)
            for (const Port& port : node.ports)
                if (port.choose != Choose::first && port.choose != Choose::random && !port.implied)
                    for (const Alternative& alternative : port.alternatives)
                        targets[node.name + '.' + port.name].push_back(network.name_of(alternative.to));
        return targets;
    };
    const auto earlier = sequences(before);
    for (const auto& [port, targets] : sequences(after))
        if (earlier.contains(port) && earlier.at(port) != targets)
            warnings.push_back(
                fmt::format("the sequence at {} has other alternatives now, so its present round may repeat "
                            "or miss one; a condition passes one over and keeps the order",
                            port));
}

/// "node.PORT" of those with a condition on that variable.
std::set<std::string> ports_that_read(const Network& network, std::size_t variable) {
    const auto is_it = [&](Operand each) { return each.kind == Operand::Kind::variable && each.index == variable; };
    std::set<std::string> ports;
    for (const Node& node : network.nodes)
        for (const Port& port : node.ports)
            for (const Alternative& alternative : port.alternatives)
                if (alternative.when && std::ranges::any_of(alternative.when->operands, is_it))
                    ports.insert(port.alias.empty() ? node.name + '.' + port.name : port.alias);
    return ports;
}

} // namespace

std::vector<std::string> check_revision(const Network& before, const Network& after) {
    if (before.drive_on != after.drive_on)
        throw InputError("drive_on cannot change during a drive");
    if (!have_same_trials(before.design, after.design))
        throw InputError("the design's trials cannot change during a drive");
    std::vector<std::string> warnings;
    for (const auto& [key, has_changed] : {std::pair{"seed", before.seed != after.seed},
                                           {"visibility", before.visibility != after.visibility},
                                           {"start", start_of(before) != start_of(after)},
                                           {"window", before.window != after.window},
                                           {"weather", before.weather != after.weather}})
        if (has_changed)
            warnings.push_back(fmt::format("the new '{}' holds from the next drive on", key));
    for (const Variable& variable : after.variables)
        if (const auto old = before.variable_named(variable.name);
            old && before.variables[*old].initial != variable.initial && variable.name.find('.') == std::string::npos)
            warnings.push_back(fmt::format("'{}' has a new first value, and takes it at once", variable.name));
    warn_of_changed_sequences(before, after, warnings);
    return warnings;
}

LayoutEdit layout_edit(const Edit& edit, const Network& network) {
    for (const auto& [name, value] : edit.variables)
        if (!std::isfinite(value))
            throw InputError(fmt::format("the value for {} is not a finite number", in_quotes(name)));
    LayoutEdit change{edit.network};
    for (const auto& [name, to] : edit.forces) {
        const PortRef port = network.port_named(name);
        change.forces[port] = to ? std::optional(alternative_named(network, port, *to)) : std::nullopt;
    }
    return change;
}

bool can_force(const Network& network, const std::string& port, const std::string& to) {
    try {
        alternative_named(network, network.port_named(port), to);
        return true;
    } catch (const InputError&) {
        return false;
    }
}

std::map<std::string, std::optional<std::string>> forces_of(const LayoutEdit& edit, const Network& network) {
    std::map<std::string, std::optional<std::string>> names;
    for (const auto& [port, to] : edit.forces)
        names[network.name_of(port)] = to ? std::optional(network.name_of(*to)) : std::nullopt;
    return names;
}

void describe(EditOutcome& outcome, const LiveLayout::Result& result, const LayoutEdit& edit, const Network& network) {
    for (const LaidPiece& laid : *result.world.pieces)
        if (laid.fixed && laid.piece->id < outcome.from_piece)
            outcome.fixed.push_back(laid.piece);
    const std::vector<ComingChoice>& coming = result.outlook->choices;
    for (const auto& [port, to] : forces_of(edit, network)) {
        const auto next = std::ranges::find(coming, port, &ComingChoice::port);
        if (to && next != coming.end() && !next->is_forced && next->to != *to)
            outcome.warnings.push_back(fmt::format("at piece {} the choice of {} is final, and leads to {}; the force "
                                                   "holds for the one after it",
                                                   next->piece, port, next->to));
        for (const ComingChoice& choice : coming)
            if (choice.is_forced && choice.port == port && choice.to == to)
                outcome.forced.push_back(choice);
    }
}

void warn_of_final_choices(EditOutcome& outcome, std::span<const ComingChoice> coming, const Edit& edit,
                           const Network& network) {
    for (const auto& [name, value] : edit.variables) {
        const std::set<std::string> ports = ports_that_read(network, network.variable_index(name));
        const auto next =
            std::ranges::find_if(coming, [&](const ComingChoice& each) { return ports.contains(each.port); });
        if (next != coming.end() && !next->final_in)
            outcome.warnings.push_back(
                fmt::format("at piece {} the choice of {} is final, and leads to {}; the new '{}' "
                            "holds for the one after it",
                            next->piece, next->port, next->to, name));
    }
}

} // namespace roadloom
