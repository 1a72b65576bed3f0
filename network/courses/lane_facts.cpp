#include "network/courses/lane_facts.hpp"

#include "network/courses/overtaking.hpp"
#include "network/roads/lane_ends.hpp"

#include <algorithm>

namespace roadloom {
namespace {

constexpr double lane_end_notice = 6;    // s at the limit, from the sign to the taper
constexpr double first_post = 2;         // m from a port
constexpr double bus_stop_clear = 15;    // m on either side, where nobody parks
constexpr double bay_margin = 0.1;       // m that a parked car leaves to its strip's lines, in all
constexpr Range parked_length{3.9, 4.8}; // m
constexpr double parked_width = 1.78;    // m
constexpr double parked_height = 1.48;   // m

/// Puts up the signs for the traffic of one side.
class LaneSigner {
public:
    LaneSigner(const Road& road, Side side, std::vector<SignSite>& sites)
        : road_(road), side_(side), with_s_(side == road.drive_on), sites_(sites) {}

    void add(double s, const RoadSign& sign) {
        const Facing facing = with_s_ ? Facing::with_s : Facing::against_s;
        if (road_.length() <= 2 * first_post ||
            std::ranges::count(road_.section_at(s).lanes[side_], LaneType::driving, &Lane::type) == 0)
            return;
        sites_.push_back({std::clamp(s, first_post, road_.length() - first_post), facing, {sign}});
    }

    /// Where traffic comes to a range of s.
    double entry(Range s) const { return with_s_ ? std::max(s.low, 0.0) : std::min(s.high, road_.length()); }

    void add_limits(const Profile& limits, const Country& country) {
        const auto limit_of = [&](const Cubic& step) { return step.a > 0 ? step.a : road_.speed_limit; };
        const std::vector<Cubic>& steps = limits.cubics();
        for (std::size_t i = 1; i < steps.size(); ++i)
            if (limit_of(steps[i]) != limit_of(steps[i - 1]))
                add(steps[i].start, country.limit_sign(limit_of(steps[with_s_ ? i : i - 1])));
    }

    void add_bans(const std::vector<Range>& bans) {
        for (const Range ban : bans) {
            add(entry(ban), {SignKind::no_overtaking});
            add(with_s_ ? ban.high : ban.low, {SignKind::end_of_no_overtaking});
        }
    }

    void add_ending(const LaneEnding& ending) {
        const double notice = lane_end_notice * road_.speed_limit_on(side_, ending.narrows);
        add(ending.narrows + (with_s_ ? -notice : notice),
            {ending.merges_to == Side::left ? SignKind::lane_ends_right : SignKind::lane_ends_left});
    }

private:
    const Road& road_;
    Side side_;
    bool with_s_;
    std::vector<SignSite>& sites_;
};

void add_lane_signs(std::vector<SignSite>& sites, const Road& road, const LanePlan& plan, const Country& country) {
    const double length = road.length();
    Sides<LaneSigner> signers{{road, Side::left, sites}, {road, Side::right, sites}};
    const auto add_at_entry = [&](const ChangeSpan& span, Side side, SignKind kind) {
        if (const ChangeExtent extent = span.on(length); !extent.is_empty())
            signers[side].add(signers[side].entry(extent.full), {kind});
    };
    const Sides<std::vector<Range>> bans = overtaking_bans(road, plan);
    for (const Side side : {Side::left, Side::right}) {
        signers[side].add_limits(plan.limits(side, std::nullopt, length), country);
        signers[side].add_bans(bans[side]);
    }
    for (const LaneEnding& ending : lane_endings(road, {0, length}))
        signers[ending.lane > 0 ? Side::left : Side::right].add_ending(ending);
    for (const PlannedStrip& strip : plan.strips) {
        if (strip.added && strip.type == LaneType::cycling)
            add_at_entry(*strip.added, strip.side, SignKind::cycle_lane);
        if (strip.added && strip.type == LaneType::bus && !strip.is_bus_bay)
            add_at_entry(*strip.added, strip.side, SignKind::bus_lane);
    }
    for (const ParkingRow& row : plan.parking)
        add_at_entry(row.span, row.side, SignKind::parking);
    for (const PlannedBusStop& stop : plan.bus_stops)
        add_at_entry(stop.span, stop.side, SignKind::bus_stop);
}

/// A bus stops in the outermost lane that it may use.
void add_bus_stop(std::vector<BusStop>& stops, const Road& road, const PlannedBusStop& stop) {
    const Range s = stop.span.on(road.length()).full.within({0, road.length()});
    const std::vector<Lane>& lanes = road.section_at(s.middle()).lanes[stop.side];
    const auto lane = std::find_if(lanes.rbegin(), lanes.rend(), [](const Lane& each) {
        return each.type == LaneType::bus || each.type == LaneType::driving;
    });
    if (s.size() > 0 && lane != lanes.rend())
        stops.push_back({lane->id, s});
}

void park_cars(std::vector<Obstacle>& obstacles, const Road& road, const LanePlan& plan, const ParkingRow& row,
               Key key) {
    const bool is_parallel = row.layout == BayLayout::parallel;
    const double heading = !is_parallel ? sign_of(row.side) * pi / 2 : row.side == road.drive_on ? 0 : pi;
    for (const ParkingBay& bay : parking_bays(road, plan, row, {0, road.length()})) {
        const Key own = key.with(static_cast<std::uint64_t>(bay.number));
        if (own.with("taken").unit() >= row.occupancy)
            continue;
        const double across = bay.t.size() - bay_margin;
        const double length = std::min(own.with("length").within(parked_length), is_parallel ? bay.s.size() : across);
        const double play = (bay.s.size() - (is_parallel ? length : parked_width)) / 2;
        obstacles.push_back({.kind = ObstacleKind::vehicle,
                             .s = bay.s.middle() + play * (own.with("place").unit() - 0.5),
                             .t = bay.t.middle(),
                             .heading = heading,
                             .length = length,
                             .width = std::min(parked_width, across),
                             .height = parked_height});
    }
}

/// The t of a side's widest parking strip.
Range parking_strip(const Road& road, Side side, double s) {
    Range widest;
    for (const Lane& lane : road.section_at(s).lanes[side])
        if (lane.type == LaneType::parking && lane.width.at(s).value > widest.size())
            widest = road.lane(s, lane.id)->t;
    return widest;
}

} // namespace

std::vector<ParkingBay> parking_bays(const Road& road, const LanePlan& plan, const ParkingRow& row, Range s) {
    constexpr double most_skew = 0.05; // m by which a bay's strip may move from its start to its end
    const Range all = row.span.on(road.length()).full.within({0, road.length()});
    const auto count = static_cast<std::int64_t>(all.size() / row.pitch() + 1e-9);
    const double first = all.middle() - static_cast<double>(count) * row.pitch() / 2;
    std::vector<ParkingBay> bays;
    for (auto number = static_cast<std::int64_t>(std::max(0.0, s.low - first) / row.pitch()); number < count;
         ++number) {
        const double start = first + static_cast<double>(number) * row.pitch();
        const Range along{start, start + row.pitch()};
        if (along.middle() >= s.high)
            break;
        const Range t = parking_strip(road, row.side, along.low);
        const Range last = parking_strip(road, row.side, just_within(along, along.high));
        const bool is_at_stop = std::ranges::any_of(plan.bus_stops, [&](const PlannedBusStop& stop) {
            return stop.side == row.side &&
                   stop.span.on(road.length()).full.widened(bus_stop_clear).within(along).size() > 0;
        });
        const auto overlaps = [&](Range other) { return other.within(along).size() > 0; };
        if (along.middle() >= s.low && !is_at_stop && std::ranges::none_of(plan.no_parking, overlaps) &&
            t.size() >= row.least_width() - 1e-6 &&
            std::max(std::abs(last.low - t.low), std::abs(last.high - t.high)) <= most_skew)
            bays.push_back({number, along, t});
    }
    return bays;
}

void add_lane_facts(RoadFacts& facts, const Road& road, const LanePlan& plan, const Country& country, Key key) {
    add_lane_signs(facts.signs, road, plan, country);
    for (const PlannedBusStop& stop : plan.bus_stops)
        add_bus_stop(facts.bus_stops, road, stop);
    for (std::size_t row = 0; row < plan.parking.size(); ++row)
        park_cars(facts.obstacles, road, plan, plan.parking[row], key.with(row));
    std::ranges::stable_sort(facts.obstacles, {}, &Obstacle::s);
}

} // namespace roadloom
