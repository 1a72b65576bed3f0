#include "network/maps/map.hpp"

#include "base/ranges.hpp"
#include "network/maps/routes.hpp"
#include "network/roads/road_sign.hpp"

#include <map>

namespace roadloom {
namespace {

constexpr double bridge_approach = 15;     // m beyond an overpass, for the slope down to the lower road
constexpr double shortest_embankment = 30; // m between two bridges

Marking marking_like(const std::vector<RoadMark>& marks, double s) {
    const auto mark = std::ranges::find_if(marks, [&](const RoadMark& each) { return each.s.contains(s); });
    if (mark == marks.end() || mark->strokes.empty())
        return Marking::none;
    if (mark->strokes.size() > 1)
        return Marking::double_solid;
    return mark->strokes[0].gap > 0 ? Marking::dashed : Marking::solid;
}

MapPort port_at(const Map& map, RoadTip at) {
    const Road& road = map.roads[at.road];
    const double s = road.s_of(at.end);
    const LaneSection& section = map.section_at(at);
    CrossSection strips{
        .name = "road " + road.id, .centre_marking = marking_like(section.centre_marks, s), .is_of_map = true};
    for (const Side side : {Side::left, Side::right})
        for (const Lane& lane : section.lanes[side])
            if (const double width = lane.width.at(s).value; width >= 0.01)
                strips.strips[side].push_back({lane.type, width, marking_like(lane.marks, s)});
    const bool at_end = at.end == end_port;
    return {road.id + (at_end ? "_END" : "_BEGIN"),      at,
            road.point(s, road.lane_offset.at(s).value), wrap_angle(road.line->at(s).heading + (at_end ? 0 : pi)),
            at_end ? strips : strips.reversed(),         slopes_at(road, at.end)};
}

void find_ports(Map& map) {
    for (std::size_t road = 0; road < map.roads.size(); ++road)
        for (const std::size_t end : {begin_port, end_port}) {
            const RoadFacts& facts = map.facts[road];
            if (!facts.contacts.at(end).empty() || facts.junctions_at.at(end) || facts.junction ||
                map.roads[road].length() == 0)
                continue;
            MapPort port = port_at(map, {road, end});
            if (port.cross_section.driving_lanes(Side::left) + port.cross_section.driving_lanes(Side::right) > 0)
                map.ports.push_back(std::move(port));
        }
}

/// Whether every section has a driving lane that runs this way.
bool is_passable(const Road& road, bool with_s) {
    return std::ranges::all_of(road.sections, [&](const LaneSection& section) {
        return std::ranges::count(section.lanes[with_s ? road.drive_on : opposite(road.drive_on)], LaneType::driving,
                                  &Lane::type) > 0;
    });
}

/// Whether a lane drives towards this end of its road, or with `towards` false, away from it.
bool drives(const Map& map, RoadTip at, int lane_id, bool towards) {
    const Lane* lane = map.section_at(at).find(lane_id);
    return lane != nullptr && lane->type == LaneType::driving &&
           map.roads[at.road].runs_with_s(lane_id) == ((at.end == end_port) == towards);
}

void find_carriageways(Map& map) {
    map.carriageways_from.resize(map.roads.size());
    for (std::size_t road = 0; road < map.roads.size(); ++road)
        for (const bool with_s : {true, false})
            if (is_passable(map.roads[road], with_s)) {
                map.carriageways_from[road].at(with_s ? begin_port : end_port) = map.carriageways.size();
                map.carriageways.push_back({road, with_s});
            }
    for (Carriageway& way : map.carriageways)
        for (const Contact& contact : map.facts[way.road].contacts.at(way.exit())) {
            const auto next = map.carriageways_from[contact.other.road].at(contact.other.end);
            if (next && std::ranges::any_of(contact.lanes, [&](LaneLink link) {
                    return drives(map, {way.road, way.exit()}, link.own, true) &&
                           drives(map, contact.other, link.other, false);
                }))
                way.next.push_back(*next);
        }
    for (std::size_t port = 0; port < map.ports.size(); ++port)
        if (const auto way = map.carriageways_from[map.ports[port].at.road].at(1 - map.ports[port].at.end))
            map.carriageways[*way].port = port;
}

/// The controllers of a junction take turns. Where it has fewer than two, lights go by the way that they face.
void group_signals(Map& map) {
    std::map<std::optional<std::size_t>, int> turns; // by junction
    std::vector<int> own_turns;                      // by controller
    own_turns.reserve(map.controllers.size());
    for (const SignalController& controller : map.controllers)
        own_turns.push_back(controller.has_traffic_lights ? turns[controller.junction]++ : turns[controller.junction]);
    std::map<std::pair<std::optional<std::size_t>, int>, std::size_t> groups; // by junction and turn
    for (std::size_t road = 0; road < map.roads.size(); ++road)
        for (MapSignal& signal : map.facts[road].signals) {
            if (!signal.is_traffic_light()) {
                const std::optional<RoadSign> face = face_of(signal);
                map.has_stop_signs |= face && face->kind == SignKind::stop;
                continue;
            }
            const auto junction = signal.controller ? map.controllers[*signal.controller].junction : std::nullopt;
            const Vec2 along = map.roads[road].line->at(signal.s).tangent;
            const SignalGroup group = junction && turns[junction] >= 2
                                          ? SignalGroup{junction, own_turns[*signal.controller], turns[junction]}
                                          : SignalGroup{junction, std::abs(along.x) > std::abs(along.y) ? 1 : 0};
            signal.group = groups.try_emplace({junction, group.turn}, groups.size()).first->second;
            if (signal.group == map.signal_groups.size())
                map.signal_groups.push_back(group);
        }
}

void add_overpasses(Map& map) {
    for (const Stretch& over : map.locator.overpasses(map.roads))
        map.facts[over.road].bridges.push_back(over.s.widened(bridge_approach));
    for (std::size_t road = 0; road < map.roads.size(); ++road) {
        std::vector<Range> joined;
        for (const Range bridge : map.facts[road].bridges)
            joined = with(joined, bridge.widened(shortest_embankment / 2));
        for (Range& bridge : joined)
            bridge = bridge.widened(-shortest_embankment / 2).within({0, map.roads[road].length()});
        map.facts[road].bridges = std::move(joined);
    }
}

void index_stretches(Map& map) {
    std::vector<std::size_t> firsts;
    for (std::size_t road = 0; road < map.roads.size(); ++road) {
        firsts.push_back(map.stretches.size());
        for (std::size_t i = 0; i < stretch_count(map.roads[road]); ++i)
            map.stretches.push_back({road, stretch_range(map.roads[road], i)});
    }
    std::vector<Box>& boxes = map.stretch_boxes;
    boxes.resize(map.stretches.size());
    const std::vector<std::pair<Stretch, Box>> parts = map.locator.boxes();
    Box all;
    for (const auto& [part, box] : parts) {
        const auto index_at = [&, road = part.road](double s) {
            return firsts[road] +
                   std::min(static_cast<std::size_t>(s / stretch_length), stretch_count(map.roads[road]) - 1);
        };
        for (std::size_t i = index_at(part.s.low); i <= index_at(part.s.high); ++i)
            boxes[i] = boxes[i].including(box);
        all = all.including(box);
    }
    map.stretch_tree = BoxTree(boxes);
    map.centre = all.middle();
    for (const auto& [part, box] : parts)
        map.radius = std::max(map.radius, distance(box.middle(), map.centre) + distance(box.middle(), box.low()));
}

} // namespace

std::optional<std::size_t> Map::find_road(std::string_view id) const {
    const auto found = std::ranges::find(roads, id, &Road::id);
    return found == roads.end() ? std::nullopt : std::optional(static_cast<std::size_t>(found - roads.begin()));
}

const LaneSection& Map::section_at(RoadTip at) const {
    return at.end == begin_port ? roads[at.road].sections.front() : roads[at.road].sections.back();
}

std::vector<std::size_t> Map::stretches_near(Vec2 point, double range) const {
    std::vector<std::uint32_t> in_square;
    stretch_tree.find(Box::at(point).widened(range), in_square);
    std::vector<std::size_t> found;
    for (const std::uint32_t index : in_square)
        if (stretch_boxes[index].distance_to(point) <= range)
            found.push_back(index);
    return found;
}

void complete_map(Map& map) {
    map.is_rigid = true;
    find_ports(map);
    find_carriageways(map);
    const std::vector<double> longest = longest_drives(map);
    for (std::size_t way = 0; way < longest.size(); ++way)
        map.carriageways[way].longest_drive = longest[way];
    map.has_loop = std::ranges::count(longest, HUGE_VAL) > 0;
    group_signals(map);
    map.locator = Locator(map.roads);
    add_overpasses(map);
    index_stretches(map);
}

} // namespace roadloom
