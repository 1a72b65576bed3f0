#include "instantiation/roadside/crosswalks.hpp"

#include "base/text.hpp"
#include "instantiation/roadside/signs.hpp"
#include "network/areas/gate.hpp"
#include "scenario/model/inhabited.hpp"

namespace roadloom {
namespace {

constexpr double widest_crossed = 22;  // m from kerb to kerb
constexpr double fastest_crossed = 17; // m/s, of a course's limit

/// The t of the innermost pavements' inner lines, where nothing stands between them.
std::optional<Range> between_kerbs(const Road& road, double s) {
    Sides<double> kerbs;
    for (const Side side : {Side::left, Side::right}) {
        const std::vector<Lane>& lanes = road.section_at(s).lanes[side];
        const auto beyond = std::find_if(lanes.rbegin(), lanes.rend(), [](const Lane& lane) {
                                return lane.type == LaneType::driving;
                            }).base();
        const auto footway = std::find_if(beyond, lanes.end(), is_footway);
        const auto has_barrier = [](const Lane& lane) { return lane.barrier != Barrier::none; };
        if (footway == lanes.end() || std::any_of(lanes.begin(), footway, has_barrier))
            return std::nullopt;
        const Range t = road.lane(s, footway->id)->t;
        kerbs[side] = side == Side::left ? t.low : t.high;
    }
    const Range span{kerbs.right, kerbs.left};
    return span.size() > 2 && span.size() < widest_crossed ? std::optional(span) : std::nullopt;
}

std::vector<Crosswalk> area_crosswalks(const Piece& area) {
    std::vector<Crosswalk> found;
    const Area& shape = *area.area();
    for (const AreaCrossing& crossing : shape.crossings) {
        const Gate gate{crossing.pose, crossing.cross_section};
        auto kerbs = between_kerbs({.line = shape.roads.front().line, .sections = {lane_section(gate.section)}}, 0);
        if (!kerbs && crossing.is_zebra.value_or(false))
            kerbs = {asphalt_edge(gate.section, Side::right), asphalt_edge(gate.section, Side::left)};
        if (!kerbs)
            continue;
        const auto end = [&](double t) {
            return area.placement.to_world(shape.point(gate.entering(t, crossing.ahead).position));
        };
        const auto entry = std::ranges::find(shape.entries, crossing.port, &AreaEntry::port);
        const auto lights = entry != shape.entries.end() ? entry->pedestrian_group : std::nullopt;
        found.push_back({{end(kerbs->low), end(kerbs->high)},
                         lights || crossing.is_zebra.value_or(area.crowds().pedestrians > 0),
                         lights});
    }
    return found;
}

} // namespace

std::vector<std::size_t> walked_stretches(const Piece& piece, Vec2 eye, double range) {
    if (piece.area() != nullptr)
        return all_stretches_near(piece, eye, range);
    if (piece.crowds().pedestrians <= 0)
        return {};
    std::vector<std::size_t> near = stretches_near(piece, eye, range);
    std::erase_if(near, [&](std::size_t stretch) { return !is_inhabited(piece.node(), piece.stretch(stretch).road); });
    return near;
}

double people_per_metre(const Piece& piece) {
    // A roundabout's islands are paved too, so its people all walk in from the courses.
    return piece.area() != nullptr && piece.area()->is_roundabout ? 0 : piece.crowds().pedestrians / 1000;
}

std::vector<Crosswalk> crosswalks_of(const Piece& piece, std::size_t stretch) {
    if (piece.area() != nullptr)
        return area_crosswalks(piece);
    const Stretch own = piece.stretch(stretch);
    const Road& road = piece.roads()[own.road];
    std::vector<Crosswalk> found;
    const auto add = [&](double s, bool is_marked, std::optional<std::size_t> lights = {}) {
        const bool is_own = own.s.contains(s) && (s < own.s.high || s == road.length());
        if (const auto t = is_own ? between_kerbs(road, s) : std::nullopt)
            found.push_back(
                {{road_point(piece, own.road, s, t->low).position, road_point(piece, own.road, s, t->high).position},
                 is_marked,
                 lights});
    };
    if (piece.course() != nullptr) {
        for (const StopLine& line : piece.model().facts.front().stop_lines)
            if (line.crosswalk)
                add(line.crosswalk->s, true, line.crosswalk->group);
        if (found.empty() && own.s.size() > 120 && road.speed_limit < fastest_crossed)
            add(piece.key.with("crosswalk").with(stretch).within(own.s.widened(-50)), false);
        return found;
    }
    const RoadFacts& facts = piece.map()->facts[own.road];
    const std::vector<double> painted = painted_crosswalks(facts);
    for (const double s : painted)
        add(s, true);
    for (const std::size_t end : {begin_port, end_port}) {
        const double s = std::abs(road.s_of(end) - 9); // behind the first vehicle that waits
        const auto is_near = [&](double other) { return std::abs(other - s) < 15; };
        if (facts.junctions_at.at(end) && road.length() > 30 && std::ranges::none_of(painted, is_near))
            add(s, false);
    }
    return found;
}

std::vector<double> painted_crosswalks(const RoadFacts& facts) {
    std::vector<double> places;
    for (const MapSignal& signal : facts.signals)
        if (signal.type == "1000003")
            places.push_back(signal.s);
    for (const MapObject& object : facts.objects)
        if (lower_case(object.type) == "crosswalk")
            places.push_back(object.s);
    return places;
}

} // namespace roadloom
