#include "experiment/story/lane_cursor.hpp"

namespace roadloom {
namespace {

constexpr double usual_lane_width = 3.5; // m
constexpr int most_lanes_aside = 100;

/// The lane that takes over from one of that type at t, and how badly it does, in m.
std::pair<int, double> lane_in_line(const Road& road, double s, double t, LaneType type) {
    constexpr double other_type = 4; // m that a lane of another type counts further off
    constexpr double unopened = 1;   // likewise, one that has next to no width
    std::pair<int, double> best{0, HUGE_VAL};
    for (const Side side : {Side::right, Side::left})
        for (const Lane& lane : road.section_at(s).lanes[side]) {
            const Range across = road.lane(s, lane.id)->t;
            const double miss = std::abs(across.middle() - t) + (lane.type == type ? 0 : other_type) +
                                (across.size() < 0.1 ? unopened : 0);
            if (miss < best.second)
                best = {lane.id, miss};
        }
    return best;
}

/// The lane of the next road that the map links to the cursor's.
std::optional<int> linked_lane(const RoadGraph& roads, const LaneCursor& cursor, RoadLeg next) {
    if (next.piece != cursor.leg.piece)
        return std::nullopt;
    const RoadFacts& facts = roads.piece(next.piece).model().facts[cursor.leg.road];
    for (const Contact& contact : facts.contacts.at(cursor.leg.exit()))
        for (const LaneLink link : contact.lanes)
            if (contact.other == RoadTip{next.road, next.entry()} && link.own == cursor.lane)
                return link.other;
    return std::nullopt;
}

} // namespace

double lane_middle(const Road& road, double s, int lane) {
    const std::optional<LaneSlice> slice = lane == 0 ? std::nullopt : road.lane(s, lane);
    return slice ? slice->t.middle() : 0;
}

int lane_id_at(const Road& road, double s, double t) {
    const std::optional<LaneSlice> slice = road.lane_at(s, t);
    return slice ? slice->lane->id : 0;
}

int lane_beside(const Road& road, double s, int lane, int count) {
    const int step = count > 0 ? 1 : -1;
    for (int left = std::abs(std::clamp(count, -most_lanes_aside, most_lanes_aside)); left > 0;) {
        lane += step;
        const Lane* passed = road.section_at(s).find(lane);
        const bool is_strip = passed != nullptr && passed->given_type.empty() &&
                              (passed->type == LaneType::edge || passed->width.at(s).value <= 0);
        left -= lane == 0 || is_strip ? 0 : 1;
    }
    return lane;
}

double imagined_middle(const Road& road, double s, int lane) {
    if (lane == 0)
        return road.lane_offset.at(s).value;
    if (const std::optional<LaneSlice> slice = road.lane(s, lane))
        return slice->t.middle();
    const Side side = lane > 0 ? Side::left : Side::right;
    const double further =
        std::abs(static_cast<double>(lane)) - static_cast<double>(road.section_at(s).lanes[side].size());
    const Range edges = road.edges(s);
    return (lane > 0 ? edges.high : edges.low) +
           sign_of(side) * usual_lane_width * (std::clamp<double>(further, 1, most_lanes_aside) - 0.5);
}

double t_of(const Road& road, const LaneCursor& cursor) {
    return lane_middle(road, cursor.s, cursor.lane) + cursor.leg.way * cursor.aside();
}

RoadPosition position_of(const RoadGraph& roads, const LaneCursor& cursor) {
    return {cursor.leg.piece, cursor.leg.road, cursor.s, t_of(roads.road(cursor.leg), cursor)};
}

double road_heading(const RoadGraph& roads, const LaneCursor& cursor) {
    return wrap_angle(roads.road(cursor.leg).line->at(cursor.s).heading +
                      roads.piece(cursor.leg.piece).placement.heading() + (cursor.leg.way > 0 ? 0 : pi));
}

double lane_drift(const Road& road, const LaneCursor& cursor) {
    constexpr double reach = 0.1; // m
    const Range section = road.section_range(road.section_index(cursor.s));
    const double low = just_within(section, cursor.s - reach);
    const double high = just_within(section, cursor.s + reach);
    if (high - low < reach / 2)
        return 0;
    return (lane_middle(road, high, cursor.lane) - lane_middle(road, low, cursor.lane)) / (high - low);
}

void keep_to_lane(const Road& road, LaneCursor& cursor, int lane) {
    const double t = t_of(road, cursor);
    const int kept = road.section_at(cursor.s).find(lane) != nullptr ? lane : 0;
    cursor = {cursor.leg, cursor.s, kept, cursor.leg.way * (t - lane_middle(road, cursor.s, kept))};
}

LaneCursor cursor_at(const RoadGraph& roads, const RoadPosition& place, double heading) {
    LaneCursor cursor{.leg = {place.piece, place.road, 1}, .offset = place.t};
    const Road& road = roads.road(cursor.leg);
    cursor.s = std::clamp(place.s, 0.0, road.length());
    keep_to_lane(road, cursor, lane_id_at(road, cursor.s, place.t));
    return std::cos(heading - road_heading(roads, cursor)) >= 0 ? cursor : cursor.turned();
}

RoadPosition aligned_position(const RoadGraph& roads, const RoadPosition& place, double heading) {
    constexpr double askew = 5;        // m off its lanes that a road counts for lying square to the heading
    constexpr double against = 1;      // likewise, for having no traffic in that direction
    constexpr double off_middle = 0.1; // for each m from a lane's middle
    const Piece& piece = roads.piece(place.piece);
    if (!piece.is_in_junction(place.road))
        return place;
    const Vec2 point = piece.roads()[place.road].point(place.s, place.t).plan();
    const Vec2 ahead = direction(heading - piece.placement.heading());
    std::pair<RoadPosition, double> best{place, HUGE_VAL};
    for (std::size_t index = 0; index < piece.roads().size(); ++index) {
        if (piece.element_of(index) != piece.element_of(place.road))
            continue;
        const Road& road = piece.roads()[index];
        const RoadCoordinates at = road.coordinates(point, road.line->closest(point), {0, road.length()});
        const Vec2 tangent = road.line->at(at.s).tangent;
        const double middle = lane_middle(road, at.s, lane_id_at(road, at.s, at.t));
        const double cost = 10 * at.miss + std::abs(at.t - road.edges(at.s).clamp(at.t)) +
                            askew * std::abs(cross(tangent, ahead)) +
                            off_middle * std::min(2.0, std::abs(at.t - middle)) +
                            (carries_traffic(road, dot(tangent, ahead) >= 0 ? 1 : -1, at.s) ? 0 : against);
        if (cost < best.second)
            best = {{place.piece, index, at.s, at.t}, cost};
    }
    return best.first;
}

void slide(const Road& road, LaneCursor& cursor, double s) {
    const std::size_t last = road.section_index(s);
    for (std::size_t index = road.section_index(cursor.s); index != last && cursor.lane != 0;) {
        const bool is_up = index < last;
        const Lane* lane = road.sections[index].find(cursor.lane);
        const Range section = road.section_range(index);
        const double before = lane_middle(road, just_within(section, is_up ? section.high : section.low), cursor.lane);
        index = is_up ? index + 1 : index - 1;
        const Range next = road.section_range(index);
        if (next.size() <= 0 || lane == nullptr)
            continue;
        const double at = just_within(next, is_up ? next.low : next.high);
        const std::vector<int>& links = lane->links.at(is_up ? end_port : begin_port);
        cursor.lane = links.empty() ? lane_in_line(road, at, before, lane->type).first : links.front();
        cursor.slack += cursor.leg.way * (before - lane_middle(road, at, cursor.lane));
    }
    cursor.s = s;
}

LegEntry enter_leg(const RoadGraph& roads, const LaneCursor& cursor, RoadLeg next) {
    constexpr double unlinked = 0.5; // m that a lane counts further off for merely lying in line
    const Road& from = roads.road(cursor.leg);
    const Road& road = roads.road(next);
    LaneCursor entered = cursor;
    entered.leg = next;
    entered.s = road.s_of(next.entry());

    // What it keeps to: its lane's middle, or without a lane its own place.
    const std::optional<LaneSlice> own = cursor.lane == 0 ? std::nullopt : from.lane(cursor.s, cursor.lane);
    const double kept = own ? own->t.middle() : cursor.leg.way * cursor.offset;
    const Vec2 point = road_point(roads.piece(cursor.leg.piece), cursor.leg.road, cursor.s, kept).position.plan();
    const Pose entry = roads.pose_at(next, next.entry());
    const double t = next.way * cross(direction(entry.heading), point - entry.position) / road.plan_share(entered.s);
    if (!own) {
        entered.lane = lane_id_at(road, entered.s, t);
        entered.offset = next.way * (t - lane_middle(road, entered.s, entered.lane));
        return {entered, std::abs(t - road.edges(entered.s).clamp(t))};
    }
    const std::optional<int> linked = linked_lane(roads, cursor, next);
    const auto [in_line, miss] = lane_in_line(road, entered.s, t, own->lane->type);
    entered.lane = linked.value_or(in_line);
    entered.slack += next.way * (t - lane_middle(road, entered.s, entered.lane));
    return {entered, linked ? 0 : miss + unlinked};
}

} // namespace roadloom
