#include "traffic_gpu/vehicles/lanes/draft.hpp"

namespace roadloom::traffic {
namespace {

constexpr double shortest_lane = 0.05; // m

void drop(Links& links, Index lane) {
    Links kept;
    for (const Index each : links)
        if (each != lane)
            kept.add(each);
    links = kept;
}

/// Takes a lane out of the graph. Its predecessors lead to its successors.
void bypass(LaneSetDraft& draft, Index index) {
    const FlatLane lane = draft.lanes[index].flat;
    for (const Index before : lane.previous)
        drop(draft.lanes[before].flat.next, index);
    for (const Index after : lane.next)
        drop(draft.lanes[after].flat.previous, index);
    for (const Index before : lane.previous)
        for (const Index after : lane.next)
            if (before != index && after != index)
                draft.link(before, after);
    for (Seam& seam : draft.seams)
        for (const auto& [list, others] : {std::pair(&seam.ends, lane.previous), {&seam.starts, lane.next}})
            if (std::erase(*list, index) > 0)
                list->insert(list->end(), others.begin(), others.end());
    draft.lanes[index] = {};
}

bool runs_on_into_one(const LaneSetDraft& draft, Index index) {
    const DraftLane& lane = draft.lanes[index];
    if (!lane.in_junction || lane.flat.next.count != 1 || lane.flat.next.items[0] == index)
        return false;
    const DraftLane& next = draft.lanes[lane.flat.next.items[0]];
    return next.in_junction && next.flat.previous.count == 1;
}

void close_ranks(LaneSetDraft& draft) {
    std::vector<Index> places;
    places.reserve(draft.lanes.size());
    Index count = 0;
    for (const DraftLane& lane : draft.lanes)
        places.push_back(lane.samples.empty() ? none : count++);
    std::erase_if(draft.lanes, [](const DraftLane& lane) { return lane.samples.empty(); });
    const auto renumber = [&](auto&& indices) {
        for (Index& index : indices)
            index = index == none ? none : places[index];
    };
    for (DraftLane& lane : draft.lanes) {
        renumber(std::span(lane.flat.next.items).first(lane.flat.next.count));
        renumber(std::span(lane.flat.previous.items).first(lane.flat.previous.count));
        renumber(lane.flat.beside);
    }
    for (Seam& seam : draft.seams) {
        renumber(seam.ends);
        renumber(seam.starts);
    }
}

} // namespace

void LaneSetDraft::link(Index from, Index to) {
    Links& next = lanes[from].flat.next;
    Links& previous = lanes[to].flat.previous;
    if (!next.holds(to) && next.count < next.items.size() && previous.count < previous.items.size()) {
        next.add(to);
        previous.add(from);
    }
}

void LaneSetDraft::pair_up(Index inner, Index outer, bool is_solid) {
    lanes[inner].flat.beside[outward] = outer;
    lanes[outer].flat.beside[inward] = inner;
    lanes[inner].flat.is_solid[outward] = lanes[outer].flat.is_solid[inward] = is_solid;
}

double length_of(const DraftLane& lane) {
    double length = 0;
    for (std::size_t i = 1; i < lane.samples.size(); ++i)
        length += distance(lane.samples[i - 1].place.plan(), lane.samples[i].place.plan());
    return length;
}

double turn_of(const DraftLane& lane) {
    double turn = 0;
    for (std::size_t i = 2; i < lane.samples.size(); ++i) {
        const Vec2 before = lane.samples[i - 1].place.plan() - lane.samples[i - 2].place.plan();
        const Vec2 after = lane.samples[i].place.plan() - lane.samples[i - 1].place.plan();
        turn += std::atan2(cross(before, after), dot(before, after));
    }
    return turn;
}

void simplify(LaneSetDraft& draft) {
    for (Index index = 0; index < draft.lanes.size(); ++index)
        if (length_of(draft.lanes[index]) < shortest_lane)
            bypass(draft, index);
    for (Index index = 0; index < draft.lanes.size(); ++index)
        while (runs_on_into_one(draft, index)) {
            const Index next = draft.lanes[index].flat.next.items[0];
            std::vector<Sample>& samples = draft.lanes[index].samples;
            samples.insert(samples.end(), draft.lanes[next].samples.begin() + 1, draft.lanes[next].samples.end());
            bypass(draft, next);
        }
    close_ranks(draft);
}

LaneSet finish(LaneSetDraft draft, bool with_zones) {
    LaneSet set{.seams = std::move(draft.seams)};
    for (DraftLane& lane : draft.lanes) {
        fit_shape(lane, set.knots);
        lane.samples = {};
    }
    if (with_zones)
        set.zones = find_zones(draft.lanes, set.knots);
    set.lanes.reserve(draft.lanes.size());
    for (DraftLane& lane : draft.lanes) {
        const auto index = static_cast<Index>(set.lanes.size());
        FlatLane& flat = set.lanes.emplace_back(lane.flat);
        if (lane.light)
            set.lights.emplace_back(*lane.light).lane = index;
        if (flat.is_turning_place) { // one at a time
            flat.line = 0;
            flat.clear = flat.length;
            flat.first_zone = static_cast<Index>(set.zones.size());
            flat.zones = static_cast<std::uint16_t>(1 + lane.oncoming.size());
            set.zones.push_back({index, 0, flat.length, 0, flat.length});
            for (const Index foe : lane.oncoming)
                set.zones.push_back({foe, 0, flat.length, 0, draft.lanes[foe].flat.length});
        }
    }
    return set;
}

} // namespace roadloom::traffic
