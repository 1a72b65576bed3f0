#include "instantiation/layout/cliffs.hpp"

#include "instantiation/layout/closures.hpp"
#include "instantiation/layout/distances.hpp"
#include "instantiation/layout/ways.hpp"

namespace roadloom {
namespace {

// The land between two roads is level with each, and has all its rise in the middle third, hills on top. So roads that
// meet by chance may differ only by a step and a gentle mean slope.
constexpr double harmless_rise = 40;  // m
constexpr double gentle_slope = 0.15; // beyond that
constexpr double shared_land = 1500;  // m between roads, beyond which the far ground takes up the rise

// A wide landscape that reaches a narrow one takes over abruptly, where the narrow one's reach ends.
constexpr double abrupt_rise = 65;     // m
constexpr double rise_per_reach = 0.2; // of the narrower
constexpr double fading = 100;         // m by which the two reaches must overlap for that

// A mountain pass is steeper, as its author meant it to be. It is one road that is short, or keeps climbing.
constexpr double longest_hairpin = 3000; // m along the road
constexpr double straight_through = 0.5; // rad that it may turn off at junctions
constexpr double steady_climb = 0.03;    // its mean gradient
constexpr double steepest_land = 1.1;    // the mean slope that is too much even there, above a bridge's height

constexpr double hillside = 2.5; // m of road that are left out for each m of height

/// m by which roads that meet by chance may differ in height.
double allowed_rise(const Piece& first, const Piece& second, double apart) {
    const double usual = apart < shared_land ? harmless_rise + gentle_slope * apart : HUGE_VAL;
    if (apart > first.reach + second.reach - fading)
        return usual;
    return std::min(usual, std::max(abrupt_rise, rise_per_reach * std::min(first.reach, second.reach)));
}

/// m along the way from the driver.
double way_to(const Site& site, const PlotPart& part) {
    return part.plot->way.distance + std::abs(part.s.middle() - entry_s(site, *part.plot));
}

/// Whether one way leads from the first, behind the driver, to the second, ahead of them.
bool leads_past_driver(const Way& first, const Way& second) {
    return first.behind && first.parent != nullptr && !first.feeds && first.chance >= Way::likely && second.is_likely();
}

bool is_mountain_pass(const Site& site, const PlotPart& first, const PlotPart& second, double rise) {
    const bool is_to_one_side = is_on_way_to(*first.plot, *second.plot) || is_on_way_to(*second.plot, *first.plot);
    if (!is_to_one_side && !leads_past_driver(first.plot->way, second.plot->way) &&
        !leads_past_driver(second.plot->way, first.plot->way))
        return false;
    const double sign = is_to_one_side ? -1 : 1;
    if (std::abs(first.plot->way.turning + sign * second.plot->way.turning) > straight_through)
        return false;
    const double along = std::abs(way_to(site, first) + sign * way_to(site, second));
    return along < longest_hairpin || std::abs(rise) > steady_climb * along;
}

/// Ends a road where the land between it and the other can be a hillside. Returns whether that could be done unseen.
bool end_short_of(Site& site, const PlotPart& loser, const PlotPart& winner, double rise) {
    for (const double room : {hillside * std::abs(rise), 0.0}) {
        const PlotPart wider{loser.plot, loser.s.widened(room).within(loser.plot->piece->extent())};
        if (!must_stay(site, wider)) {
            cut(site, wider, winner, rise);
            return true;
        }
    }
    return false;
}

/// `rise` is the first's height above the second. Returns whether a road was cut.
bool ease(Site& site, PlotPart first, PlotPart second, double rise) {
    if (!gives_way(site, first, second)) {
        std::swap(first, second);
        rise = -rise;
    }
    const bool may_be_driven = is_reachable(site, *first.plot, first.s.middle()) && !first.plot->way.is_remote();
    if (may_be_driven && (rise > 0 ? bridge_over(site, first, second, rise) : bridge_over(site, second, first, -rise)))
        return false;
    return end_short_of(site, first, second, rise);
}

} // namespace

bool avoid_cliffs(Site& site, Plot& plot, const Footprint& print) {
    site.heights = site.heights.including(print.z);
    const double most_rise = std::max(site.heights.high - print.z, print.z - site.heights.low);
    if (most_rise <= harmless_rise)
        return false;
    const double radius = std::max({std::min((most_rise - harmless_rise) / gentle_slope, shared_land),
                                    std::min(most_rise / steepest_land, site.horizon),
                                    most_rise > abrupt_rise ? plot.piece->reach + site.reach : 0});
    bool has_cut = false;
    for (Plot* other : site.grid.near(print.centre, radius)) {
        if (other == &plot && plot.piece->map())
            continue;
        for (const Footprint& other_print : other->footprints) {
            const double rise = print.z - other_print.z;
            if (std::abs(rise) <= harmless_rise)
                continue;
            const double apart = distance(print.centre, other_print.centre);
            const bool is_sheer = std::abs(rise) > std::max(highest_bridge, steepest_land * apart);
            const bool is_steep = std::abs(rise) > allowed_rise(*plot.piece, *other->piece, apart);
            const PlotPart own{&plot, print.s};
            const PlotPart rival{other, other_print.s};
            if ((is_sheer || is_steep) && own.stands() && rival.stands() &&
                (is_sheer || !is_mountain_pass(site, own, rival, rise)))
                has_cut |= ease(site, own, rival, rise);
        }
    }
    return has_cut;
}

} // namespace roadloom
