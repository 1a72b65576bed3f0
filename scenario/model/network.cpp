#include "scenario/model/network.hpp"

#include "base/text.hpp"
#include "network/roads/blockages.hpp"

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
    static const RoadModel unread;
    if (map() != nullptr)
        return *map();
    return area() != nullptr ? *area() : course() != nullptr ? course()->model : unread;
}

LaneGraph Node::lanes() const {
    LaneGraph graph = map() != nullptr ? map_lanes(*map()) : area_lanes(*area());
    block_lanes(graph, model());
    return graph;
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

std::optional<std::string> Network::why_not_settable(std::size_t variable) const {
    const std::string& its_name = variables[variable].name;
    const auto owns_it = [&](const Staircase& each) {
        return variable > each.variable && variable <= each.variable + staircase_readouts.size();
    };
    if (its_name.find('.') != std::string::npos)
        return std::ranges::any_of(staircases, owns_it) ? fmt::format("only its staircase sets '{}'", its_name)
                                                        : fmt::format("'{}' can only be read", its_name);
    if (design.varies_by_trial(variable))
        return fmt::format("'{}' is a factor within participants, so each trial gives it its level", its_name);
    return std::nullopt;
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
    return laid_port({*node, *found});
}

double level_named(const Network& network, const std::string& factor, const std::string& word) {
    network.variable_index(factor);
    const Factor* found = network.design.factor_named(factor);
    if (found == nullptr)
        throw InputError(fmt::format("{} for '{}' is not a number", in_quotes(word), factor));
    auto level = std::ranges::find(found->levels, word, &Level::word);
    if (level == found->levels.end())
        level =
            std::ranges::find(found->levels, lower_case(word), [](const Level& each) { return lower_case(each.word); });
    if (level == found->levels.end() || word.empty())
        throw InputError(fmt::format("{} is no level of the factor '{}', which has {}", in_quotes(word), factor,
                                     levels_text(*found)));
    return level->value;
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
