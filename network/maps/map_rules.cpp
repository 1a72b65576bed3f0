#include "network/maps/map_rules.hpp"

#include "network/roads/road_sign.hpp"

namespace roadloom {
namespace {

constexpr double junction_reach = 40; // m before a junction within which a signal is for it
constexpr double longest_ring = 300;  // m
constexpr double least_turn = 0.7;    // rad
constexpr int signed_rank = 4;        // more than customs add up to

bool faces(const MapSignal& signal, const Carriageway& way) {
    return signal.facing == Facing::both || (signal.facing == Facing::with_s) == way.with_s;
}

bool is_at_junction(const Map& map, const Carriageway& way, const MapSignal& signal) {
    return map.facts[way.road].junctions_at.at(way.exit()) &&
           std::abs(signal.s - map.roads[way.road].s_of(way.exit())) <= junction_reach;
}

void obey(const MapSignal& signal, GraphLane& lane) {
    if (signal.is_traffic_light()) {
        lane.light = lane.light.value_or(signal.group);
    } else if (const std::optional<RoadSign> face = face_of(signal); face && !signal.dynamic) {
        lane.must_stop = lane.must_stop || face->kind == SignKind::stop;
        if (face->kind == SignKind::stop || face->kind == SignKind::give_way)
            lane.rank = -signed_rank;
        else if (face->kind == SignKind::priority_road)
            lane.rank = signed_rank;
    }
}

/// Whether keeping to the off side leads back to a lane, and soon, without ever turning off.
bool lies_on_ring(const LaneGraph& graph, const std::vector<double>& turns, LaneIndex first) {
    const double off_side = -sign_of(graph.lanes[first].drive_on);
    double length = 0;
    double turning = 0;
    for (LaneIndex at = first; length < longest_ring;) {
        const std::vector<LaneIndex>& next = graph.lanes[at].next;
        const double own = length_of(graph.lanes[at]);
        length += own;
        turning += off_side * turns[at] > own / 100 ? own : 0;
        if (next.empty())
            return false;
        at = *std::max_element(next.begin(), next.end(),
                               [&](LaneIndex a, LaneIndex b) { return off_side * turns[a] < off_side * turns[b]; });
        if (at == first)
            return turning > 0.8 * length;
    }
    return false;
}

/// Whether any lane of the road before it goes straight on.
bool has_way_across(const LaneGraph& graph, const std::vector<double>& turns, const GraphLane& lane) {
    for (LaneIndex at : lane.previous) {
        while (graph.lanes[at].beside[lane_side::inward] != no_lane)
            at = graph.lanes[at].beside[lane_side::inward];
        for (; at != no_lane; at = graph.lanes[at].beside[lane_side::outward])
            for (const LaneIndex next : graph.lanes[at].next)
                if (std::abs(turns[next]) < least_turn)
                    return true;
    }
    return false;
}

} // namespace

void read_junction_signs(const Map& map, const Carriageway& way, GraphLane& lane) {
    for (const Contact& contact : map.facts[way.road].contacts.at(way.entry()))
        if (const auto before = map.carriageways_from[contact.other.road].at(1 - contact.other.end))
            for (const MapSignal& signal : map.facts[contact.other.road].signals)
                if (faces(signal, map.carriageways[*before]) && is_at_junction(map, map.carriageways[*before], signal))
                    obey(signal, lane);
    for (const MapSignal& signal : map.facts[way.road].signals)
        if (faces(signal, way))
            obey(signal, lane);
    // Signs beside a light are for when it is off.
    lane.must_stop = lane.must_stop && !lane.light;
    lane.rank = lane.light ? 0 : lane.rank;
}

void read_lone_light(const Map& map, const Carriageway& way, Range s, GraphLane& lane) {
    const bool follows_junction = map.facts[way.road].junctions_at.at(way.entry()).has_value();
    for (const MapSignal& signal : map.facts[way.road].signals) {
        const bool is_beyond_junction =
            follows_junction && std::abs(signal.s - map.roads[way.road].s_of(way.entry())) <= junction_reach;
        if (!signal.is_traffic_light() || !faces(signal, way) || !s.contains(signal.s) || is_beyond_junction ||
            is_at_junction(map, way, signal))
            continue;
        lane.light = signal.group;
        lane.signed_line = std::max(0.0, (way.with_s ? signal.s - s.low : s.high - signal.s) - 2);
    }
}

void infer_customs(LaneGraph& graph) {
    std::vector<double> turns;
    turns.reserve(graph.lanes.size());
    for (const GraphLane& lane : graph.lanes)
        turns.push_back(turn_of(lane));
    const auto is_one_of_several = [&](LaneIndex lane) {
        return graph.lanes[lane].beside != std::array{no_lane, no_lane};
    };
    for (LaneIndex index = 0; index < graph.lanes.size(); ++index) {
        GraphLane& lane = graph.lanes[index];
        if (!lane.in_junction)
            continue;
        const bool is_ring = lies_on_ring(graph, turns, index);
        const bool turns_off = !is_ring && std::abs(turns[index]) >= least_turn;
        lane.appeal = turns_off || is_ring ? 1 : 2;
        lane.turn = static_cast<std::int8_t>(!turns_off ? 0 : turns[index] > 0 ? 1 : -1);
        lane.is_circulatory = is_ring;
        if (is_ring)
            lane.rank += 2;
        else if (!lane.light && !has_way_across(graph, turns, lane))
            lane.rank -= 1;
        else if (!lane.light && std::ranges::any_of(lane.previous, is_one_of_several))
            lane.rank += 1;
    }
}

} // namespace roadloom
