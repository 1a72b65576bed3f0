#include "traffic_gpu/vehicles/lanes/map_rules.hpp"

#include "instantiation/roadside/signs.hpp"

namespace roadloom::traffic {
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

void obey(const MapSignal& signal, std::size_t road, DraftLane& lane) {
    if (signal.is_traffic_light()) {
        lane.light = lane.light.value_or(LightSource{none, road, &signal});
    } else if (const std::optional<RoadSign> face = face_of(signal); face && !signal.dynamic) {
        lane.flat.must_stop = lane.flat.must_stop || face->kind == SignKind::stop;
        if (face->kind == SignKind::stop || face->kind == SignKind::give_way)
            lane.rank = -signed_rank;
        else if (face->kind == SignKind::priority_road)
            lane.rank = signed_rank;
    }
}

/// Whether keeping to the off side leads back to a lane, and soon, without ever turning off.
bool lies_on_ring(const LaneSetDraft& draft, const std::vector<double>& turns, Index first) {
    const double off_side = -sign_of(draft.lanes[first].drive_on);
    double length = 0;
    double turning = 0;
    for (Index at = first; length < longest_ring;) {
        const Links& next = draft.lanes[at].flat.next;
        const double own = length_of(draft.lanes[at]);
        length += own;
        turning += off_side * turns[at] > own / 100 ? own : 0;
        if (next.count == 0)
            return false;
        at = *std::max_element(next.begin(), next.end(),
                               [&](Index a, Index b) { return off_side * turns[a] < off_side * turns[b]; });
        if (at == first)
            return turning > 0.8 * length;
    }
    return false;
}

/// Whether any lane of the road before it goes straight on.
bool has_way_across(const LaneSetDraft& draft, const std::vector<double>& turns, const FlatLane& lane) {
    for (Index at : lane.previous) {
        while (draft.lanes[at].flat.beside[inward] != none)
            at = draft.lanes[at].flat.beside[inward];
        for (; at != none; at = draft.lanes[at].flat.beside[outward])
            for (const Index next : draft.lanes[at].flat.next)
                if (std::abs(turns[next]) < least_turn)
                    return true;
    }
    return false;
}

} // namespace

void read_junction_signs(const Map& map, const Carriageway& way, DraftLane& lane) {
    for (const Contact& contact : map.facts[way.road].contacts.at(way.entry()))
        if (const auto before = map.carriageways_from[contact.other.road].at(1 - contact.other.end))
            for (const MapSignal& signal : map.facts[contact.other.road].signals)
                if (faces(signal, map.carriageways[*before]) && is_at_junction(map, map.carriageways[*before], signal))
                    obey(signal, contact.other.road, lane);
    for (const MapSignal& signal : map.facts[way.road].signals)
        if (faces(signal, way))
            obey(signal, way.road, lane);
    // Signs beside a light are for when it is off.
    lane.flat.must_stop = lane.flat.must_stop && !lane.light;
    lane.rank = lane.light ? 0 : lane.rank;
}

void read_lone_light(const Map& map, const Carriageway& way, Range s, DraftLane& lane) {
    const bool follows_junction = map.facts[way.road].junctions_at.at(way.entry()).has_value();
    for (const MapSignal& signal : map.facts[way.road].signals) {
        const bool is_beyond_junction =
            follows_junction && std::abs(signal.s - map.roads[way.road].s_of(way.entry())) <= junction_reach;
        if (!signal.is_traffic_light() || !faces(signal, way) || !s.contains(signal.s) || is_beyond_junction ||
            is_at_junction(map, way, signal))
            continue;
        lane.light = LightSource{none, way.road, &signal};
        lane.signed_line = std::max(0.0, (way.with_s ? signal.s - s.low : s.high - signal.s) - 2);
    }
}

void infer_customs(LaneSetDraft& draft) {
    std::vector<double> turns;
    turns.reserve(draft.lanes.size());
    for (const DraftLane& lane : draft.lanes)
        turns.push_back(turn_of(lane));
    const auto is_one_of_several = [&](Index lane) { return draft.lanes[lane].flat.beside != std::array{none, none}; };
    for (Index index = 0; index < draft.lanes.size(); ++index) {
        DraftLane& lane = draft.lanes[index];
        if (!lane.in_junction)
            continue;
        const bool is_ring = lies_on_ring(draft, turns, index);
        const bool turns_off = !is_ring && std::abs(turns[index]) >= least_turn;
        lane.flat.appeal = turns_off || is_ring ? 1 : 2;
        lane.flat.turn = static_cast<std::int8_t>(!turns_off ? 0 : turns[index] > 0 ? 1 : -1);
        lane.is_circulatory = is_ring;
        if (is_ring)
            lane.rank += 2;
        else if (!lane.light && !has_way_across(draft, turns, lane.flat))
            lane.rank -= 1;
        else if (!lane.light && std::ranges::any_of(lane.flat.previous, is_one_of_several))
            lane.rank += 1;
    }
}

} // namespace roadloom::traffic
