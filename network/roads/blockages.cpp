#include "network/roads/blockages.hpp"

#include "network/roads/one_way_working.hpp"

namespace roadloom {
namespace {

constexpr double passing_clearance = 0.15; // m beside the widest vehicle
constexpr double obstacle_margin = 0.5;    // m before and after an obstacle
constexpr double shortest_opening = 40;    // m between two closed parts; nobody could use less
constexpr double no_width = 0.05;          // m

// A hump of this length and height is taken at this speed. Others are taken with the same upward acceleration.
constexpr double usual_hump_length = 3.7;        // m
constexpr double usual_hump_height = 0.08;       // m
constexpr double usual_hump_speed = 25 / 3.6;    // m/s
constexpr Range hump_speeds{10 / 3.6, 50 / 3.6}; // m/s
constexpr double pothole_pace = 0.6;             // times the limit
constexpr Range pothole_speeds{30 / 3.6, 80 / 3.6};

Range s_under(const Obstacle& obstacle) {
    return Range{obstacle.s, obstacle.s}.widened(obstacle.extent_along() + obstacle_margin);
}

/// Whether the widest vehicle, in the middle of a lane, would touch it.
bool is_in_path(const Obstacle& obstacle, Range lane_t) {
    const double half_path = std::min(lane_t.size() / 2, design_vehicle::width / 2 + passing_clearance);
    return std::abs(obstacle.t - lane_t.middle()) < half_path + obstacle.extent_across();
}

double speed_over(const Obstacle& bump, double limit) {
    if (bump.kind == ObstacleKind::pothole)
        return pothole_speeds.clamp(pothole_pace * limit);
    return hump_speeds.clamp(usual_hump_speed * bump.length / usual_hump_length *
                             std::sqrt(usual_hump_height / std::max(bump.height, 1e-3)));
}

/// Those of all roads of its junction, in the s and t of the road with that index.
std::vector<Obstacle> junction_obstacles(const RoadModel& model, std::size_t index) {
    constexpr double same_level = 2.5; // m
    const Road& road = model.roads[index];
    std::vector<Obstacle> found;
    for (std::size_t other = 0; other < model.facts.size(); ++other) {
        if (model.facts[other].junction != model.facts[index].junction)
            continue;
        for (Obstacle obstacle : model.facts[other].obstacles) {
            const Vec3 place = model.roads[other].point(obstacle.s, obstacle.t);
            const double s = road.line->closest(place.plan()).s;
            const LinePoint foot = road.line->at(s);
            obstacle.heading += model.roads[other].line->at(obstacle.s).heading - foot.heading;
            obstacle.s = s + dot(foot.tangent, place.plan() - foot.position);
            obstacle.t = cross(foot.tangent, place.plan() - foot.position);
            if (std::abs(place.z - road.height(s, obstacle.t)) < same_level)
                found.push_back(std::move(obstacle));
        }
    }
    std::ranges::stable_sort(found, {}, &Obstacle::s);
    return found;
}

double s_at_end(const Road& road, std::size_t section, std::size_t end) {
    const Range s = road.section_range(section);
    return end == begin_port ? s.low : just_within(s, s.high);
}

/// Whether a lane gets ever narrower from one end of its section on, until nothing is left of it.
bool tapers_away(const Road& road, std::size_t section, const Lane* lane, std::size_t end) {
    for (double before = narrowest_open_lane;;) {
        const double width = lane->width.at(s_at_end(road, section, end)).value;
        if (width < no_width || width >= before)
            return width < no_width;
        if (lane->links.at(end).empty() || section == (end == begin_port ? 0 : road.sections.size() - 1))
            return false;
        section = end == begin_port ? section - 1 : section + 1;
        lane = road.sections[section].find(lane->links.at(end).front());
        if (lane == nullptr)
            return false;
        before = width;
    }
}

/// From that end of its section to where it is wide enough.
Range narrow_end(const Road& road, std::size_t section, const Lane& lane, std::size_t end) {
    constexpr double stride = 5; // m
    const Range s = road.section_range(section);
    const auto at = [&](double in) { return just_within(s, end == begin_port ? s.low + in : s.high - in); };
    const auto is_narrow = [&](double in) {
        return in < s.size() && lane.width.at(at(in)).value < narrowest_open_lane;
    };
    double in = 0;
    while (is_narrow(in + stride))
        in += stride;
    while (is_narrow(in))
        ++in;
    return (end == begin_port ? Range{s.low, s.low + in} : Range{s.high - in, s.high}).within(s);
}

/// Sorted, and as one where they are less than `gap` m apart.
std::vector<Range> united(std::vector<Range> parts, double gap) {
    std::ranges::sort(parts, {}, &Range::low);
    std::vector<Range> found;
    for (const Range part : parts)
        if (found.empty() || part.low > found.back().high + gap)
            found.push_back(part);
        else
            found.back() = found.back().including(part.high);
    return found;
}

} // namespace

Blockages::Blockages(const Road& road, const RoadModel& model, std::size_t index)
    : road_(road), facts_(model.facts[index]), has_tapers_(!model.is_rigid && road.sections.size() > 1) {
    if (facts_.junction)
        in_junction_ = junction_obstacles(model, index);
}

/// Without those that a formula has left beyond a course's end.
std::span<const Obstacle> Blockages::obstacles_near(Range s) const {
    const Range near = s.widened(largest_obstacle);
    return obstacles_within(obstacles(),
                            {near.low, facts_.junction ? near.high : std::min(near.high, road_.length() + 0.01)});
}

/// The t of the lane that the traffic of one drives in.
Range Blockages::path_at(int lane, double s) const {
    const Range t = road_.lane(s, lane)->t;
    const double swing = swing_round(road_, facts_, lane, s);
    return {t.low + swing, t.high + swing};
}

std::vector<Range> Blockages::closed_in_section(std::size_t section, int lane, Range s) const {
    const Range whole = road_.section_range(section);
    const Lane* own = road_.sections[section].find(lane);
    if (own == nullptr)
        return {};
    const Range near = s.widened(shortest_opening).within(whole);
    std::vector<Range> parts;
    for (const LaneClosure& closure : facts_.closures)
        if (const Range part = closure.with_taper(road_.runs_with_s(closure.lane)).within(near);
            part.size() > 0 && !closure.is_one_way_working)
            if (const auto closed = closed_lane(road_, closure, part.middle()); closed && closed->lane == own)
                parts.push_back(part);
    for (const Obstacle& obstacle : obstacles_near(near))
        if (!obstacle.can_be_driven_over() && s_under(obstacle).within(near).size() > 0 &&
            is_in_path(obstacle, path_at(lane, just_within(whole, obstacle.s))))
            parts.push_back(s_under(obstacle).within(near));
    for (const std::size_t end : {begin_port, end_port})
        if (has_tapers_ && tapers_away(road_, section, own, end))
            parts.push_back(narrow_end(road_, section, *own, end));
    return united(std::move(parts), shortest_opening);
}

std::vector<Range> Blockages::closed_parts(int lane, Range s) const {
    std::vector<Range> parts;
    const std::size_t last = road_.section_index(just_within(s, s.high));
    for (std::size_t section = road_.section_index(s.low); !empty() && section <= last; ++section)
        for (const Range part : closed_in_section(section, lane, s))
            if (const Range inside = part.within(s); inside.size() > 0 || (inside.size() == 0 && s.size() == 0))
                parts.push_back(inside);
    return united(std::move(parts), 0);
}

bool Blockages::is_open(int lane, double s) const {
    const Lane* found = road_.section_at(s).find(lane);
    return found != nullptr && found->type == LaneType::driving && closed_parts(lane, {s, s}).empty();
}

std::vector<Range> Blockages::obstructed_line(int lane, Range s) const {
    std::vector<Range> parts;
    for (const Obstacle& obstacle : obstacles_near(s)) {
        const Range part = s_under(obstacle).within(s);
        const auto slice = part.size() > 0 ? road_.lane(part.middle(), lane) : std::nullopt;
        if (slice && !obstacle.can_be_driven_over() &&
            std::abs(obstacle.t - (lane > 0 ? slice->t.high : slice->t.low)) <
                obstacle.extent_across() + design_vehicle::width / 2)
            parts.push_back(part);
    }
    return united(std::move(parts), 0);
}

std::vector<Bump> Blockages::bumps(int lane, Range s) const {
    constexpr double wheelbase = 3; // m for which a vehicle stays slow
    std::vector<Bump> found;
    for (const Obstacle& obstacle : obstacles_near(s))
        if (const Range slow = s_under(obstacle).widened(wheelbase);
            obstacle.can_be_driven_over() && slow.within(s).size() >= 0)
            if (const double at = just_within(s, obstacle.s); const auto slice = road_.lane(at, lane))
                if (is_in_path(obstacle, path_at(lane, at)))
                    found.push_back({slow, speed_over(obstacle, road_.speed_limit_in(*slice->lane, at))});
    for (const LaneClosure& closure : facts_.closures)
        if (const Range shared = one_way_stretch(road_, closure);
            closure.is_one_way_working && (closure.lane > 0) == (lane > 0) && shared.within(s).size() >= 0)
            found.insert(found.end(), {{{shared.low, shared.low + swing_length}, swing_speed},
                                       {{shared.high - swing_length, shared.high}, swing_speed}});
    return found;
}

void slow_for_bumps(GraphLane& lane, const Blockages& blockages) {
    const auto [from, to] = lane.road_s;
    const std::vector<Bump> bumps = blockages.bumps(lane.id, Range{from, from}.including(to));
    if (bumps.empty())
        return;
    const double step = length_of(lane) / static_cast<double>(std::max<std::size_t>(lane.samples.size(), 2) - 1);
    // A junction's lane may go on beyond its road.
    const double s_step = lane.in_junction ? std::copysign(step, to - from) : step * (to - from) / length_of(lane);
    for (std::size_t i = 0; i < lane.samples.size(); ++i)
        for (const Bump& bump : bumps)
            if (bump.s.widened(step / 2).contains(from + s_step * static_cast<double>(i)))
                lane.samples[i].limit = std::min(lane.samples[i].limit, bump.speed);
}

} // namespace roadloom
