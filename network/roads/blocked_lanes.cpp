// Takes what is blocked out of a rigid model's lanes.
#include "network/roads/blockages.hpp"

#include <utility>

namespace roadloom {
namespace {

constexpr double stub_length = 0.5;   // m that are left of a blocked lane in a junction
constexpr double shortest_cut = 0.05; // m between two cuts

Range s_covered(const GraphLane& lane) {
    return Range{lane.road_s[0], lane.road_s[0]}.including(lane.road_s[1]);
}

/// Lets the links and seams at one end of a lane go to another, or with `no_lane` nowhere.
void move_end(LaneGraph& graph, LaneIndex from, LaneIndex to, std::size_t end) {
    const auto swap_in = [&](std::vector<LaneIndex>& lanes) {
        std::ranges::replace(lanes, from, to);
        std::erase(lanes, no_lane);
    };
    const auto own = end == end_port ? &GraphLane::next : &GraphLane::previous;
    const auto theirs = end == end_port ? &GraphLane::previous : &GraphLane::next;
    const std::vector<LaneIndex> linked = std::exchange(graph.lanes[from].*own, {});
    for (const LaneIndex other : linked)
        swap_in(graph.lanes[other].*theirs);
    for (Seam& seam : graph.seams)
        swap_in(end == end_port ? seam.ends : seam.starts);
    if (to != no_lane)
        graph.lanes[to].*own = linked;
}

/// Nobody enters a junction's lane that they could not leave. Its start stays, for those who have no other way.
void cut_to_stub(LaneGraph& graph, LaneIndex index) {
    move_end(graph, index, no_lane, end_port);
    GraphLane& lane = graph.lanes[index];
    for (const int side : {lane_side::inward, lane_side::outward})
        if (const LaneIndex other = std::exchange(lane.beside.at(side), no_lane); other != no_lane)
            graph.lanes[other].beside.at(1 - side) = no_lane;
    lane.samples.resize(2, lane.samples.front());
    const Vec3 first = lane.samples[0].place;
    const double apart = std::max(norm(lane.samples[1].place - first), stub_length);
    lane.samples[1].place = lerp(first, lane.samples[1].place, stub_length / apart);
    lane.road_s[1] = lane.road_s[0] + std::copysign(stub_length, lane.road_s[1] - lane.road_s[0]);
    lane.signed_line.reset();
    lane.is_circulatory = false;
    lane.is_cut_short = true;
}

/// The part of a lane between two s, in its order of travel, with its rules and without its links.
GraphLane part_of(const GraphLane& whole, const Road& road, std::array<double, 2> s) {
    GraphLane part = whole;
    part.road_s = s;
    const Range range = s_covered(part);
    part.samples = graph_lane(road, whole.road, *road.section_at(range.middle()).find(whole.id), range).samples;
    part.next = part.previous = {};
    part.beside = {no_lane, no_lane};
    if (whole.signed_line) {
        part.signed_line = *whole.signed_line - std::abs(s[0] - whole.road_s[0]);
        if (!Range{0, range.size()}.contains(*part.signed_line))
            part.signed_line.reset();
    }
    if (whole.signed_line ? !part.signed_line : s[0] != whole.road_s[0])
        part.light.reset();
    return part;
}

/// In the order of travel, with both ends. Nothing where none of the lanes is blocked.
std::vector<double> cuts_across(const LaneGraph& graph, std::span<const LaneIndex> abreast,
                                const Blockages& blockages) {
    const GraphLane& first = graph.lanes[abreast.front()];
    const Range s = s_covered(first);
    std::vector<double> cuts;
    for (const LaneIndex lane : abreast)
        for (const Range part : blockages.closed_parts(graph.lanes[lane].id, s))
            cuts.insert(cuts.end(), {part.low, part.high});
    if (cuts.empty())
        return cuts;
    cuts = cuts_between(s, std::move(cuts), shortest_cut);
    if (first.road_s[1] < first.road_s[0])
        std::ranges::reverse(cuts);
    return cuts;
}

/// Puts the open parts of a lane in its place. Returns them, with `no_lane` for each that is blocked.
std::vector<LaneIndex> split_lane(LaneGraph& graph, LaneIndex index, const Road& road, std::span<const double> cuts,
                                  const Blockages& blockages) {
    std::vector<LaneIndex> parts;
    for (std::size_t i = 1; i < cuts.size(); ++i) {
        const bool is_open = blockages.is_open(graph.lanes[index].id, (cuts[i - 1] + cuts[i]) / 2);
        const LaneIndex part = is_open ? graph.add(part_of(graph.lanes[index], road, {cuts[i - 1], cuts[i]})) : no_lane;
        if (const LaneIndex before = parts.empty() ? no_lane : parts.back(); before != no_lane && is_open)
            graph.link(before, part);
        else if (before != no_lane)
            graph.lanes[before].is_cut_short = true;
        parts.push_back(part);
    }
    if (parts.front() == no_lane)
        for (const LaneIndex before : graph.lanes[index].previous)
            graph.lanes[before].is_cut_short |= graph.lanes[before].next.size() == 1;
    move_end(graph, index, parts.front(), begin_port);
    move_end(graph, index, parts.back(), end_port);
    return parts;
}

/// Cuts a lane and all that lie outward of it at the same places, so that their parts lie side by side too.
void split_abreast(LaneGraph& graph, LaneIndex innermost, const Road& road, const Blockages& blockages) {
    std::vector<LaneIndex> abreast;
    for (LaneIndex at = innermost; at != no_lane; at = graph.lanes[at].beside[lane_side::outward])
        abreast.push_back(at);
    const std::vector<double> cuts = cuts_across(graph, abreast, blockages);
    if (cuts.empty())
        return;
    std::vector<LaneIndex> inner;
    for (const LaneIndex lane : abreast) {
        const std::vector<LaneIndex> parts = split_lane(graph, lane, road, cuts, blockages);
        for (std::size_t i = 0; i < inner.size(); ++i)
            if (inner[i] != no_lane && parts[i] != no_lane)
                graph.pair_up(inner[i], parts[i], graph.lanes[lane].is_solid[lane_side::inward]);
        graph.lanes[lane] = {};
        inner = parts;
    }
}

} // namespace

void block_lanes(LaneGraph& graph, const RoadModel& model) {
    const auto is_clear = [](const RoadFacts& facts) { return facts.closures.empty() && facts.obstacles.empty(); };
    if (std::ranges::all_of(model.facts, is_clear))
        return;
    const auto is_there = [&](LaneIndex lane) {
        return !graph.lanes[lane].samples.empty() && !graph.lanes[lane].is_turning_place;
    };
    const auto count = static_cast<LaneIndex>(graph.lanes.size());
    for (LaneIndex index = 0; index < count; ++index) {
        if (!is_there(index))
            continue;
        const GraphLane& lane = graph.lanes[index];
        const Road& road = model.roads[lane.road];
        const Blockages blockages(road, model, lane.road);
        if (!lane.in_junction && lane.beside[lane_side::inward] == no_lane)
            split_abreast(graph, index, road, blockages);
        else if (lane.in_junction && !blockages.closed_parts(lane.id, s_covered(lane)).empty())
            cut_to_stub(graph, index);
    }
    close_ranks(graph);
    for (GraphLane& lane : graph.lanes)
        if (!lane.is_turning_place)
            slow_for_bumps(lane, Blockages(model.roads[lane.road], model, lane.road));
}

} // namespace roadloom
