#include "network/roads/road.hpp"

#include <algorithm>
#include <iterator>

namespace roadloom {
namespace {

/// The first lane on one side, from the centre outward, that is wanted. s lies on the road.
template <typename Predicate>
std::optional<LaneSlice> find_lane(const Road& road, double s, Side side, Predicate wanted) {
    double inner = road.lane_offset.at(s).value;
    for (const Lane& lane : road.section_at(s).lanes[side]) {
        const double outer = inner + sign_of(side) * std::max(0.0, lane.width.at(s).value);
        const LaneSlice slice{&lane, {std::min(inner, outer), std::max(inner, outer)}};
        if (wanted(slice))
            return slice;
        inner = outer;
    }
    return std::nullopt;
}

double on_road(const Road& road, double s) {
    return std::clamp(s, 0.0, road.length());
}

Rise shape_at(const std::vector<ShapeCut>& shape, double s, double t) {
    const auto next = std::ranges::upper_bound(shape, s, {}, &ShapeCut::s);
    if (next == shape.begin())
        return {};
    const ShapeCut& last = *std::prev(next);
    const ProfileSample from = last.height.at(t);
    if (next == shape.end())
        return {from.value, 0, from.slope};
    const ProfileSample to = next->height.at(t);
    const double run = next->s - last.s;
    const double share = (s - last.s) / run;
    return {std::lerp(from.value, to.value, share), (to.value - from.value) / run,
            std::lerp(from.slope, to.slope, share)};
}

/// What the lanes' heights add, and what level lanes take back from the banking. Beyond the outermost lane its edge
/// holds. A line between two lanes belongs to the inner one.
Rise lanes_lift(const Road& road, double s, double t) {
    const double from_centre = t - road.lane_offset.at(s).value;
    const double sign = from_centre > 0 ? 1 : -1;
    const LaneSection& section = road.section_at(s);
    double remaining = std::abs(from_centre);
    double level_width = 0;
    const Lane* holder = nullptr;
    double holder_width = 0;
    double share = 0;
    for (const Lane& lane : from_centre > 0 ? section.lanes.left : section.lanes.right) {
        const double width = lane.width.at(s).value;
        if (width <= 0)
            continue;
        holder = &lane;
        holder_width = width;
        share = std::min(remaining, width);
        level_width += lane.level ? share : 0;
        remaining -= width;
        if (remaining <= 1e-9)
            break;
    }
    if (!holder)
        return {};
    const double inner = holder->inner_height.at(s).value;
    const double slope = (holder->outer_height.at(s).value - inner) / holder_width;
    Rise rise{inner + share * slope, 0, sign * slope};
    if (level_width > 0) {
        const ProfileSample bank = road.superelevation.at(s);
        rise.value -= sign * level_width * std::sin(bank.value);
        rise.along -= sign * level_width * std::cos(bank.value) * bank.slope;
        rise.across -= holder->level ? std::sin(bank.value) : 0;
    }
    return rise;
}

/// Where t lies from the reference line's point: x ahead and y to the left in plan, and z above the map's zero.
/// The banking rolls the road about its climbing tangent, so on a slope the higher side leans back.
Vec3 across(const Road& road, double s, double t) {
    const ProfileSample elevation = road.elevation.at(s);
    Vec3 offset{0, t, elevation.value + (road.is_plane() ? 0 : road.lift(s, t).value)};
    if (const double bank = road.superelevation.at(s).value; bank != 0) {
        const Vec2 rolled = t * direction(bank);
        const double upright = rolled.y / std::sqrt(1 + elevation.slope * elevation.slope);
        offset = {-upright * elevation.slope, rolled.x, offset.z + upright};
    }
    return offset;
}

} // namespace

LaneSection lane_section(const CrossSection& cross_section) {
    LaneSection section{.centre_marking = cross_section.centre_marking};
    for (const Side side : {Side::left, Side::right}) {
        int id = 0;
        for (const Strip& strip : cross_section.strips[side]) {
            id += side == Side::left ? 1 : -1;
            section.lanes[side].push_back({id, strip.type, Profile(strip.width), strip.marking, strip.barrier});
        }
    }
    return section;
}

const Lane* LaneSection::find(int lane_id) const {
    const std::vector<Lane>& side = lane_id > 0 ? lanes.left : lanes.right;
    const auto found = std::ranges::find(side, lane_id, &Lane::id);
    return found == side.end() ? nullptr : &*found;
}

std::size_t Road::section_index(double s) const {
    const auto second = sections.begin() + 1;
    return static_cast<std::size_t>(std::ranges::upper_bound(second, sections.end(), s, {}, &LaneSection::start) -
                                    second);
}

Range Road::section_range(std::size_t index) const {
    return {sections[index].start, index + 1 < sections.size() ? sections[index + 1].start : length()};
}

Range Road::edges(double s) const {
    s = on_road(*this, s);
    const double centre = lane_offset.at(s).value;
    const LaneSection& section = section_at(s);
    Range t{centre, centre};
    for (const Lane& each : section.lanes.right)
        t.low -= std::max(0.0, each.width.at(s).value);
    for (const Lane& each : section.lanes.left)
        t.high += std::max(0.0, each.width.at(s).value);
    return t;
}

Range Road::envelope(Range s) const {
    Range all{HUGE_VAL, -HUGE_VAL};
    for (std::size_t index = section_index(s.low); index <= section_index(just_within(s, s.high)); ++index) {
        const Range part = section_range(index).within(s);
        Range t = lane_offset.bounds(part);
        for (const Lane& each : sections[index].lanes.right)
            t.low -= std::max(0.0, each.width.bounds(part).high);
        for (const Lane& each : sections[index].lanes.left)
            t.high += std::max(0.0, each.width.bounds(part).high);
        all = all.including(t.low).including(t.high);
    }
    return all;
}

std::optional<LaneSlice> Road::lane(double s, int lane_id) const {
    return find_lane(*this, on_road(*this, s), lane_id > 0 ? Side::left : Side::right,
                     [&](const LaneSlice& slice) { return slice.lane->id == lane_id; });
}

std::optional<LaneSlice> Road::lane_at(double s, double t) const {
    const auto holds_t = [&](const LaneSlice& slice) { return slice.t.size() > 0 && slice.t.contains(t); };
    s = on_road(*this, s);
    const auto slice = find_lane(*this, s, drive_on, holds_t);
    return slice ? slice : find_lane(*this, s, opposite(drive_on), holds_t);
}

double Road::speed_limit_in(const Lane& lane, double s) const {
    const double own = lane.speed_limit.at(s).value;
    return own > 0 ? own : speed_limit;
}

double Road::speed_limit_on(Side side, double s) const {
    double highest = 0;
    for (const Lane& each : section_at(s).lanes[side])
        if (each.type == LaneType::driving)
            highest = std::max(highest, speed_limit_in(each, s));
    return highest > 0 ? highest : speed_limit;
}

std::optional<int> Road::follow(int lane_id, double from, double to) const {
    const std::size_t last = section_index(to);
    for (std::size_t index = section_index(from);; index = index < last ? index + 1 : index - 1) {
        const Lane* here = sections[index].find(lane_id);
        if (here == nullptr)
            return std::nullopt;
        if (index == last)
            return lane_id;
        const std::vector<int>& links = here->links.at(index < last ? end_port : begin_port);
        if (links.empty())
            return std::nullopt;
        lane_id = links.front();
    }
}

double Road::asphalt_edge(double s, Side side) const {
    s = on_road(*this, s);
    double t = lane_offset.at(s).value;
    double edge = t;
    for (const Lane& each : section_at(s).lanes[side]) {
        t += sign_of(side) * std::max(0.0, each.width.at(s).value);
        if (each.type != LaneType::verge && each.type != LaneType::pavement)
            edge = t;
    }
    return edge;
}

CrossSection Road::cross_section_at(double s) const {
    constexpr double least_width = 1e-3; // m
    const auto plain = [](Marking marking) { return std::min(marking, Marking::double_solid); };
    s = on_road(*this, s);
    const LaneSection& section = section_at(s);
    CrossSection strips{.centre_marking = plain(section.centre_marking)};
    for (const Side side : {Side::left, Side::right})
        for (const Lane& each : section.lanes[side])
            if (const double width = each.width.at(s).value; width >= least_width)
                strips.strips[side].push_back({each.type, width, plain(each.marking), each.barrier});
    return strips;
}

bool Road::has_constant_lanes() const {
    const auto is_constant = [](const Profile& profile) {
        const std::vector<Cubic>& all = profile.cubics();
        return all.empty() || (all.size() == 1 && all[0].start <= 0 && all[0].b == 0 && all[0].c == 0 && all[0].d == 0);
    };
    return sections.size() == 1 && is_constant(lane_offset) &&
           std::ranges::all_of(sections[0].lanes.left, is_constant, &Lane::width) &&
           std::ranges::all_of(sections[0].lanes.right, is_constant, &Lane::width);
}

double Road::plan_share(double s) const {
    const double bank = superelevation.at(s).value;
    return bank == 0 ? 1 : std::cos(bank);
}

Rise Road::lift(double s, double t) const {
    const Rise lanes = has_raised_lanes ? lanes_lift(*this, s, t) : Rise{};
    if (shape.empty())
        return lanes;
    const Rise form = shape_at(shape, s, t);
    return {lanes.value + form.value, lanes.along + form.along, lanes.across + form.across};
}

double Road::height(double s, double t) const {
    return across(*this, on_road(*this, s), t).z;
}

Vec3 Road::point(const LinePoint& centre, double s, double t) const {
    const Vec3 offset = across(*this, on_road(*this, s), t);
    return at_height(centre.position + offset.x * centre.tangent + offset.y * left_of(centre.tangent), offset.z);
}

RoadCoordinates Road::coordinates(Vec2 point, const Foot& foot, Range within) const {
    if (superelevation.at(foot.s).value == 0)
        return {foot.s, foot.t, std::sqrt(std::max(0.0, foot.distance * foot.distance - foot.t * foot.t))};
    double s = foot.s;
    for (int round = 0;; ++round) {
        const LinePoint centre = line->at(s);
        const double left = cross(centre.tangent, point - centre.position);
        const double t = left / plan_share(s);
        const double ahead = dot(centre.tangent, point - centre.position) - across(*this, s, t).x;
        const double squeeze = 1 - centre.curvature * left;
        const double next = squeeze > 0.1 ? within.clamp(s + ahead / squeeze) : s;
        if (std::abs(next - s) < 1e-9 || round == 8)
            return {s, t, std::abs(ahead)};
        s = next;
    }
}

EndSlopes slopes_at(const Road& road, std::size_t end) {
    const EndSlopes with_s{road.elevation.at(road.s_of(end)).slope, road.cross_slope(road.s_of(end))};
    return end == end_port ? with_s : with_s.reversed();
}

std::size_t stretch_count(const Road& road) {
    // A last sliver goes with the stretch before it.
    return std::max<std::size_t>(1, static_cast<std::size_t>(std::ceil(road.length() / stretch_length - 1e-3)));
}

Range stretch_range(const Road& road, std::size_t index) {
    const double low = static_cast<double>(index) * stretch_length;
    return {low, index + 1 == stretch_count(road) ? road.length() : low + stretch_length};
}

} // namespace roadloom
