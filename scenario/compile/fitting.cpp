// Whether two ports can be joined.
#include "scenario/compile/steps.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

bool is_one_way(const CrossSection& section) {
    return section.driving_lanes(Side::left) == 0 || section.driving_lanes(Side::right) == 0;
}

std::string why_lanes_differ(const CrossSection& a, const CrossSection& b, Side drive_on) {
    if (!same_strips(a, b))
        return fmt::format("their cross sections are '{}' and '{}'; give both the same, or put an area with "
                           "'template: transition' between them",
                           a.name, b.name);
    if (is_one_way(a))
        return fmt::format("both are one way, and traffic {} by both; join a one-way END to a one-way BEGIN, or put a "
                           "'transition' to a two-way road between them",
                           a.driving_lanes(drive_on) > 0 ? "leaves" : "enters");
    return fmt::format("the two sides of '{}' differ, and here they meet the wrong way round; join the other end, "
                       "or put an area with 'template: transition' between them",
                       a.name);
}

std::string why_map_differs(const Network& network, PortRef of_map, PortRef other) {
    const Node& node = network.nodes[other.node];
    const CrossSection& port = network.port(of_map).cross_section;
    if (node.course() == nullptr)
        return fmt::format("their lanes differ; put a course between them, and a 'transition' where the lanes change. "
                           "A course that begins at {} needs the cross section {}",
                           network.name_of(of_map), to_yaml(port));
    return fmt::format("the map's lanes differ from '{}'; this cross section would fit '{}': {}",
                       node.course()->cross_section.name, node.name,
                       to_yaml(other.port == begin_port ? port : port.reversed()));
}

Side drive_on_at(const Network& network, PortRef port) {
    const Map* map = network.nodes[port.node].map();
    return map != nullptr ? map->roads[map->ports[port.port].at.road].drive_on : network.drive_on;
}

std::optional<std::string> misfit(const Network& network, PortRef from, PortRef to) {
    const CrossSection& a = network.port(from).cross_section;
    const CrossSection& b = network.port(to).cross_section;
    if (a.name.empty() || b.name.empty())
        return std::nullopt;
    if (const Side side = drive_on_at(network, a.is_of_map ? from : to);
        drive_on_at(network, from) != drive_on_at(network, to))
        return fmt::format("traffic keeps to the {0} on the map's road, and not on the other{1}",
                           side == Side::left ? "left" : "right",
                           a.is_of_map && b.is_of_map
                               ? ""
                               : fmt::format("; write 'drive_on: {}'", side == Side::left ? "left" : "right"));
    if (same_strips(a, b.reversed()))
        return std::nullopt;
    if (a.is_of_map || b.is_of_map)
        return a.is_of_map ? why_map_differs(network, from, to) : why_map_differs(network, to, from);
    return why_lanes_differ(a, b, network.drive_on);
}

std::string slopes_text(EndSlopes slopes) {
    const auto percent = [](double slope) { return std::round(1e4 * slope) / 100 + 0.0; }; // never -0
    return fmt::format("{:.2f} % along and {:.2f} % across", percent(slopes.gradient), percent(slopes.cross_slope));
}

} // namespace

void check_fits(Compilation& state) {
    const Network& network = state.network;
    for (std::size_t node = 0; node < network.nodes.size(); ++node)
        for (std::size_t index = 0; index < network.nodes[node].ports.size(); ++index) {
            const PortRef from{node, index};
            for (const Alternative& alternative : network.port(from).alternatives)
                if (const auto why = network.port(from).implied ? std::nullopt : misfit(network, from, alternative.to))
                    state.error(alternative.source,
                                fmt::format("connections: {} does not fit {}: {}", network.name_of(from),
                                            network.name_of(alternative.to), *why));
        }
}

void check_slopes(Compilation& state) {
    const Network& network = state.network;
    const auto slopes = [&](PortRef port) { return network.nodes[port.node].rigid_slopes(port.port); };
    std::map<PortRef, PortRef> shaped_by; // a course's end takes its slopes before it is known what will follow
    const auto check = [&](PortRef own, PortRef rigid, const Source& source) {
        const PortRef first = shaped_by.try_emplace(own, rigid).first->second;
        if (slopes(own) && !slopes(own)->matches(slopes(rigid)->reversed()) && own < rigid)
            state.error(source,
                        fmt::format("connections: {} slopes by {}, and {} goes on with {}; put a course between them",
                                    network.name_of(own), slopes_text(*slopes(own)), network.name_of(rigid),
                                    slopes_text(slopes(rigid)->reversed())));
        else if (!slopes(own) && !slopes(first)->matches(*slopes(rigid)))
            state.error(source,
                        fmt::format("connections: {} may lead to {} or {}, whose slopes differ; put a course of "
                                    "its own before one of them",
                                    network.name_of(own), network.name_of(first), network.name_of(rigid)));
    };
    for (std::size_t node = 0; node < network.nodes.size(); ++node)
        for (std::size_t port = 0; port < network.nodes[node].ports.size(); ++port)
            for (const Alternative& alternative : network.port({node, port}).alternatives) {
                if (!slopes(alternative.to))
                    continue;
                check({node, port}, alternative.to, alternative.source);
                if (slopes({node, port}))
                    check(alternative.to, {node, port}, alternative.source);
            }
}

} // namespace roadloom
