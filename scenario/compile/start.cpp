// Where the driver starts.
#include "network/maps/routes.hpp"
#include "scenario/compile/steps.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

/// The lanes that a drive can start in at an s, the likeliest first: those that run the wanted way, then the outer.
std::vector<int> start_lanes(const Road& road, double s, bool with_s) {
    constexpr double wide_enough = 2; // m
    std::vector<std::pair<std::tuple<bool, bool, int>, int>> ranked;
    for (const Side side : {Side::left, Side::right})
        for (const Lane& lane : road.section_at(s).lanes[side])
            if (lane.type == LaneType::driving)
                ranked.push_back(
                    {{lane.width.at(s).value < wide_enough, road.runs_with_s(lane.id) != with_s, -std::abs(lane.id)},
                     lane.id});
    std::ranges::sort(ranked);
    std::vector<int> ids;
    ids.reserve(ranked.size());
    for (const auto& [rank, id] : ranked)
        ids.push_back(id);
    return ids;
}

int start_lane(const Course& course, double s, const std::optional<Given<int>>& lane, Compilation& state) {
    Road road{.sections = {lane_section(course.cross_section)}, .drive_on = course.drive_on};
    if (course.lanes.changes_anything())
        road = course_road(course, course_line(course, Key()));
    std::vector<int> ids = start_lanes(road, s, true);
    if (ids.empty())
        return 0;
    if (!lane)
        return ids.front();
    std::ranges::sort(ids);
    if (std::ranges::count(ids, lane->value) == 0)
        state.error(lane->source,
                    fmt::format("lane: {} is not a driving lane of '{}'{}; those are {} (every strip has a number, "
                                "negative on the right)",
                                lane->value, course.cross_section.name,
                                road.sections.size() > 1 ? fmt::format(" at s = {:g}", s) : "", fmt::join(ids, ", ")));
    return lane->value;
}

void start_on_map(const Node& node, Start& start, Compilation& state) {
    constexpr double run_up = 5; // m, so that the whole car is on the road
    const StartDescription& description = state.scenario.start;
    const Map& map = *node.map();
    bool with_s = true;
    if (description.road) {
        const auto road = named_road(node, *description.road, state);
        if (!road)
            return;
        start.road = *road;
    } else if (const auto way = best_start(map)) {
        start.road = map.carriageways[*way].road;
        with_s = map.carriageways[*way].with_s;
    } else {
        state.warning(node.source,
                      fmt::format("the map '{}' has no road with a driving lane from end to end", node.name));
        start.road =
            static_cast<std::size_t>(std::ranges::max_element(map.roads, {}, &Road::length) - map.roads.begin());
    }
    const Road& road = map.roads[start.road];
    start.s = checked_s(description.s, road.length(), "road " + road.id, state);
    if (!description.road && description.s.source.line == 0)
        start.s = std::abs(road.s_of(with_s ? begin_port : end_port) - std::min(run_up, road.length() / 2));

    std::vector<int> ids = start_lanes(road, start.s, with_s);
    start.lane = description.lane ? description.lane->value : ids.empty() ? 0 : ids.front();
    std::ranges::sort(ids);
    if (description.lane && std::ranges::count(ids, start.lane) == 0)
        state.error(description.lane->source,
                    fmt::format("lane: {} is not a driving lane of road {} at s = {:g}; {}", start.lane, road.id,
                                start.s,
                                ids.empty() ? "it has none there" : fmt::format("those are {}", fmt::join(ids, ", "))));
}

double first_route_length(const Area& area) {
    double length = 0;
    if (!area.routes.empty())
        for (const std::size_t road : area.routes.front().roads)
            length += area.roads[road].length();
    return length;
}

} // namespace

void compile_start(Compilation& state) {
    const StartDescription& description = state.scenario.start;
    const auto index = state.names.nodes.resolve(description.node, "start", state.diagnostics);
    if (!index)
        return;
    const Node& node = state.network.nodes[*index];
    Start& start = state.network.start = description.start;
    start.node = *index;
    if (node.map() != nullptr)
        return start_on_map(node, start, state);
    if (description.road)
        named_road(node, *description.road, state);
    if (std::holds_alternative<MapNode>(node.shape))
        return;
    if (const Course* course = node.course()) {
        start.s = checked_s(description.s, course->length, fmt::format("'{}'", node.name), state);
        start.lane = start_lane(*course, start.s, description.lane, state);
        return;
    }
    const Area& area = *node.area();
    start.s = checked_s(description.s, first_route_length(area), fmt::format("the first lane through '{}'", node.name),
                        state);
    if (description.lane)
        state.error(
            description.lane->source,
            fmt::format("lane: only a start on a course or a map names a lane, and '{}' is an area", node.name));
    if (!area.ports.empty() && area.routes.empty())
        state.error(description.node.source, fmt::format("start: the area '{}' has no lane to start on", node.name));
}

} // namespace roadloom
