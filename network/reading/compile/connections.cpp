// Which port may follow which.
#include "network/basics/text.hpp"
#include "network/reading/compile/steps.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

/// From "node.PORT".
std::optional<PortRef> find_port(const Name& name, std::string_view key, Compilation& state) {
    const std::size_t dot = name.value.rfind('.');
    const std::string_view text = name.value;
    const auto node =
        state.names.nodes.resolve({std::string(trimmed(text.substr(0, dot))), name.source}, key, state.diagnostics);
    if (!node)
        return std::nullopt;
    const NameTable& ports = state.port_names[*node];
    const std::string port_name(dot == std::string::npos ? "" : trimmed(text.substr(dot + 1)));
    if (const auto port = ports.find(port_name))
        return PortRef{*node, *port};
    if (ports.is_complete()) {
        const std::string& node_name = state.network.nodes[*node].name;
        state.error(name.source, port_name.empty()
                                     ? fmt::format("{}: {} needs a port, as in '{}.{}'", key, in_quotes(text),
                                                   node_name, ports.names().front())
                                     : fmt::format("{}: the node '{}' has no port {}{}", key, node_name,
                                                   in_quotes(port_name), ports.hint(port_name, state.diagnostics)));
    }
    return std::nullopt;
}

bool is_one_way(const CrossSection& section) {
    return section.driving_lanes(Side::left) == 0 || section.driving_lanes(Side::right) == 0;
}

void check_match(PortRef from, const Alternative& alternative, std::string_view key, Compilation& state) {
    const Network& network = state.network;
    const CrossSection& a = network.port(from).cross_section;
    const CrossSection& b = network.port(alternative.to).cross_section;
    if (a.name.empty() || b.name.empty() || same_strips(a, b.reversed()))
        return;
    std::string why = fmt::format("their cross sections are '{}' and '{}'; give both the same, or put an area with "
                                  "'template: transition' between them",
                                  a.name, b.name);
    if (same_strips(a, b) && is_one_way(a))
        why = fmt::format("both are one way, and traffic {} by both; join a one-way END to a one-way BEGIN, or put a "
                          "'transition' to a two-way road between them",
                          a.driving_lanes(network.drive_on) > 0 ? "leaves" : "enters");
    else if (same_strips(a, b))
        why = fmt::format("the two sides of '{}' differ, and here they meet the wrong way round; join the other end, "
                          "or put an area with 'template: transition' between them",
                          a.name);
    state.error(alternative.source, fmt::format("{}: {} does not fit {}: {}", key, network.name_of(from),
                                                network.name_of(alternative.to), why));
}

void warn_of_idle_parts(const ConnectionDescription& connection, Compilation& state) {
    const auto weightless = [](const AlternativeDescription& each) { return each.weight && each.weight->value == 0; };
    if (connection.choose == Choose::random && !connection.alternatives.empty() &&
        std::ranges::all_of(connection.alternatives, weightless))
        state.warning(connection.from.source, "among: every weight is 0, so this port is a dead end");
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

std::vector<Alternative> compile_alternatives(const ConnectionDescription& connection, std::optional<PortRef> from,
                                              Compilation& state) {
    std::vector<Alternative> alternatives;
    for (const AlternativeDescription& description : connection.alternatives) {
        const auto to = find_port(description.to, connection.from.value, state);
        auto when = compile_formula(description.when, "when", state);
        if (!from || !to)
            continue;
        alternatives.push_back(
            {*to, std::move(when), description.weight ? description.weight->value : 1, description.to.source});
        check_match(*from, alternatives.back(), "connections", state);
    }
    return alternatives;
}

} // namespace

void compile_connections(Compilation& state) {
    const auto port = [&](PortRef ref) -> Port& { return state.network.nodes[ref.node].ports[ref.port]; };
    std::map<PortRef, Source> entries;
    std::vector<PortRef> order;
    for (const ConnectionDescription& connection : state.scenario.connections) {
        const auto from = find_port(connection.from, "connections", state);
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
        port(*from).alternatives = std::move(alternatives);
        order.push_back(*from);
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
