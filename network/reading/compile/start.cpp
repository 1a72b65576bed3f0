// Where the driver starts.
#include "network/reading/compile/steps.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

/// Those that run with s come first, and on each side the outermost.
std::vector<int> driving_lane_ids(const CrossSection& section, Side drive_on) {
    std::vector<int> ids;
    for (const Side side : {drive_on, opposite(drive_on)})
        for (std::size_t number = section.strips[side].size(); number > 0; --number)
            if (section.strips[side][number - 1].type == LaneType::driving)
                ids.push_back(static_cast<int>(sign_of(side) * static_cast<double>(number)));
    return ids;
}

int start_lane(const Course& course, const std::optional<Given<int>>& lane, Compilation& state) {
    std::vector<int> ids = driving_lane_ids(course.cross_section, course.drive_on);
    if (ids.empty())
        return 0;
    if (!lane)
        return ids.front();
    std::ranges::sort(ids);
    if (std::ranges::count(ids, lane->value) == 0)
        state.error(lane->source, fmt::format("lane: {} is not a driving lane of '{}'; those are {} (every strip has a "
                                              "number, negative on the right)",
                                              lane->value, course.cross_section.name, fmt::join(ids, ", ")));
    return lane->value;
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
    Start& start = state.network.start = {.node = *index, .speed = description.speed};
    if (const Course* course = node.course()) {
        start.s = checked_s(description.s, course->length, fmt::format("'{}'", node.name), state);
        start.lane = start_lane(*course, description.lane, state);
        return;
    }
    const Area& area = *node.area();
    start.s = checked_s(description.s, first_route_length(area), fmt::format("the first lane through '{}'", node.name),
                        state);
    if (description.lane)
        state.error(description.lane->source,
                    fmt::format("lane: only a start on a course names a lane, and '{}' is an area", node.name));
    if (!area.ports.empty() && area.routes.empty())
        state.error(description.node.source, fmt::format("start: the area '{}' has no lane to start on", node.name));
}

} // namespace roadloom
