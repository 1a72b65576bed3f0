#include "network/geometry/road.hpp"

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

const LaneSection& Road::section_at(double s) const {
    return *std::prev(std::ranges::upper_bound(sections.begin() + 1, sections.end(), s, {}, &LaneSection::start));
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

double Road::height(double s, double t) const {
    s = on_road(*this, s);
    return elevation.at(s).value + t * cross_slope.at(s).value;
}

Vec3 Road::point(double s, double t) const {
    const LinePoint centre = line->at(s);
    const Vec2 plan = centre.position + t * left_of(centre.tangent);
    return {plan.x, plan.y, height(s, t)};
}

} // namespace roadloom
