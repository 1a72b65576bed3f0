// The ports and places of groups.
#include "scenario/compile/places.hpp"
#include "scenario/compile/steps.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <map>
#include <set>

namespace roadloom {

namespace {

void name_ports(std::size_t index, const GroupDescription& description, Compilation& state) {
    Network& network = state.network;
    Node& node = network.nodes[index];
    auto& group = std::get<Group>(node.shape);
    if (description.faulty)
        state.port_names[index].set_incomplete();
    for (const auto& [name, target] : description.ports) {
        const std::optional<PortRef> port = find_port(target, name, state);
        if (port && std::ranges::count(group.ports, *port) > 0)
            state.error(target.source,
                        fmt::format("{}: another port of the group is '{}' already", name, target.value));
        if (!port) {
            state.port_names[index].set_incomplete();
            continue;
        }
        group.ports.push_back(*port);
        node.ports.push_back({name, network.port(*port).cross_section});
        state.port_names[index].add_keyword(name);
        if (node.groups.empty())
            network.nodes[port->node].ports[port->port].alias = fmt::format("{}.{}", node.name, name);
    }
}

/// Nothing where the road suits it.
std::optional<std::string> misfit_in_interchange(const CrossSection& section, std::string_view kind) {
    constexpr double narrowest_weaving_lane = 3; // m; in a narrower one, a truck from a loop sweeps the oncoming lane
    if (!same_strips(section, section.reversed()))
        return fmt::format("the two sides of '{}' differ, and an interchange needs them alike, as in RQ10.5 or RQ29.5",
                           section.name);
    const Strip& innermost = section.strips[Side::right].front();
    if (kind == "cloverleaf" && innermost.type == LaneType::driving && innermost.width < narrowest_weaving_lane)
        return fmt::format("the lanes of '{}' are {:g} m wide, and a cloverleaf needs {:g} m, as in RQ9.5",
                           section.name, innermost.width, narrowest_weaving_lane);
    return std::nullopt;
}

/// After an error its members have no cross sections, so that none is blamed for it.
void check_interchange(std::size_t index, std::string_view kind, Compilation& state) {
    std::vector<Node>& nodes = state.network.nodes;
    std::optional<std::string> misfit;
    for (const Port& port : nodes[index].ports)
        misfit = misfit || port.cross_section.name.empty() ? misfit : misfit_in_interchange(port.cross_section, kind);
    if (!misfit)
        return;
    state.error(nodes[index].source, fmt::format("{}: {}", nodes[index].name, *misfit));
    for (Node& node : nodes)
        if (std::ranges::count(node.groups, index) > 0)
            for (Port& port : node.ports)
                port.cross_section.name.clear();
}

/// Ties each of the ports that have a place to the first.
void tie_places(const GroupDescription& description, Compilation& state) {
    std::optional<std::pair<PortRef, Placement>> first;
    for (const PlaceDescription& place : description.places) {
        const std::optional<PortRef> port = find_port(place.port, "places", state);
        const Placement frame = Placement(at_height(place.at, place.height), place.heading).reversed();
        if (port && first && port->node == first->first.node) {
            state.error(place.port.source, "places: one port is enough to place a node");
        } else if (port && first) {
            state.network.nodes[first->first.node].ties.push_back(
                {first->first.port, *port, first->second.to_local(frame)});
            state.network.nodes[port->node].ties.push_back({port->port, first->first, frame.to_local(first->second)});
        } else if (port) {
            first = {*port, frame};
        }
    }
}

/// Lays out the members of one group on paper, from its first port.
class GroupSurvey {
public:
    GroupSurvey(const Network& network, Places& places, PortRef first) : network_(network), places_(places) {
        for (open_.emplace_back(first, Placement()); !open_.empty();) {
            const auto [entry, place] = open_.back();
            open_.pop_back();
            if (reached_.insert(entry.node).second)
                enter(entry, place);
        }
    }

    bool reaches(std::size_t node) const { return reached_.contains(node); }
    double span() const { return distance(box_.low(), box_.high()) + uncertain_; }

private:
    void enter(PortRef entry, const Placement& place) {
        const Node& node = network_.nodes[entry.node];
        const std::vector<Placement>& frames = places_.ports_of(entry.node);
        const auto place_of = [&](std::size_t port) {
            return frames.empty() ? place : place.to_world(frames[entry.port].to_local(frames[port]));
        };
        if (frames.empty())
            uncertain_ += node.course() != nullptr ? node.course()->length : 0;
        for (std::size_t port = 0; port < node.ports.size(); ++port) {
            box_ = box_.including(place_of(port).origin().plan());
            if (node.ports[port].is_inner)
                open_.emplace_back(node.ports[port].alternatives.front().to, place_of(port).reversed());
        }

        for (const Tie& tie : node.ties)
            open_.emplace_back(tie.other, place_of(tie.port).to_world(tie.place));
    }

    const Network& network_;
    Places& places_;
    std::vector<std::pair<PortRef, Placement>> open_;
    std::set<std::size_t> reached_;
    Box box_; // round the ports

    double uncertain_ = 0; // m of the courses whose form is not
};

} // namespace

void compile_groups(Compilation& state) {
    std::vector<Node>& nodes = state.network.nodes;
    for (std::size_t index = 0; index < nodes.size(); ++index)
        for (const Name& group : state.scenario.nodes[index].groups)
            if (const auto found = state.names.nodes.find(group.value))
                nodes[index].groups.push_back(*found);
    // A group comes before its members, whose ports it needs.
    for (std::size_t index = nodes.size(); index-- > 0;)
        if (const auto* description = std::get_if<GroupDescription>(&state.scenario.nodes[index].shape)) {
            name_ports(index, *description, state);
            tie_places(*description, state);
            if (!description->interchange.empty())
                check_interchange(index, description->interchange, state);
        }
}

void check_groups(Compilation& state) {
    if (has_error(state.diagnostics))
        return;
    Network& network = state.network;
    Places places(network);
    std::map<std::size_t, GroupSurvey> surveys;
    for (std::size_t index = 0; index < network.nodes.size(); ++index) {
        Node& node = network.nodes[index];
        if (auto* group = std::get_if<Group>(&node.shape); group != nullptr && node.groups.empty()) {
            group->span = surveys.try_emplace(index, network, places, group->ports.front()).first->second.span();
            for (const PortRef port : group->ports)
                if (network.port(port).is_inner)
                    state.error(node.source,
                                fmt::format("the port {} is joined within its group already", network.name_of(port)));
        } else if (group == nullptr && !node.groups.empty() && !surveys.at(node.groups.front()).reaches(index)) {
            state.error(node.source, fmt::format("nothing says where '{}' lies in its group; connect it to another "
                                                 "member, or name a port of each part under 'places'",
                                                 node.name));
        }
    }
}

} // namespace roadloom
