// Whether traffic can pass each work zone.
#include "scenario/compile/work_zone_plan.hpp"
#include "scenario/compile/work_zone_rules.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

// All in m.
constexpr double lane_change_room = 30;   // before a taper, in which the next lane must be open
constexpr double longest_one_way = 1000;  // from stop line to stop line
constexpr double one_way_queue_room = 30; // before each of those lines

class WorkZoneChecker {
public:
    WorkZoneChecker(std::span<const ZonePlan> plans, const ObstacleSite& site) : plans_(plans), site_(site) {}

    void check(const ZonePlan& plan) const {
        for (std::size_t number = 0; number < plan.zone.closures.size(); ++number)
            if (!(plan.zone.closures[number].is_one_way_working ? has_room_for_turns(plan, number)
                                                                : leaves_a_way(plan, number)))
                return;
    }

private:
    void error(const Source& source, std::string message) const { site_.state.error(source, std::move(message)); }

    /// The places in a range at which a lane may have become closed or too narrow.
    std::vector<double> changes_within(std::size_t index, Range s) const {
        constexpr double aside = 0.01; // m
        std::vector<double> places;
        const auto add = [&](double place) {
            for (const double near : {place - aside, place + aside})
                if (s.contains(near))
                    places.push_back(near);
        };
        add(s.low);
        add(s.high);
        for (const LaneSection& section : site_.road(index).sections)
            add(section.start);
        for (const ZonePlan& plan : plans_)
            for (const LaneClosure& closure :
                 plan.road == index ? plan.zone.closures : std::span<const LaneClosure>()) {
                add(closure.with_taper(plan.zone.runs_with_s).low);
                add(closure.with_taper(plan.zone.runs_with_s).high);
            }
        std::ranges::sort(places);
        return places;
    }

    bool has_room_for_turns(const ZonePlan& plan, std::size_t number) const {
        const Road& road = site_.road(plan.road);
        const LaneClosure& closure = plan.zone.closures[number];
        const Range lines = between_stop_lines(road, closure);
        const Range needed = lines.widened(one_way_queue_room);
        const auto refuse_end = [&](const Given<double>& s, std::string_view key, double excess, std::string_view why) {
            error(s.source,
                  fmt::format("{}: with its only lane closed, traffic takes turns at lights, and {}; the nearest '{}' "
                              "is {:.0f} m",
                              key, why, key, excess > 0 ? std::floor(s.value - excess) : std::ceil(s.value - excess)));
            return false;
        };
        if (needed.low < 0)
            return refuse_end(plan.given.from, "from", needed.low, "the first has no room on the course");
        if (needed.high > road.length())
            return refuse_end(plan.given.to, "to", needed.high - road.length(), "the second has no room on the course");
        if (lines.size() > longest_one_way)
            return refuse_end(plan.given.to, "to", lines.size() - longest_one_way,
                              fmt::format("these may be {:g} m apart at most", longest_one_way));
        for (const double s : changes_within(plan.road, needed)) {
            const std::optional<LaneSlice> lane = closed_lane(road, closure, s);
            if (!lane || !can_take_turns(site_, plan.road, s, *lane) || has_other_lights(plan, needed)) {
                error(plan.given.lanes[number].source,
                      fmt::format("lane: with {} closed, traffic takes turns at lights. That needs one lane each way "
                                  "and no other such closure from {:.0f} to {:.0f} m.",
                                  plan.given.lanes[number].value, std::floor(needed.low), std::ceil(needed.high)));
                return false;
            }
        }
        return true;
    }

    bool has_other_lights(const ZonePlan& plan, Range s) const {
        return std::ranges::any_of(plans_, [&](const ZonePlan& other) {
            return &other != &plan && other.zone.has_lights && other.zone.extent.within(s).size() > 0;
        });
    }

    bool leaves_a_way(const ZonePlan& plan, std::size_t number) const {
        const Road& road = site_.road(plan.road);
        const LaneClosure& closure = plan.zone.closures[number];
        const Given<int>& id = plan.given.lanes[number];
        const Range whole = closure.with_taper(plan.zone.runs_with_s);
        const Range merge = plan.zone.runs_with_s ? Range{whole.low - lane_change_room, closure.s.low}
                                                  : Range{closure.s.high, whole.high + lane_change_room};
        for (const double s : changes_within(plan.road, whole.including(merge.low).including(merge.high))) {
            const std::optional<LaneSlice> lane = closed_lane(road, closure, s);
            if (!lane || s < 0 || s > road.length())
                continue;
            const LaneClosure* other =
                whole.contains(s) ? closure_of(plans_, site_, plan.road, s, *lane->lane, &closure) : nullptr;
            if (other != nullptr)
                return refuse_overlap(plan, id, whole, *other);
            if (lane->lane->type != LaneType::driving)
                continue;
            bool has_way = false;
            for (const Side side : {Side::left, Side::right}) {
                const std::vector<LaneSlice> beside = driving_lanes_beside(road, s, *lane, side);
                for (std::size_t rank = 0; rank < beside.size(); ++rank)
                    has_way |= is_open(plans_, site_, plan.road, s, beside[rank]) && (rank == 0 || !merge.contains(s));
            }
            if (has_way)
                continue;
            if (!merge.contains(s))
                refuse_last_lane(site_, plan, id, s);
            else
                error(id.source,
                      fmt::format("lane: traffic cannot leave {} at s = {:.0f} m. The lane beside it must be "
                                  "open from {:.0f} to {:.0f} m: along the taper, and {:g} m before it.",
                                  id.value, s, std::floor(merge.low), std::ceil(merge.high), lane_change_room));
            return false;
        }
        return true;
    }

    /// Only the zone that traffic meets second is at fault.
    bool refuse_overlap(const ZonePlan& plan, const Given<int>& id, Range whole, const LaneClosure& other) const {
        const bool with_s = plan.zone.runs_with_s;
        const Range first = other.with_taper(with_s);
        if (with_s ? first.low <= whole.low : first.high >= whole.high)
            error(id.source,
                  fmt::format("lane: {} is closed already from {:.0f} to {:.0f} m; make one closure of both, "
                              "or set '{}' to {:.0f} m",
                              id.value, other.s.low, other.s.high, plan.entry_key(),
                              with_s ? std::ceil(plan.entry() + first.high - whole.low)
                                     : std::floor(plan.entry() + first.low - whole.high)));
        return false;
    }

    std::span<const ZonePlan> plans_;
    const ObstacleSite& site_;
};

} // namespace

void refuse_last_lane(const ObstacleSite& site, const ZonePlan& plan, const Given<int>& lane, double s) {
    site.state.error(lane.source,
                     fmt::format("lane: with {} closed, no lane stays open in its direction at s = {:.0f} m. "
                                 "Traffic can use the oncoming lane only on a course with one lane each way and "
                                 "no median, so leave one open: {}",
                                 lane.value, s, site.driving_lanes(plan.road, s)));
}

void check_work_zones(std::span<const ZonePlan> plans, const ObstacleSite& site) {
    for (const ZonePlan& plan : plans)
        WorkZoneChecker(plans, site).check(plan);
}

} // namespace roadloom
