#include "scenario/compile/work_zone_rules.hpp"

#include "network/roads/one_way_working.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double stop_line_setback = 5; // m outside the stretch that both directions share

Side side_of_zone(const Road& road, const WorkZone& zone) {
    return zone.runs_with_s ? road.drive_on : opposite(road.drive_on);
}

LaneChange change_over(Range s, Side side) {
    return {.span = {s.low, s.high}, .sides = {side == Side::left, side == Side::right}};
}

/// Of a map's lane, within its section.
Profile lowered_limit(const Road& road, const Lane& lane, Range section, Range s, double limit) {
    std::vector<double> starts{section.low, s.low, s.high};
    for (const Cubic& step : lane.speed_limit.cubics())
        starts.push_back(step.start);
    std::ranges::sort(starts);
    starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
    std::vector<Cubic> steps;
    for (const double start : starts)
        if (start >= section.low && start < section.high)
            steps.push_back({start, start >= s.low && start < s.high ? std::min(limit, road.speed_limit_in(lane, start))
                                                                     : lane.speed_limit.at(start).value});
    return Profile(std::move(steps));
}

void recolour(std::vector<RoadMark>& marks, Range s, MarkColour colour) {
    std::vector<RoadMark> cut;
    for (const RoadMark& mark : marks)
        for (const Range part : {Range{-HUGE_VAL, s.low}, s, Range{s.high, HUGE_VAL}})
            if (const Range common = mark.s.within(part); common.size() > 0)
                cut.push_back({common, mark.type, part == s ? colour : mark.colour, mark.strokes});
    marks = std::move(cut);
}

/// A line belongs to the strip inside it.
void make_lines_solid(const Road& road, const LaneClosure& closure, Course& course) {
    const double s = closure.s.middle();
    const std::optional<LaneSlice> lane = closed_lane(road, closure, s);
    if (!lane || lane->lane->type != LaneType::driving)
        return;
    for (const Side side : {Side::left, Side::right}) {
        const std::optional<LaneSlice> next = lane_beside(road, s, *lane, side);
        if (!next || next->lane->type != LaneType::driving || (next->lane->id > 0) != (closure.lane > 0))
            continue;
        const int inner = std::abs(next->lane->id) < std::abs(lane->lane->id) ? next->lane->id : lane->lane->id;
        if (const std::optional<std::size_t> strip = course.lanes.strip_at(inner, s, course.length))
            course.lanes.changes.push_back(
                {.span = {closure.s.low, closure.s.high}, .strips = {*strip}, .marking = Marking::solid});
    }
}

} // namespace

void set_work_zone_limit(const WorkZone& zone, std::size_t road, ObstacleSite& site) {
    if (!zone.speed_limit)
        return;
    const Range s = limited_stretch(site.road(road), zone);
    const Side side = side_of_zone(site.road(road), zone);
    if (auto* course = std::get_if<Course>(&site.node.shape)) {
        course->lanes.changes.emplace_back(change_over(s, side)).speed_limit = zone.speed_limit;
        return;
    }
    Road& own = site.model.roads[road];
    for (std::size_t index = own.section_index(s.low); index <= own.section_index(s.high); ++index)
        for (Lane& lane : own.sections[index].lanes[side])
            lane.speed_limit = lowered_limit(own, lane, own.section_range(index), s, *zone.speed_limit);
}

void paint_work_zone(const WorkZone& zone, std::size_t road, ObstacleSite& site) {
    const std::optional<MarkColour> colour = site.state.network.country->markings.works;
    const Side side = side_of_zone(site.road(road), zone);
    if (auto* course = std::get_if<Course>(&site.node.shape)) {
        if (colour)
            course->lanes.changes.emplace_back(change_over(zone.extent, side)).colour = colour;
        for (const LaneClosure& closure : zone.closures)
            make_lines_solid(site.road(road), closure, *course);
    } else if (colour) {
        for (LaneSection& section : site.model.roads[road].sections)
            for (Lane& lane : section.lanes[side])
                recolour(lane.marks, zone.extent, *colour);
    }
}

void put_up_work_zone_signs(const WorkZone& zone, std::size_t road, ObstacleSite& site) {
    for (SignSite& post : signs_of(site.road(road), zone)) {
        if (site.node.course() != nullptr && !post.is_across)
            std::erase_if(post.signs, [](const RoadSign& sign) { return sign.kind == SignKind::speed_limit; });
        if (!post.signs.empty())
            site.model.facts[road].signs.push_back(std::move(post));
    }
}

Range between_stop_lines(const Road& road, const LaneClosure& closure) {
    return one_way_stretch(road, closure).widened(stop_line_setback);
}

void add_one_way_lights(const LaneClosure& closure, double green, ObstacleSite& site) {
    const Range lines = between_stop_lines(site.road(0), closure);
    const SignalSequence& usual = site.state.network.country->signals;
    const double clearing = std::ceil(lines.size() / swing_speed);
    const double turn_time = green + usual.amber + clearing + usual.red_amber;
    std::vector<SignalGroup>& groups = site.model.signal_groups;
    const std::size_t plan = unused_plan(groups);
    const std::size_t number = groups.size() / 2 + 1;
    for (const int turn : {0, 1}) {
        site.model.facts.front().stop_lines.push_back(
            {turn == 0 ? lines.low : lines.high, turn == 0 ? Facing::with_s : Facing::against_s, groups.size()});
        const double begin = turn * turn_time;
        groups.push_back(
            {.plan = plan,
             .turn = turn,
             .times = SignalTimes{2 * turn_time, {{begin, begin + green}}, usual.red_amber, usual.amber, clearing},
             .name = fmt::format("works_{}_{}", number, turn == 0 ? "forward" : "back")});
    }
}

} // namespace roadloom
