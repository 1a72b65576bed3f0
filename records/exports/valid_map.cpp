#include "records/exports/valid_map.hpp"

#include "network/areas/links.hpp"
#include "records/exports/road_parts.hpp"

namespace roadloom {
namespace {

constexpr double shortest_road = 0.005;   // m: within the centimetre that roads may lie apart
constexpr double interposed_road = 0.001; // m, as it adds to a gap that is there already
constexpr double no_width = 1e-5;         // m

std::shared_ptr<const ReferenceLine> straight_from(Pose start, double length) {
    return std::make_shared<const ReferenceLine>(straight_line(start, length).finish());
}

void lengthen(Road& road) {
    if (road.length() > 1e-6)
        return;
    road.line = straight_from(road.line->at(0).pose(), shortest_road);
    road.sections.resize(1);
}

bool is_open(const Road& road, std::size_t section, std::size_t end, int lane_id) {
    const Lane* lane = road.sections[section].find(lane_id);
    const Range s = road.section_range(section);
    return lane != nullptr && lane->width.at(end == begin_port ? s.low : just_within(s, s.high)).value > no_width;
}

bool is_open(const Map& map, RoadTip tip, int lane_id) {
    const Road& road = map.roads[tip.road];
    return is_open(road, tip.end == begin_port ? 0 : road.sections.size() - 1, tip.end, lane_id);
}

/// Lanes for driving stay linked in any case, as traffic depends on it.
bool line_up(const Map& map, RoadTip one, RoadTip other, LaneLink link) {
    const auto mouth = [&](RoadTip tip, int id) {
        const Road& road = map.roads[tip.road];
        const double s = just_within({0, road.length()}, road.s_of(tip.end));
        const std::optional<LaneSlice> slice = road.lane(s, id);
        return slice ? std::tuple(road.point(s, slice->t.middle()).plan(), slice->t.size(),
                                  slice->lane->type == LaneType::driving)
                     : std::tuple(Vec2{}, 0.0, false);
    };
    const auto [middle, width, drives] = mouth(one, link.own);
    const auto [other_middle, other_width, other_drives] = mouth(other, link.other);
    return (drives && other_drives) ||
           distance(middle, other_middle) + std::abs(width - other_width) / 2 < shortest_road;
}

void unlink_closed_lanes(Road& road) {
    for (std::size_t index = 0; index < road.sections.size(); ++index)
        for (const Side side : {Side::left, Side::right})
            for (Lane& lane : road.sections[index].lanes[side])
                for (const std::size_t end : {begin_port, end_port}) {
                    const std::size_t next = end == begin_port ? index - 1 : index + 1;
                    std::erase_if(lane.links.at(end), [&](int other) {
                        return next >= road.sections.size() || !is_open(road, index, end, lane.id) ||
                               !is_open(road, next, 1 - end, other);
                    });
                }
}

std::optional<std::size_t>& junction_at(Map& map, RoadTip tip) {
    return map.facts[tip.road].junctions_at.at(tip.end);
}

/// Where the other road begins only some way beyond the tip, the link is drawn out to reach it.
void span_gap(const Map& map, RoadTip tip, RoadTip other, Road& link) {
    const auto end_of = [&](RoadTip at) { return map.roads[at.road].line->at(map.roads[at.road].s_of(at.end)); };
    const LinePoint own = end_of(tip);
    const double gap = dot(end_of(other).position - own.position, own.tangent) * (tip.end == end_port ? 1 : -1);
    if (gap > shortest_road && std::abs(cross(own.tangent, end_of(other).tangent)) < 1e-4)
        link.line = straight_from({own.position - (tip.end == end_port ? 0 : gap) * own.tangent, own.heading}, gap);
}

/// Puts the last millimetre of a road between it and the road that it touches, as a connecting road.
void interpose(Map& map, RoadTip tip, const Contact& contact, std::size_t junction) {
    const Road& road = map.roads[tip.road];
    const Range s = road.section_range(tip.end == begin_port ? 0 : road.sections.size() - 1)
                        .within(Range{road.s_of(tip.end), road.s_of(tip.end)}.widened(interposed_road));
    if (s.size() <= 0)
        return;
    Road link = placed_part(road, s, {});
    link.id.clear();
    span_gap(map, tip, contact.other, link);
    std::vector<LaneLink> same;
    for (const Side side : {Side::left, Side::right})
        for (Lane& lane : link.sections.front().lanes[side]) {
            lane.links = {};
            if (std::ranges::count(contact.lanes, lane.id, &LaneLink::own) > 0)
                same.push_back({lane.id, lane.id});
            else
                lane.given_type = "none";
        }
    const std::size_t index = map.roads.size();
    map.roads.push_back(std::move(link));
    map.facts.push_back({.junction = junction});
    for (const auto& [one, other] : {std::pair(tip, contact.other), std::pair(contact.other, tip)}) {
        std::erase_if(map.facts[one.road].contacts.at(one.end),
                      [&, gone = other](const Contact& each) { return each.other == gone; });
        junction_at(map, one) = junction;
    }
    add_contact(map, tip, {index, 1 - tip.end}, same);
    add_contact(map, {index, tip.end}, contact.other, contact.lanes);
}

/// Where a road's end touches several others, all of them get connecting roads. That turns direct junctions, which
/// SUMO cannot read, into common ones.
void settle_junction(Map& map, RoadTip tip) {
    const std::vector<Contact> contacts = map.facts[tip.road].contacts.at(tip.end);
    std::optional<std::size_t> junction;
    bool branches = contacts.size() > 1;
    for (const Contact& contact : contacts) {
        const RoadFacts& other = map.facts[contact.other.road];
        junction = other.junction ? other.junction : junction;
        for (const Contact& further : other.contacts.at(contact.other.end))
            if (!other.junction && further.other != tip) {
                branches = true;
                junction = junction ? junction : map.facts[further.other.road].junction;
            }
    }
    if (branches && !junction) {
        junction = junction_at(map, tip).value_or(map.junctions.size());
        map.junctions.resize(std::max(map.junctions.size(), *junction + 1));
    }
    if (!contacts.empty())
        junction_at(map, tip) = junction;
    for (const Contact& contact : contacts)
        if (junction && !map.facts[contact.other.road].junction)
            interpose(map, tip, contact, *junction);
}

/// A junction needs a connection, so one without is dissolved.
void dissolve_idle_junctions(Map& map) {
    std::vector<bool> is_used(map.junctions.size());
    for (std::size_t road = 0; road < map.roads.size(); ++road)
        for (const std::size_t end : {begin_port, end_port})
            if (const RoadFacts& facts = map.facts[road]; facts.junctions_at.at(end) && !facts.junction)
                for (const Contact& contact : facts.contacts.at(end))
                    for (const LaneLink link : contact.lanes)
                        if (map.roads[road].runs_with_s(link.own) == (end == end_port))
                            is_used[*facts.junctions_at.at(end)] = true;
    std::vector<Junction> kept;
    std::vector<std::optional<std::size_t>> places;
    for (std::size_t junction = 0; junction < is_used.size(); ++junction) {
        places.push_back(is_used[junction] ? std::optional(kept.size()) : std::nullopt);
        if (is_used[junction])
            kept.push_back(map.junctions[junction]);
    }
    map.junctions = std::move(kept);
    const auto follow = [&](std::optional<std::size_t>& junction) {
        junction = junction ? places[*junction] : junction;
    };
    for (RoadFacts& facts : map.facts) {
        follow(facts.junction);
        std::ranges::for_each(facts.junctions_at, follow);
    }
    for (SignalController& controller : map.controllers)
        follow(controller.junction);
}

} // namespace

void make_valid(Map& map) {
    std::ranges::for_each(map.roads, lengthen);
    link_lanes_in_line(map);
    for (std::size_t road = 0; road < map.roads.size(); ++road) {
        unlink_closed_lanes(map.roads[road]);
        for (const std::size_t end : {begin_port, end_port})
            for (Contact& contact : map.facts[road].contacts.at(end))
                std::erase_if(contact.lanes, [&](LaneLink link) {
                    return !is_open(map, {road, end}, link.own) || !is_open(map, contact.other, link.other) ||
                           !line_up(map, {road, end}, contact.other, link);
                });
    }
    for (std::size_t road = 0; road < map.roads.size(); ++road)
        for (const std::size_t end : {begin_port, end_port})
            if (!map.facts[road].junction)
                settle_junction(map, {road, end});
    dissolve_idle_junctions(map);
}

} // namespace roadloom
