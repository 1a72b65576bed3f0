#include "experiment/story/itinerary.hpp"

namespace roadloom {
namespace {

constexpr std::size_t most_junction_ways = 64;
constexpr std::size_t most_junction_legs = 12; // of one way

/// Through a junction, with the leg that follows it where there is one.
using JunctionWay = std::vector<RoadLeg>;

/// The roads on which the lane goes on, from the end of its own.
std::vector<LaneCursor> lanes_onward(RoadGraph& roads, const LaneCursor& cursor) {
    constexpr double as_good = 0.25; // m
    std::vector<LegEntry> entries;
    double least = HUGE_VAL;
    for (const RoadLeg next : roads.onward(cursor.leg)) {
        entries.push_back(enter_leg(roads, cursor, next));
        least = std::min(least, entries.back().miss);
    }
    std::vector<LaneCursor> cursors;
    for (const LegEntry& entry : entries)
        if (entry.miss <= least + as_good)
            cursors.push_back(entry.cursor);
    return cursors;
}

void collect_ways(RoadGraph& roads, const LaneCursor& cursor, JunctionWay& way, std::vector<JunctionWay>& ways) {
    const std::vector<LaneCursor> onward = lanes_onward(roads, cursor);
    if (onward.empty() && !way.empty())
        ways.push_back(way);
    for (LaneCursor next : onward) {
        if (ways.size() >= most_junction_ways)
            return;
        way.push_back(next.leg);
        if (!roads.is_in_junction(next.leg) || next.leg.piece != way.front().piece ||
            way.size() == most_junction_legs) {
            ways.push_back(way);
        } else {
            const Road& road = roads.road(next.leg);
            slide(road, next, road.s_of(next.leg.exit()));
            collect_ways(roads, next, way, ways);
        }
        way.pop_back();
    }
}

/// Where a way leaves its junction.
Pose end_of_way(const RoadGraph& roads, const JunctionWay& way) {
    const RoadLeg last = way.back();
    const bool is_beyond = !roads.is_in_junction(last) || last.piece != way.front().piece;
    return roads.pose_at(last, is_beyond ? last.entry() : last.exit());
}

/// rad to the left. Where ways part without turning, as at a slip road, the side on which they end tells them apart.
double bearing_of_way(const RoadGraph& roads, Pose from, const JunctionWay& way) {
    constexpr double per_metre_aside = 0.002; // rad
    const Pose end = end_of_way(roads, way);
    return wrap_angle(end.heading - from.heading) +
           per_metre_aside * cross(direction(from.heading), end.position - from.position);
}

/// The index of a leg in what is left of the route.
std::optional<std::size_t> index_in_route(const Itinerary& itinerary, RoadLeg leg) {
    const std::vector<RoadLeg>& legs = itinerary.route->legs;
    const std::size_t count = itinerary.route->is_closed ? legs.size() : legs.size() - itinerary.passed;
    for (std::size_t step = 0; step < count; ++step)
        if (const std::size_t index = (itinerary.passed + step) % legs.size(); legs[index] == leg)
            return index;
    return std::nullopt;
}

/// The way that the route takes beyond the cursor's road: in its own lane where that leads there.
std::optional<JunctionWay> way_of_route(RoadGraph& roads, RoadLeg from, Itinerary& itinerary,
                                        const std::vector<JunctionWay>& ways) {
    const std::optional<std::size_t> index = itinerary.route ? index_in_route(itinerary, from) : std::nullopt;
    if (!index)
        return std::nullopt;
    const std::vector<RoadLeg>& legs = itinerary.route->legs;
    itinerary.passed = *index + 1;
    JunctionWay planned;
    for (std::size_t at = *index + 1; planned.size() < most_junction_legs; ++at) {
        const RoadLeg leg = legs[at % legs.size()];
        if ((at >= legs.size() && !itinerary.route->is_closed) || !roads.has(leg.piece))
            break;
        planned.push_back(leg);
        if (!roads.is_in_junction(leg))
            break;
    }
    if (planned.empty())
        return std::nullopt;
    const auto leads_there = [&](const JunctionWay& way) { return std::ranges::count(way, planned.back()) > 0; };
    const auto own = std::ranges::find_if(ways, leads_there);
    return own != ways.end() ? *own : planned;
}

JunctionWay choose_way(RoadGraph& roads, const LaneCursor& cursor, Itinerary& itinerary) {
    JunctionWay start;
    std::vector<JunctionWay> ways;
    collect_ways(roads, cursor, start, ways);
    if (ways.empty())
        return {};
    if (std::optional<JunctionWay> way = way_of_route(roads, cursor.leg, itinerary, ways))
        return std::move(*way);
    double wanted = 0; // rad
    const auto ends_elsewhere = [&](const JunctionWay& way) { return way.back() != ways.front().back(); };
    if (!itinerary.turns.empty() && std::ranges::any_of(ways, ends_elsewhere)) {
        const RouteAction::Turn turn = itinerary.turns.front();
        itinerary.turns.pop_front();
        if (turn != RouteAction::Turn::straight)
            wanted = turn == RouteAction::Turn::left ? pi / 2 : -pi / 2;
    }
    const Pose from = roads.pose_at(cursor.leg, cursor.leg.exit());
    return *std::ranges::min_element(
        ways, {}, [&](const JunctionWay& way) { return std::abs(bearing_of_way(roads, from, way) - wanted); });
}

/// From the end of its road onto the next, if there is one.
bool pass_road_end(RoadGraph& roads, LaneCursor& cursor, Itinerary& itinerary) {
    const auto is_next = [&] {
        return !itinerary.chosen.empty() && std::ranges::count(roads.onward(cursor.leg), itinerary.chosen.front()) > 0;
    };
    if (!is_next()) {
        const JunctionWay way = choose_way(roads, cursor, itinerary);
        itinerary.chosen.assign(way.begin(), way.end());
    }
    if (!is_next())
        return false;
    cursor = enter_leg(roads, cursor, itinerary.chosen.front()).cursor;
    itinerary.chosen.pop_front();
    return true;
}

/// The s up to which the road stands ahead.
double standing_end(const RoadGraph& roads, const LaneCursor& cursor) {
    const LaidPiece& laid = roads.laid(cursor.leg.piece);
    if (laid.piece->model().is_rigid)
        return roads.road(cursor.leg).s_of(cursor.leg.exit());
    for (const Range part : laid.standing)
        if (part.widened(1e-6).contains(cursor.s))
            return cursor.leg.way > 0 ? part.high : part.low;
    return cursor.s;
}

bool move_ahead(RoadGraph& roads, LaneCursor& cursor, Itinerary& itinerary, double distance, Metres metres) {
    constexpr int most_parts = 1000;
    constexpr double least_stretch = 0.1; // of a path that lies beyond a bend's centre
    // A path's length is summed in parts over which the curvature hardly changes.
    const double longest_part = metres == Metres::of_s ? distance : std::max(2.0, 2 * distance / most_parts);
    for (int count = 0; count < most_parts && distance > 0; ++count) {
        const Road& road = roads.road(cursor.leg);
        const double part = std::min(distance, longest_part);
        double stretch = 1;
        if (metres == Metres::of_path) {
            const double curvature = road.line->at(cursor.s + cursor.leg.way * part / 2).curvature;
            stretch = std::hypot(std::max(least_stretch, 1 - curvature * t_of(road, cursor)), lane_drift(road, cursor));
        }
        const double end = standing_end(roads, cursor);
        const double room = std::abs(end - cursor.s) * stretch;
        if (part <= room) {
            slide(road, cursor, cursor.s + cursor.leg.way * part / stretch);
            distance -= part;
            continue;
        }
        slide(road, cursor, end);
        distance -= room;
        if (std::abs(end - road.s_of(cursor.leg.exit())) > 1e-6 || !pass_road_end(roads, cursor, itinerary))
            return false;
    }
    return true;
}

} // namespace

bool move_along(RoadGraph& roads, LaneCursor& cursor, Itinerary& itinerary, double distance, Metres metres) {
    if (distance >= 0)
        return move_ahead(roads, cursor, itinerary, distance, metres);
    Itinerary straight_back;
    cursor = cursor.turned();
    const bool has_moved = move_ahead(roads, cursor, straight_back, -distance, metres);
    cursor = cursor.turned();
    return has_moved;
}

} // namespace roadloom
