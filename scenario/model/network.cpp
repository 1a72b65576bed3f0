#include "scenario/model/network.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

template <typename Named>
std::vector<std::string> names_of(const std::vector<Named>& all) {
    std::vector<std::string> names;
    names.reserve(all.size());
    for (const Named& each : all)
        names.push_back(each.name);
    return names;
}

template <typename Named>
std::optional<std::size_t> index_named(const std::vector<Named>& all, std::string_view name) {
    const auto found = std::ranges::find(all, name, &Named::name);
    return found != all.end() ? std::optional<std::size_t>(found - all.begin()) : std::nullopt;
}

} // namespace

const RoadModel& Node::model() const {
    static const RoadModel one_road{.facts = {RoadFacts{}}};
    if (map() != nullptr)
        return *map();
    return area() != nullptr ? *area() : one_road;
}

std::optional<std::size_t> Node::port_named(std::string_view port) const {
    auto found = std::ranges::find(ports, port, &Port::name);
    if (found == ports.end())
        found = std::ranges::find(ports, lower_case(port), [](const Port& each) { return lower_case(each.name); });
    return found != ports.end() ? std::optional<std::size_t>(found - ports.begin()) : std::nullopt;
}

std::optional<std::size_t> Network::node_named(std::string_view node) const {
    return index_named(nodes, node);
}

std::size_t Network::variable_index(std::string_view variable) const {
    if (const auto index = variable_named(variable))
        return *index;
    throw InputError("the scenario has no variable " + in_quotes(variable) +
                     spelling_hint(variable, names_of(variables)));
}

std::optional<std::size_t> Network::variable_named(std::string_view variable) const {
    return index_named(variables, variable);
}

PortRef Network::port_named(std::string_view text) const {
    const std::size_t dot = text.find('.');
    const std::string_view node_name = trimmed(text.substr(0, dot));
    const std::optional<std::size_t> node = node_named(node_name);
    if (!node)
        throw InputError("unknown node " + in_quotes(node_name) + spelling_hint(node_name, names_of(nodes)));
    const std::string_view port_name = dot == std::string_view::npos ? "" : trimmed(text.substr(dot + 1));
    const std::optional<std::size_t> found = nodes[*node].port_named(port_name);
    if (!found)
        throw InputError(fmt::format("the node '{}' has no port {}{}", node_name, in_quotes(port_name),
                                     spelling_hint(port_name, names_of(nodes[*node].ports))));
    return {*node, *found};
}

std::shared_ptr<const RoadModel> shared_model(const std::shared_ptr<const Network>& network, std::size_t node) {
    if (const auto* map = std::get_if<MapNode>(&network->nodes[node].shape))
        return map->map;
    return {network, &network->nodes[node].model()};
}

std::vector<Diagnostic> guideline_breaches(const Network& network) {
    std::vector<Diagnostic> breaches;
    for (const Node& node : network.nodes)
        if (node.course() != nullptr)
            std::ranges::copy(guideline_breaches(*node.course()), std::back_inserter(breaches));
    return breaches;
}

} // namespace roadloom
