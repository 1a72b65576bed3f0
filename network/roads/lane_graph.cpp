#include "network/roads/lane_graph.hpp"
#include "base/assert.hpp"

namespace roadloom {
namespace {

constexpr double shortest_lane = 0.05; // m

/// Takes a lane out of the graph. Its predecessors lead to its successors.
void bypass(LaneGraph& graph, LaneIndex index) {
    const GraphLane lane{.next = graph.lanes[index].next, .previous = graph.lanes[index].previous};
    for (const LaneIndex before : lane.previous)
        std::erase(graph.lanes[before].next, index);
    for (const LaneIndex after : lane.next)
        std::erase(graph.lanes[after].previous, index);
    for (const LaneIndex before : lane.previous)
        for (const LaneIndex after : lane.next)
            if (before != index && after != index)
                graph.link(before, after);
    for (Seam& seam : graph.seams)
        for (const auto& [list, others] : {std::pair(&seam.ends, lane.previous), {&seam.starts, lane.next}})
            if (std::erase(*list, index) > 0)
                list->insert(list->end(), others.begin(), others.end());
    graph.lanes[index] = {};
}

bool runs_on_into_one(const LaneGraph& graph, LaneIndex index) {
    const GraphLane& lane = graph.lanes[index];
    if (!lane.in_junction || lane.next.size() != 1 || lane.next.front() == index)
        return false;
    const GraphLane& next = graph.lanes[lane.next.front()];
    return next.in_junction && next.previous.size() == 1;
}

} // namespace

void close_ranks(LaneGraph& graph) {
    std::vector<LaneIndex> places;
    places.reserve(graph.lanes.size());
    LaneIndex count = 0;
    for (const GraphLane& lane : graph.lanes)
        places.push_back(lane.samples.empty() ? no_lane : count++);
    std::erase_if(graph.lanes, [](const GraphLane& lane) { return lane.samples.empty(); });
    const auto renumber = [&](auto&& indices) {
        for (LaneIndex& index : indices)
            index = index == no_lane ? no_lane : places[index];
    };
    for (GraphLane& lane : graph.lanes) {
        renumber(lane.next);
        renumber(lane.previous);
        renumber(lane.beside);
        renumber(lane.yields_to);
    }
    for (Seam& seam : graph.seams) {
        renumber(seam.ends);
        renumber(seam.starts);
    }
}

std::vector<double> cuts_between(Range s, std::vector<double> cuts, double least) {
    std::ranges::sort(cuts);
    std::vector<double> kept{s.low};
    for (const double cut : cuts)
        if (cut > kept.back() + least && cut < s.high - least)
            kept.push_back(cut);
    kept.push_back(s.high);
    return kept;
}

void LaneGraph::link(LaneIndex from, LaneIndex to) {
    ROADLOOM_ASSERT(from < lanes.size() && to < lanes.size());
    std::vector<LaneIndex>& next = lanes[from].next;
    std::vector<LaneIndex>& previous = lanes[to].previous;
    if (std::ranges::count(next, to) == 0 && next.size() < most_lane_links && previous.size() < most_lane_links) {
        next.push_back(to);
        previous.push_back(from);
    }
}

void LaneGraph::pair_up(LaneIndex inner, LaneIndex outer, bool is_solid) {
    lanes[inner].beside[lane_side::outward] = outer;
    lanes[outer].beside[lane_side::inward] = inner;
    lanes[inner].is_solid[lane_side::outward] = lanes[outer].is_solid[lane_side::inward] = is_solid;
}

double length_of(const GraphLane& lane) {
    double length = 0;
    for (std::size_t i = 1; i < lane.samples.size(); ++i)
        length += distance(lane.samples[i - 1].place.plan(), lane.samples[i].place.plan());
    return length;
}

double turn_of(const GraphLane& lane) {
    double turn = 0;
    for (std::size_t i = 2; i < lane.samples.size(); ++i) {
        const Vec2 before = lane.samples[i - 1].place.plan() - lane.samples[i - 2].place.plan();
        const Vec2 after = lane.samples[i].place.plan() - lane.samples[i - 1].place.plan();
        turn += std::atan2(cross(before, after), dot(before, after));
    }
    return turn;
}

void simplify(LaneGraph& graph) {
    for (LaneIndex index = 0; index < graph.lanes.size(); ++index)
        if (length_of(graph.lanes[index]) < shortest_lane)
            bypass(graph, index);
    for (LaneIndex index = 0; index < graph.lanes.size(); ++index)
        while (runs_on_into_one(graph, index)) {
            const LaneIndex next = graph.lanes[index].next.front();
            std::vector<LaneSample>& samples = graph.lanes[index].samples;
            samples.insert(samples.end(), graph.lanes[next].samples.begin() + 1, graph.lanes[next].samples.end());
            if (graph.lanes[next].road == graph.lanes[index].road)
                graph.lanes[index].road_s[1] = graph.lanes[next].road_s[1];
            bypass(graph, next);
        }
    close_ranks(graph);
}

} // namespace roadloom
