#include "instantiation/layout/closures.hpp"

#include "base/ranges.hpp"
#include "instantiation/layout/distances.hpp"
#include "instantiation/layout/ways.hpp"

namespace roadloom {
namespace {

constexpr double overshoot = 2;            // m past a collision, as footprints are a little narrower than their roads
constexpr double shortest_stub = 4;        // m of road that are worth leaving
constexpr double shortest_embankment = 40; // m between two bridges
constexpr double reopening_margin = 150;   // m out of view, before a road that would have come into it is tried again

/// The first s, going from `from` towards `to`, in a range of which `shows` holds.
template <typename Shows>
std::optional<double> first_where(const Piece& piece, double from, double to, const Shows& shows) {
    if (!shows(Range{std::min(from, to), std::max(from, to)}))
        return std::nullopt;
    if (!piece.course() || std::abs(to - from) < 1)
        return from;
    const double middle = (from + to) / 2;
    const std::optional<double> nearer = first_where(piece, from, middle, shows);
    return nearer ? nearer : first_where(piece, middle, to, shows);
}

/// How far from `from` towards `to` a road can be taken away unseen.
double removable_up_to(const Site& site, Plot& plot, double from, double to) {
    return first_where(*plot.piece, from, to, [&](Range s) { return site.is_missed({&plot, s}); }).value_or(to);
}

void add_gap(Site& site, Plot& plot, Gap gap) {
    const Range extent = plot.piece->extent();
    const bool closes_low = gap.closure == gap.s.low;
    gap.s = gap.s.within(extent);
    if (!plot.piece->course())
        gap.s = extent;
    if (gap.s.low < shortest_stub && !site.is_missed({&plot, {0, gap.s.low}}) && &plot != &site.root())
        gap.s.low = 0;
    if (gap.s.high > extent.high - shortest_stub && !site.is_missed({&plot, {gap.s.high, extent.high}}) &&
        &plot != &site.root())
        gap.s.high = extent.high;
    gap.closure = closes_low ? gap.s.low : gap.s.high;
    const Vec2 place =
        !plot.piece->course() ? plot.piece->centre : road_point(*plot.piece, 0, gap.closure, 0).position.plan();
    gap.behind = is_behind(site, plot, gap.closure) && distance(place, site.viewpoint.eye) > site.visibility;
    plot.gaps.push_back(gap);
    plot.apply_gaps();

    // The link by which it is reached stays, and holds the choice that led here.
    for (std::size_t port = 0; port < plot.links.size(); ++port)
        if (!plot.reaches(port) && port != plot.way.entry)
            site.unlink(plot, port);
    site.changed = true;
}

bool is_drivers(const Site& site, const PlotPart& part) {
    return part.plot == &site.root() &&
           (!part.plot->piece->course() || part.s.widened(closure_setback + overshoot).contains(site.viewpoint.s));
}

/// Where a driver comes to a part.
double near_end(const Site& site, const PlotPart& part) {
    return part.s.clamp(entry_s(site, *part.plot));
}

/// 0 for a part that can go, and more the worse it would be.
int hold_on(const Site& site, const PlotPart& part) {
    if (is_drivers(site, part))
        return 3;
    if (site.is_missed({part.plot, part.s.widened(overshoot)}))
        return 2;
    return site.is_missed({part.plot, part.s.widened(closure_setback + overshoot)}) ? 1 : 0;
}

bool cause_is_gone(const Site& site, Plot& plot, const Gap& gap) {
    if (site.is_seen(*plot.piece, around_closure(gap), gap.rival == 0 ? reopening_margin : 0))
        return false;
    const PlotPart rival{site.find(gap.rival), gap.rival_contact};
    if (rival.plot == nullptr || !rival.stands())
        return true;
    return !site.starting && !has_weaker_claim(site, plot, gap.closure, *rival.plot, near_end(site, rival)) &&
           !must_stay(site, rival);
}

/// What has changed is checked for collisions again.
void forget_footprints(Plot& plot, Range s) {
    std::erase_if(plot.footprints, [&](const Footprint& print) { return print.s.within(s).size() > 0; });
}

void remove_needless_bridges(Site& site, Plot& plot) {
    const auto is_needless = [&](const Bridge& bridge) {
        const PlotPart below{site.find(bridge.below), bridge.below_s};
        if ((below.plot != nullptr && below.stands()) || site.is_seen(*plot.piece, bridge.s))
            return false;
        forget_footprints(plot, bridge.s);
        return true;
    };
    if (std::erase_if(plot.bridges, is_needless) > 0)
        site.changed = true;
}

} // namespace

Range around_closure(const Gap& gap) {
    return Range{gap.closure, gap.closure}.widened(1);
}

void close_before_view(Site& site, Plot& plot, Range added) {
    const bool forward = runs_with_s(site, plot, added);
    const auto seen = first_where(*plot.piece, forward ? added.low : added.high, forward ? added.high : added.low,
                                  [&](Range s) { return site.is_seen(*plot.piece, s); });
    if (!seen)
        return;
    // Far enough back that what is left may still give way to another road.
    const double closure = added.clamp(*seen + 2 * (forward ? -closure_setback : closure_setback));
    add_gap(site, plot, {.s = forward ? Range{closure, added.high} : Range{added.low, closure}, .closure = closure});
}

bool must_stay(const Site& site, const PlotPart& part) {
    return hold_on(site, part) > 0;
}

bool gives_way(const Site& site, const PlotPart& first, const PlotPart& second) {
    if (const int own = hold_on(site, first), other = hold_on(site, second); own != other)
        return own < other;
    return has_weaker_claim(site, *first.plot, near_end(site, first), *second.plot, near_end(site, second));
}

void cut(Site& site, const PlotPart& loser, const PlotPart& winner, double rise) {
    Plot& plot = *loser.plot;
    const Range extent = plot.piece->extent();
    Gap gap{.rival = winner.plot->id(), .own_contact = loser.s, .rival_contact = winner.s, .rise = rise};
    // m of road to leave beyond the driver or the entry
    const double keep = &plot == &site.root() ? 1 : -closure_setback;
    if (runs_with_s(site, plot, loser.s)) {
        gap.closure = std::max(removable_up_to(site, plot, loser.s.low, loser.s.low - closure_setback),
                               entry_s(site, plot) + keep);
        gap.s = {gap.closure, removable_up_to(site, plot, extent.clamp(loser.s.high + overshoot), extent.high)};
    } else {
        gap.closure = std::min(removable_up_to(site, plot, loser.s.high, loser.s.high + closure_setback),
                               entry_s(site, plot) - keep);
        gap.s = {removable_up_to(site, plot, extent.clamp(loser.s.low - overshoot), 0), gap.closure};
    }
    if (gap.s.within(extent).size() > 0)
        add_gap(site, plot, gap);
}

bool bridge_over(Site& site, const PlotPart& upper, const PlotPart& lower, double height) {
    Plot& plot = *upper.plot;
    if (!plot.piece->course() || height > highest_bridge)
        return false;
    Range span = upper.s.widened(5 + 1.5 * height).within(plot.piece->extent()); // room for an embankment
    std::vector<Range> added{span};
    for (const Bridge& bridge : plot.bridges) {
        if (bridge.s.within(span) == span && bridge.below == lower.plot->id())
            return true;
        added = without(added, bridge.s);
    }
    if (std::ranges::any_of(added, [&](Range s) { return site.is_seen(*plot.piece, s); }))
        return false;
    // A scrap of embankment between two bridges would stand like a pillar.
    for (const Bridge& bridge : plot.bridges)
        for (const Range between : {Range{bridge.s.high, span.low}, Range{span.high, bridge.s.low}})
            if (between.size() > 0 && between.size() < shortest_embankment && !site.is_seen(*plot.piece, between))
                span = span.including(between.low).including(between.high);
    plot.bridges.push_back({span, lower.plot->id(), lower.s});
    site.changed = true;
    return true;
}

void reopen(Site& site, Plot& plot) {
    remove_needless_bridges(site, plot);
    const auto lifted = std::ranges::find_if(plot.gaps, [&](const Gap& gap) { return cause_is_gone(site, plot, gap); });
    if (lifted == plot.gaps.end())
        return;
    std::vector<Range> added{lifted->s};
    plot.gaps.erase(lifted);
    for (const Gap& gap : plot.gaps)
        added = without(added, gap.s);
    plot.apply_gaps();
    for (const Range range : added) {
        close_before_view(site, plot, range);
        forget_footprints(plot, range);
    }
    site.changed = true;
}

} // namespace roadloom
