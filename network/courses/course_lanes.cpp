#include "network/courses/course_lanes.hpp"

namespace roadloom {
namespace {

constexpr double part_length = 50;  // m
constexpr double shortest_part = 5; // m

const Lane* innermost(const Road& road, Side side) {
    const std::vector<Lane>& lanes = road.sections.front().lanes[side];
    const auto found = std::ranges::find(lanes, LaneType::driving, &Lane::type);
    return found == lanes.end() ? nullptr : &*found;
}

} // namespace

std::vector<CoursePart> course_parts(Range standing, Range near) {
    if (standing.size() <= 2 * (turning_room + shortest_part))
        return {{standing}};
    const Range inner = standing.widened(-turning_room);
    const Range free = inner.widened(-shortest_part);
    const auto cut = [&](std::int64_t index) {
        const double s = part_length * static_cast<double>(index);
        return s <= free.low ? inner.low : s >= free.high ? inner.high : s;
    };
    std::vector<CoursePart> parts;
    if (near.low <= inner.low)
        parts.push_back({{standing.low, inner.low}, {true, false}});
    for (auto index = static_cast<std::int64_t>(near.low / part_length) - 1;
         part_length * static_cast<double>(index - 1) <= near.high; ++index)
        if (cut(index) < cut(index + 1))
            parts.push_back({{cut(index), cut(index + 1)}});
    if (near.high >= inner.high)
        parts.push_back({{inner.high, standing.high}, {false, true}});
    return parts;
}

LaneGraph course_lanes(const Road& road, const CoursePart& part) {
    LaneGraph graph{.seams = {{.s = part.s.low}, {.s = part.s.high, .is_high = true}}};
    for (const std::size_t end : {begin_port, end_port})
        if (graph.seams[end].s == road.s_of(end))
            graph.seams[end].port = end;
    for (const Side side : {Side::left, Side::right}) {
        const std::size_t entry = side == road.drive_on ? begin_port : end_port;
        const Lane* inner = nullptr;
        for (const Lane& lane : road.sections.front().lanes[side]) {
            if (lane.type == LaneType::driving) {
                const LaneIndex index = graph.add(graph_lane(road, 0, lane, part.s));
                graph.seams[entry].starts.push_back(index);
                graph.seams[1 - entry].ends.push_back(index);
                if (inner != nullptr && inner->barrier == Barrier::none)
                    graph.pair_up(index - 1, index,
                                  inner->marking == Marking::solid || inner->marking == Marking::double_solid);
            }
            inner = lane.type == LaneType::driving ? &lane : nullptr;
        }
    }
    for (const std::size_t end : {begin_port, end_port}) {
        const Side towards = end == end_port ? road.drive_on : opposite(road.drive_on);
        const Lane* from = innermost(road, towards);
        const Lane* to = innermost(road, opposite(towards));
        if (!part.is_end.at(end) || from == nullptr || to == nullptr)
            continue;
        Seam& seam = graph.seams[1 - end];
        GraphLane loop = turning_lane(road, 0, seam.s, *from, *to);
        loop.oncoming = seam.ends;
        for (GraphLane& lane : graph.lanes)
            lane.crossed_by = static_cast<LaneIndex>(graph.lanes.size());
        seam.starts.push_back(graph.add(std::move(loop)));
        seam.ends.push_back(seam.starts.back());
    }
    return graph;
}

} // namespace roadloom
