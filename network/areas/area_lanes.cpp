#include "network/areas/right_of_way.hpp"

#include <map>

namespace roadloom {
namespace {

/// Whether it leaves beside the way straight on, or comes in there.
bool is_ramp(const Area& area, const AreaRoute& route) {
    const Pose from = area.ports[route.from_port].pose;
    return std::abs(cross(direction(from.heading), area.ports[route.to_port].pose.position - from.position)) > 5;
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
    const double turn = area.turn_of(route);
    const bool turns_off = std::abs(turn) >= 1 || is_ramp(area, route);
    lane.appeal = turns_off ? 1 : 3;
    if (std::abs(turn) >= 1)
        lane.turn = turn > 0 ? 1 : -1;
    else if (turns_off)
        lane.turn = (lane.drive_on == Side::right) == route.yields ? 1 : -1;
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
    area.facts.assign(area.roads.size(), {.junction = 0});
    area.has_stop_signs = area.control == Control::all_way_stop;
    if (area.control == Control::signals)
        area.signal_groups = {{.turn = 0}, {.turn = 1}};
}

LaneGraph area_lanes(const Area& area) {
    LaneGraph graph;
    for (std::size_t port = 0; port < area.ports.size(); ++port)
        graph.seams.push_back({.port = port});
    std::map<std::size_t, LaneIndex> of_road;
    for (const AreaRoute& route : area.routes) {
        const std::size_t count = route.roads.size();
        for (std::size_t step = 0; step < count; ++step) {
            const Road& road = area.roads[route.roads[step]];
            if (!of_road.contains(route.roads[step])) {
                GraphLane lane = graph_lane(road, route.roads[step], road.sections.front().lanes[road.drive_on].front(),
                                            {0, road.length()});
                lane.in_junction = count == 1 || (step > 0 && step + 1 < count);
                lane.is_circulatory = area.is_roundabout && step == 2;
                if (step == std::min<std::size_t>(1, count - 1)) {
                    set_control(area, route, lane);
                } else if (area.is_roundabout && step + 2 == count) {
                    lane.turn = road.drive_on == Side::right ? -1 : 1;
                    lane.rank = 1; // those who leave an inner ring are let out
                }
                const LaneIndex index = of_road[route.roads[step]] = graph.add(std::move(lane));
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
    return graph;
}

} // namespace roadloom
