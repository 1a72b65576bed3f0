#include "scenario/model/exits.hpp"

#include "network/maps/routes.hpp"

namespace roadloom {

std::vector<std::size_t> exits_from(const Area& area, std::size_t entry) {
    std::vector<std::size_t> exits;
    for (const AreaRoute& route : area.routes)
        if (route.from_port == entry && std::ranges::find(exits, route.to_port) == exits.end())
            exits.push_back(route.to_port);
    std::ranges::sort(exits);
    return exits;
}

std::vector<std::size_t> exits_of(const Node& node, std::size_t entry) {
    if (const Map* map = node.map()) {
        const auto way = carriageway_from(*map, entry);
        return way ? ports_reached(*map, *way) : std::vector<std::size_t>();
    }
    if (node.group() != nullptr)
        return {};
    return node.area() ? exits_from(*node.area(), entry) : std::vector<std::size_t>{1 - entry};
}

std::vector<std::string> exit_names(const Network& network) {
    std::vector<std::string> words;
    std::set<std::string> seen;
    for (const Node& node : network.nodes) {
        for (const Port& port : node.ports)
            if (!node.course() && seen.insert(port.name).second)
                words.push_back(port.name);
        if (node.map())
            for (const Road& road : node.map()->roads)
                if (seen.insert(road.id).second)
                    words.push_back(road.id);
    }
    return words;
}

std::set<PortRef> dead_end_exits(const Network& network) {
    std::set<std::size_t> goals;
    for (const Rule& rule : network.rules)
        if (rule.stop && rule.has_node())
            goals.insert(rule.node);
    for (std::size_t node = 0; node < network.nodes.size(); ++node)
        if (network.nodes[node].trial != TrialRole::none || network.nodes[node].name == network.design.then)
            goals.insert(node);

    std::set<PortRef> dead;
    const auto leads_nowhere = [&](const Alternative& alternative) {
        const PortRef entry = alternative.to;
        const Map* map = network.nodes[entry.node].map();
        const auto way = map ? carriageway_from(*map, entry.port) : std::nullopt;
        const auto is_goal = [&](std::size_t node) { return goals.contains(node); };
        return !is_goal(entry.node) && std::ranges::none_of(network.nodes[entry.node].groups, is_goal) &&
               !(way && std::isinf(map->carriageways[*way].longest_drive)) &&
               std::ranges::all_of(exits_of(network.nodes[entry.node], entry.port), [&](std::size_t exit) {
                   return dead.contains({entry.node, exit});
               });
    };
    for (bool grew = true; grew;) {
        grew = false;
        for (std::size_t node = network.nodes.size(); node-- > 0;)
            for (std::size_t port = 0; port < network.nodes[node].ports.size(); ++port)
                if (std::ranges::all_of(network.port({node, port}).alternatives, leads_nowhere))
                    grew |= dead.insert({node, port}).second;
    }
    return dead;
}

ReachablePorts reachable_ports(const Network& network) {
    ReachablePorts found;
    std::vector<PortRef> open;
    const auto enter = [&](PortRef entry) {
        if (found.entries.insert(entry).second)
            open.push_back(entry);
    };
    const auto leave = [&](std::size_t node, const std::vector<std::size_t>& exits) {
        for (const std::size_t exit : exits) {
            found.exits.insert({node, exit});
            for (const Alternative& alternative : network.port({node, exit}).alternatives)
                enter(alternative.to);
        }
    };
    const Start& start = network.start;
    const Node& first = network.nodes[start.node];
    if (const Map* map = first.map()) {
        const bool with_s = map->roads[start.road].runs_with_s(start.lane);
        if (const auto way = map->carriageways_from[start.road].at(with_s ? begin_port : end_port))
            leave(start.node, ports_reached(*map, *way));
    } else if (first.course()) {
        enter({start.node, (start.lane < 0) == (network.drive_on == Side::right) ? begin_port : end_port});
    } else if (!first.area()->routes.empty()) {
        enter({start.node, first.area()->routes.front().from_port});
    }
    while (!open.empty()) {
        const PortRef entry = open.back();
        open.pop_back();
        leave(entry.node, exits_of(network.nodes[entry.node], entry.port));
    }
    for (const PortRef exit : found.exits)
        if (network.port(exit).alternatives.empty() && !network.nodes[exit.node].map())
            found.dead_ends.push_back(exit);
    return found;
}

std::vector<std::size_t> unlinked_nodes(const Network& network) {
    std::vector<bool> linked(network.nodes.size());
    for (std::vector open{network.start.node}; !open.empty();) {
        const std::size_t node = open.back();
        open.pop_back();
        if (linked[node])
            continue;
        linked[node] = true;
        for (const std::size_t group : network.nodes[node].groups)
            linked[group] = true;
        for (const Tie& tie : network.nodes[node].ties)
            open.push_back(tie.other.node);
        for (const Port& port : network.nodes[node].ports)
            for (const Alternative& alternative : port.alternatives)
                open.push_back(alternative.to.node);
    }
    std::vector<std::size_t> nodes;
    for (std::size_t node = 0; node < linked.size(); ++node)
        if (!linked[node])
            nodes.push_back(node);
    return nodes;
}

std::optional<Start> start_at(const Network& network, PortRef entry) {
    const Course* course = network.nodes[entry.node].course();
    if (course == nullptr)
        return std::nullopt;
    const Side side = entry.port == begin_port ? network.drive_on : opposite(network.drive_on);
    const CrossSection& outward = network.port(entry).cross_section;
    const std::vector<Strip>& strips = outward.strips[entry.port == begin_port ? opposite(side) : side];
    const auto lane = std::ranges::find(strips, LaneType::driving, &Strip::type);
    if (lane == strips.end())
        return std::nullopt;
    return Start{entry.node, entry.port == begin_port ? 0 : course->length,
                 static_cast<int>(lane - strips.begin() + 1) * (side == Side::left ? 1 : -1)};
}

} // namespace roadloom
