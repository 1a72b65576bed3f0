#include "network/roads/sign_site.hpp"

#include <algorithm>

namespace roadloom {
namespace {

constexpr double widest_plain_sign = 1.2; // m; it needs no more than the usual clearance
constexpr double post_breadth = 1;        // m of t within which two posts stand in line

bool hide_each_other(const SignSite& a, const SignSite& b) {
    const bool is_in_line = a.t && b.t ? std::abs(*a.t - *b.t) < post_breadth : !a.t && !b.t;
    return a.facing == b.facing && a.is_overhead == b.is_overhead && a.is_across == b.is_across && is_in_line;
}

void add_new_signs(SignSite& site, const std::vector<RoadSign>& signs) {
    for (const RoadSign& sign : signs)
        if (std::ranges::count(site.signs, sign) == 0)
            site.signs.push_back(sign);
}

} // namespace

std::vector<int> driving_lanes(const Road& road, const LaneSection& section, Facing facing) {
    std::vector<int> ids;
    for (const Lane& lane : section.lanes[side_of(road, facing)])
        if (lane.type == LaneType::driving && !lane.is_reversed)
            ids.push_back(lane.id);
    return ids;
}

std::size_t section_under(const Road& road, const Gantry& gantry) {
    constexpr double just_beyond = 1e-6; // m
    return road.section_index(std::max(0.0, gantry.s + (gantry.facing == Facing::with_s ? 0 : -just_beyond)));
}

std::vector<int> lanes_under(const Road& road, const Gantry& gantry) {
    return driving_lanes(road, road.sections[section_under(road, gantry)], gantry.facing);
}

std::optional<double> median_t(const Road& road, double s) {
    Range t{HUGE_VAL, -HUGE_VAL};
    for (const Side side : {Side::left, Side::right})
        for (const Lane& lane : road.section_at(s).lanes[side])
            if (lane.type == LaneType::median)
                t = t.including(road.lane(s, lane.id)->t.low).including(road.lane(s, lane.id)->t.high);
    return t.size() >= post_breadth ? std::optional(t.middle()) : std::nullopt;
}

Side side_of(const Road& road, Facing facing) {
    return facing == Facing::against_s ? opposite(road.drive_on) : road.drive_on;
}

double post_t(const Road& road, const SignSite& site, double width) {
    if (site.t)
        return *site.t;
    const double s = std::min(site.s, road.length());
    if (const std::optional<double> median = site.is_across ? median_t(road, s) : std::nullopt)
        return *median;
    const Side side = site.is_across ? opposite(side_of(road, site.facing)) : side_of(road, site.facing);
    return road.asphalt_edge(s, side) + sign_of(side) * (sign_clearance + std::max(0.0, width - widest_plain_sign) / 2);
}

std::vector<SignSite> gathered_sites(std::vector<SignSite> sites) {
    std::ranges::stable_sort(sites, {}, &SignSite::s);
    std::vector<SignSite> gathered;
    for (SignSite& site : sites)
        for (const Facing wanted = site.facing; const Facing facing : {Facing::with_s, Facing::against_s}) {
            if (wanted != facing && wanted != Facing::both)
                continue;
            site.facing = facing;
            const auto near = std::ranges::upper_bound(gathered, site.s - least_sign_spacing, {}, &SignSite::s);
            const auto shared =
                std::find_if(near, gathered.end(), [&](const SignSite& other) { return hide_each_other(other, site); });
            if (shared == gathered.end())
                gathered.push_back(site);
            else
                add_new_signs(*shared, site.signs);
        }
    return gathered;
}

} // namespace roadloom
