#include "network/roads/work_zone.hpp"

namespace roadloom {
namespace {

constexpr double fastest_work_zone = 130 / 3.6; // m/s that a road without a limit is laid out for
// All in m.
constexpr double cone_inset = 0.55;   // from the lane's line to a cone's middle, which leaves 0.35 m clear
constexpr double barrier_inset = 0.9; // to the barrier's end, within the cones
constexpr double barrier_setback = 2; // behind the taper's end
constexpr double end_sign_after = 20; // the last cone
constexpr double least_sign_gap = 15; // nearer signs share a post
constexpr double painted_median = 1;  // a narrower one does not keep traffic away

constexpr double sign_gap_time = 4; // s from sign to sign at the limit
constexpr int least_taper_beacons = 4;

Obstacle device_at(ObstacleKind kind, double s, double t, bool runs_with_s) {
    Obstacle device = obstacle_of(kind);
    device.s = s;
    device.t = t;
    device.heading = runs_with_s ? 0 : pi;
    return device;
}

/// The t between which the middles of cones may stand. Nothing where a lane is too narrow, as where it runs out.
std::optional<Range> room_for_cones(const std::optional<LaneSlice>& lane) {
    if (!lane || lane->t.size() < (lane->lane->type == LaneType::driving ? 2 : 1) * cone_inset)
        return std::nullopt;
    return lane->t.widened(-std::min(cone_inset, lane->t.size() / 2));
}

void add_taper_beacons(std::vector<Obstacle>& devices, const Road& road, const LaneClosure& closure, double spacing) {
    const bool with_s = road.runs_with_s(closure.lane);
    const int count = std::max(least_taper_beacons, static_cast<int>(std::ceil(closure.taper / spacing)));
    // The first and the last stand wholly within the taper.
    const double length = closure.taper - obstacle_of(ObstacleKind::beacon).length / 2;
    for (int number = 0; number < count && length >= least_taper_beacons; ++number) {
        const double before = length * (count - number) / count;
        const double s = with_s ? closure.s.low - before : closure.s.high + before;
        const std::optional<Range> room = room_for_cones(closed_lane(road, closure, s));
        if (!room)
            continue;
        const Range taken = tapered(road, closure, s, *room);
        const bool is_wedge = closure.merges_to.left == closure.merges_to.right;
        if (is_wedge && taken.size() < cone_inset) {
            devices.push_back(device_at(ObstacleKind::beacon, s, taken.middle(), with_s));
            continue;
        }
        for (const Side side : {Side::left, Side::right})
            if (is_wedge || closure.merges_to[side])
                devices.push_back(
                    device_at(ObstacleKind::beacon, s, side == Side::left ? taken.high : taken.low, with_s));
    }
}

bool carries_traffic(const Road& road, double s, const std::optional<LaneSlice>& lane,
                     const std::vector<LaneClosure>& closures) {
    const auto closes_it = [&](const LaneClosure& closure) {
        const std::optional<LaneSlice> closed = closure.s.contains(s) ? closed_lane(road, closure, s) : std::nullopt;
        return closed && closed->lane == lane->lane;
    };
    const auto is_travelled = [](LaneType type) {
        return type == LaneType::driving || type == LaneType::bus || type == LaneType::cycling;
    };
    return lane && is_travelled(lane->lane->type) && std::ranges::none_of(closures, closes_it);
}

void add_cone_rows(std::vector<Obstacle>& devices, const Road& road, const LaneClosure& closure, double spacing,
                   const std::vector<LaneClosure>& others) {
    const Range row = closure.s.widened(-obstacle_of(ObstacleKind::cone).length / 2);
    const int gaps = std::max(1, static_cast<int>(std::ceil(row.size() / spacing)));
    for (int number = 0; number <= gaps; ++number) {
        const double s = std::lerp(row.low, row.high, static_cast<double>(number) / gaps);
        const std::optional<LaneSlice> lane = closed_lane(road, closure, s);
        const std::optional<Range> room = room_for_cones(lane);
        for (const Side side : {Side::left, Side::right})
            if (room && carries_traffic(road, s, lane_beside(road, s, *lane, side), others))
                devices.push_back(device_at(ObstacleKind::cone, s, side == Side::left ? room->high : room->low,
                                            road.runs_with_s(closure.lane)));
    }
}

/// Across the lane. Nothing where that is too narrow.
std::optional<Obstacle> barrier_of(const Road& road, const LaneClosure& closure) {
    const bool with_s = road.runs_with_s(closure.lane);
    const double setback = std::min(barrier_setback, closure.s.size() / 2);
    const double s = with_s ? closure.s.low + setback : closure.s.high - setback;
    const std::optional<LaneSlice> lane = closed_lane(road, closure, s);
    if (!lane || lane->t.size() < 3 * barrier_inset)
        return std::nullopt;
    Obstacle barrier = device_at(ObstacleKind::barrier, s, lane->t.middle(), with_s);
    barrier.width = std::min(lane->t.size() - 2 * barrier_inset, largest_obstacle);
    return barrier;
}

/// The s of a place that far before the first taper.
double before_zone(const WorkZone& zone, double distance) {
    return zone.runs_with_s ? zone.extent.low - distance : zone.extent.high + distance;
}

/// m from one advance sign to the next. They move up where the road begins too near.
double sign_gap(const Road& road, const WorkZone& zone) {
    const double room = zone.runs_with_s ? zone.extent.low : road.length() - zone.extent.high;
    return std::min(sign_gap_time * std::min(zone.approach_limit, fastest_work_zone), room / 3.2);
}

/// The side, as its driver sees it, to which a closed lane's traffic goes. Nothing where it may take either.
std::optional<Side> merging_side(const Road& road, const LaneClosure& closure, bool runs_with_s) {
    const std::optional<LaneSlice> lane = closed_lane(road, closure, runs_with_s ? closure.s.low : closure.s.high);
    if (!lane || lane->lane->type != LaneType::driving || closure.merges_to.left == closure.merges_to.right)
        return std::nullopt;
    return closure.merges_to.left == runs_with_s ? Side::left : Side::right;
}

RoadSign sign_of_limit(double speed) {
    return {SignKind::speed_limit, limit_text(speed), speed};
}

} // namespace

double merging_taper(double width, double speed_limit) {
    const double mph = std::min(speed_limit, fastest_work_zone) / mile_per_hour;
    return width * (mph <= 40 + 1e-9 ? mph * mph / 60 : mph);
}

double cone_spacing(double speed_limit) {
    return std::clamp(0.36 * speed_limit, 3.0, 12.0); // 1 m for each 10 km/h
}

std::optional<LaneSlice> lane_beside(const Road& road, double s, LaneSlice lane, Side side) {
    constexpr double beyond = 1e-3; // m
    for (;;) {
        const std::optional<LaneSlice> next =
            road.lane_at(s, side == Side::left ? lane.t.high + beyond : lane.t.low - beyond);
        if (!next || !(next->lane->type == LaneType::edge ||
                       (next->lane->type == LaneType::median && next->t.size() < painted_median)))
            return next;
        lane = *next;
    }
}

std::vector<Obstacle> devices_of(const Road& road, const LaneClosure& closure, double spacing,
                                 std::span<const LaneClosure> all) {
    std::vector<LaneClosure> abreast;
    std::ranges::copy_if(all, std::back_inserter(abreast),
                         [&](const LaneClosure& other) { return other.s.within(closure.s).size() >= 0; });
    std::vector<Obstacle> devices;
    add_taper_beacons(devices, road, closure, spacing);
    if (const std::optional<Obstacle> barrier = barrier_of(road, closure))
        devices.push_back(*barrier);
    add_cone_rows(devices, road, closure, spacing, abreast);
    return devices;
}

Range limited_stretch(const Road& road, const WorkZone& zone) {
    const double first = before_zone(zone, sign_gap(road, zone));
    return (zone.runs_with_s ? Range{first, zone.extent.high + end_sign_after}
                             : Range{zone.extent.low - end_sign_after, first})
        .within({0, road.length()});
}

std::vector<SignSite> signs_of(const Road& road, const WorkZone& zone) {
    const Facing facing = zone.runs_with_s ? Facing::with_s : Facing::against_s;
    std::vector<SignSite> sites;
    const auto put_up = [&](double s, const RoadSign& sign) {
        if (sites.empty() || sites.back().s != s)
            sites.push_back({s, facing});
        sites.back().signs.push_back(sign);
    };
    const double gap = sign_gap(road, zone);
    const auto advance = [&](int gaps) { return before_zone(zone, gap < least_sign_gap ? gap : gaps * gap); };
    put_up(advance(3), {SignKind::road_works});
    for (const Side side : {Side::left, Side::right})
        if (!zone.has_lights && std::ranges::any_of(zone.closures, [&](const LaneClosure& closure) {
                return merging_side(road, closure, zone.runs_with_s) == side;
            }))
            put_up(advance(2), {side == Side::left ? SignKind::lane_ends_right : SignKind::lane_ends_left});
    if (zone.has_lights)
        put_up(advance(2), {SignKind::signals_ahead});
    if (zone.speed_limit)
        put_up(advance(1), sign_of_limit(*zone.speed_limit));
    const double end = zone.runs_with_s ? limited_stretch(road, zone).high : limited_stretch(road, zone).low;
    put_up(end, {SignKind::end_of_restrictions});
    if (zone.speed_limit && std::isfinite(zone.approach_limit))
        put_up(end, sign_of_limit(zone.approach_limit));

    for (const SignSite& site : std::vector(sites))
        if (median_t(road, site.s))
            sites.emplace_back(site).is_across = true;
    for (const LaneClosure& closure : zone.closures)
        if (const auto barrier = barrier_of(road, closure))
            if (const std::optional<Side> side = merging_side(road, closure, zone.runs_with_s))
                sites.push_back({barrier->s + (zone.runs_with_s ? 1 : -1) * barrier->length / 3,
                                 facing,
                                 {{*side == Side::left ? SignKind::keep_left : SignKind::keep_right}},
                                 barrier->t});
    return sites;
}

} // namespace roadloom
