// Which port may follow which.
#include "base/text.hpp"
#include "scenario/compile/steps.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

constexpr std::size_t most_listed_ports = 20; ///< in an error about a map's port

void warn_of_idle_parts(const ConnectionDescription& connection, Compilation& state) {
    const auto weightless = [](const AlternativeDescription& each) { return each.weight && each.weight->value == 0; };
    if (connection.choose == Choose::random && !connection.alternatives.empty() &&
        std::ranges::all_of(connection.alternatives, weightless))
        state.warning(connection.from.source, "among: every weight is 0, so this port is a dead end");
    if (connection.per && connection.choose != Choose::random && connection.choose != Choose::shuffle)
        state.warning(connection.per->source, "per: this counts only under 'choose: shuffle' or 'choose: random'");
    bool settled = false;
    for (const AlternativeDescription& alternative : connection.alternatives) {
        if (alternative.weight && connection.choose != Choose::random)
            state.warning(alternative.weight->source, "weight: this counts only under 'choose: random'");
        if (settled)
            state.warning(alternative.to.source, fmt::format("{}: {} is never chosen, because an alternative before it "
                                                             "has no condition; add a 'when' there, or a 'choose'",
                                                             connection.from.value, in_quotes(alternative.to.value)));
        settled = settled || (connection.choose == Choose::first && !alternative.when);
    }
}

/// As find_port. Outside its group, only those of a member's ports are free that the group leaves open.
std::optional<PortRef> free_port(const Name& name, std::string_view key, const ConnectionDescription& connection,
                                 Compilation& state) {
    const std::optional<PortRef> port = find_port(name, key, state);
    if (!port || !state.network.port(*port).is_inner)
        return port;
    state.error(name.source, fmt::format("{}: {} is joined within its group already",
                                         connection.is_inner ? "connections" : key, in_quotes(name.value)));
    return std::nullopt;
}

std::vector<Alternative> compile_alternatives(const ConnectionDescription& connection, std::optional<PortRef> from,
                                              Compilation& state) {
    std::vector<Alternative> alternatives;
    for (const AlternativeDescription& description : connection.alternatives) {
        const auto to = free_port(description.to, connection.from.value, connection, state);
        auto when = compile_formula(description.when, "when", state);
        if (!from || !to)
            continue;
        alternatives.push_back(
            {*to, std::move(when), description.weight ? description.weight->value : 1, description.to.source});
    }
    return alternatives;
}

} // namespace

std::optional<PortRef> find_port(const Name& name, std::string_view key, Compilation& state) {
    const std::size_t dot = name.value.find('.');
    const std::string_view text = name.value;
    const auto node =
        state.names.nodes.resolve({std::string(trimmed(text.substr(0, dot))), name.source}, key, state.diagnostics);
    if (!node)
        return std::nullopt;
    const NameTable& ports = state.port_names[*node];
    const std::string port_name(dot == std::string::npos ? "" : trimmed(text.substr(dot + 1)));
    if (const auto port = ports.find(port_name))
        return state.network.laid_port({*node, *port});
    if (ports.is_complete()) {
        const std::string& node_name = state.network.nodes[*node].name;
        const Map* map = state.network.nodes[*node].map();
        if (ports.names().empty()) {
            state.error(
                name.source,
                fmt::format("{}: the map '{}' has no ports, as none of its roads has a loose end with a driving lane",
                            key, node_name));
            return std::nullopt;
        }
        // Ids are too alike for a spelling hint.
        if (map != nullptr && !port_name.empty()) {
            state.error(name.source,
                        fmt::format("{}: the map '{}' has no port {}; {}", key, node_name, in_quotes(port_name),
                                    ports.names().size() > most_listed_ports
                                        ? "'roadloom check' on its file lists its loose ends"
                                        : fmt::format("its loose ends are {}", fmt::join(ports.names(), ", "))));
            return std::nullopt;
        }
        state.error(name.source, port_name.empty()
                                     ? fmt::format("{}: {} needs a port, as in '{}.{}'", key, in_quotes(text),
                                                   node_name, ports.names().front())
                                     : fmt::format("{}: the node '{}' has no port {}{}", key, node_name,
                                                   in_quotes(port_name), ports.hint(port_name, state.diagnostics)));
    }
    return std::nullopt;
}

void compile_connections(Compilation& state) {
    const auto port = [&](PortRef ref) -> Port& { return state.network.nodes[ref.node].ports[ref.port]; };
    std::map<PortRef, Source> entries;
    std::vector<PortRef> order;
    for (const ConnectionDescription& connection : state.scenario.connections) {
        const auto from = free_port(connection.from, "connections", connection, state);
        auto alternatives = compile_alternatives(connection, from, state);
        warn_of_idle_parts(connection, state);
        if (!from)
            continue;
        if (const auto [first, fresh] = entries.try_emplace(*from, connection.from.source); !fresh) {
            state.error(connection.from.source, fmt::format("the key {} is given twice; the first is at line {}",
                                                            in_quotes(connection.from.value), first->second.line));
            continue;
        }
        port(*from).choose = connection.choose;
        if (connection.per)
            port(*from).is_per_participant = connection.per->value == DrawsPer::participant;
        port(*from).alternatives = std::move(alternatives);
        order.push_back(*from);
        if (connection.is_inner && !port(*from).alternatives.empty())
            port(*from).is_inner = port(port(*from).alternatives.front().to).is_inner = true;
    }

    for (const PortRef from : order)
        for (const Alternative& alternative : port(from).alternatives)
            if (entries.try_emplace(alternative.to).second)
                port(alternative.to).alternatives = {{.to = from, .source = alternative.source}};
    for (Node& node : state.network.nodes)
        for (Port& each : node.ports)
            each.implied = true;
    for (const PortRef from : order)
        port(from).implied = false;
}

} // namespace roadloom
