#include "network/areas/right_of_way.hpp"

#include <map>

namespace roadloom {
namespace {

/// Whether it leaves beside the way straight on, or comes in there.
bool is_ramp(const Area& area, const AreaRoute& route) {
    const Pose from = area.ports[route.from_port].pose;
    return route.roads.size() == 1 &&
           std::abs(cross(direction(from.heading), area.ports[route.to_port].pose.position - from.position)) > 5;
}

std::uint8_t appeal_of(const Area& area, const AreaRoute& route) {
    return turn_class(area, route) != Turn::straight || is_ramp(area, route) ? 1 : 3;
}

/// As GraphLane::turn.
std::int8_t indicator_of(const Area& area, const AreaRoute& route) {
    const Turn turn = turn_class(area, route);
    if (turn != Turn::straight)
        return turn == Turn::left || (turn == Turn::back && area.turn_of(route) > 0) ? 1 : -1;
    if (!is_ramp(area, route))
        return 0;
    return (area.roads.front().drive_on == Side::right) == route.yields ? 1 : -1;
}

/// For the lane by which a route crosses the area, or enters a roundabout.
void set_control(const Area& area, const AreaRoute& route, GraphLane& lane) {
    if (area.is_roundabout) {
        lane.rank = -1;
        return;
    }
    lane.rank = route_rank(area, route);
    lane.waits_at_start = route.roads.size() > 1;
    lane.must_stop = area.control == Control::all_way_stop;
    if (area.control == Control::signals)
        lane.light = route.signal_group.value_or(area.signal_group_at(route.from_port));
    lane.appeal = appeal_of(area, route);
    lane.turn = indicator_of(area, route);
}

/// The lane of a route's road, which no route before it has.
GraphLane route_lane(const Area& area, const AreaRoute& route, std::size_t step) {
    const Road& road = area.roads[route.roads[step]];
    GraphLane lane =
        graph_lane(road, route.roads[step], road.sections.front().lanes[road.drive_on].front(), {0, road.length()});
    const std::size_t last = route.roads.size() - 1 - route.roads_after;
    const bool is_flare = area.is_roundabout && step + 1 < route.roads_before;
    lane.in_junction = is_flare || (step >= route.roads_before && step <= last);
    lane.is_circulatory = area.is_roundabout && step == route.roads_before + 1;
    if (step == route.roads_before) {
        set_control(area, route, lane);
    } else if (area.is_roundabout && step == last) {
        lane.turn = road.drive_on == Side::right ? -1 : 1;
        lane.rank = 1; // those who leave an inner ring are let out
    }
    return lane;
}

/// Where a turn lane opens, vehicles keep clear of each other as in a junction, and choose as they would at its end.
void open_turn_lanes(const Area& area, const std::map<std::size_t, LaneIndex>& of_road, LaneGraph& graph) {
    std::map<LaneIndex, int> appeals;
    for (const AreaRoute& route : area.routes) {
        for (std::size_t step = 1; step < route.roads_before; ++step)
            if (graph.lanes[of_road.at(route.roads[step - 1])].next.size() > 1)
                appeals[of_road.at(route.roads[step])] += appeal_of(area, route);
        if (route.has_turn_lane)
            graph.lanes[of_road.at(route.roads[route.roads_before - 2])].turn = indicator_of(area, route);
    }
    for (const auto& [lane, appeal] : appeals) {
        graph.lanes[lane].in_junction = true;
        graph.lanes[lane].appeal = static_cast<std::uint8_t>(appeal);
    }
}

void name_priorities(const Area& area, const std::map<std::size_t, LaneIndex>& of_road, LaneGraph& graph) {
    for (const AreaRoute& route : area.routes)
        for (const AreaRoute& other : area.routes)
            if (route.roads_before > 0 && route.from_port != other.from_port && gives_way(area, route, other))
                graph.lanes[of_road.at(route.entry_road())].yields_to.push_back(of_road.at(other.entry_road()));
}

/// Beside a ramp and in a transition, the lanes that run straight through lie side by side.
void pair_through_lanes(const Area& area, const std::map<std::size_t, LaneIndex>& of_road, LaneGraph& graph) {
    for (const AreaRoute& inner : area.routes)
        for (const AreaRoute& outer : area.routes) {
            if (!area.entries.empty() || inner.roads.size() != 1 || outer.roads.size() != 1 || is_ramp(area, inner) ||
                std::tuple(inner.from_port, inner.to_port, inner.from_lane + 1, inner.to_lane + 1) !=
                    std::tuple(outer.from_port, outer.to_port, outer.from_lane, outer.to_lane))
                continue;
            graph.pair_up(of_road.at(inner.roads.front()), of_road.at(outer.roads.front()), false);
        }
}

} // namespace

void complete_area(Area& area) {
    area.is_rigid = true;
    area.has_stop_signs = area.control == Control::all_way_stop;
    if (area.control != Control::signals)
        return;
    int turns = 2;
    for (std::size_t port = 0; port < area.ports.size(); ++port)
        turns = std::max(turns, static_cast<int>(area.signal_group_at(port)) + 1);
    for (int turn = 0; turn < turns; ++turn)
        area.signal_groups.push_back({.turn = turn, .turns = turns});
}

LaneGraph area_lanes(const Area& area) {
    LaneGraph graph;
    for (std::size_t port = 0; port < area.ports.size(); ++port)
        graph.seams.push_back({.port = port});
    std::map<std::size_t, LaneIndex> of_road;
    for (const AreaRoute& route : area.routes) {
        const std::size_t count = route.roads.size();
        for (std::size_t step = 0; step < count; ++step) {
            if (!of_road.contains(route.roads[step])) {
                const LaneIndex index = of_road[route.roads[step]] = graph.add(route_lane(area, route, step));
                if (step == 0)
                    graph.seams[route.from_port].starts.push_back(index);
                if (step + 1 == count)
                    graph.seams[route.to_port].ends.push_back(index);
            }
            if (step > 0)
                graph.link(of_road[route.roads[step - 1]], of_road[route.roads[step]]);
        }
    }
    pair_through_lanes(area, of_road, graph);
    if (!area.is_roundabout) {
        open_turn_lanes(area, of_road, graph);
        name_priorities(area, of_road, graph);
    }
    return graph;
}

} // namespace roadloom
