#include "instantiation/layout/closures.hpp"

#include "instantiation/layout/distances.hpp"
#include "instantiation/layout/ways.hpp"
#include "network/basics/ranges.hpp"

namespace roadloom {
namespace {

constexpr double setback = 8;       // m from a closure to the road that it gives way to
constexpr double overshoot = 2;     // m past a collision, as footprints are a little narrower than their roads
constexpr double shortest_stub = 4; // m of road that are worth leaving
// Between roads that are more than a bridge's height apart: the mean slope that is too much, which a mountain pass
// stays under, and the m of road that are then left out for each m of height.
constexpr double steepest_land = 1.1;
constexpr double hillside = 2.5;
constexpr double hysteresis = 150; // m

/// A part of a piece.
struct Part {
    Plot* plot = nullptr;
    Range s;
};

/// The first s, going from `from` towards `to`, where a change would be seen.
std::optional<double> first_seen(const Site& site, const Piece& piece, double from, double to) {
    if (!site.is_seen(piece, {std::min(from, to), std::max(from, to)}))
        return std::nullopt;
    if (!piece.course() || std::abs(to - from) < 1)
        return from;
    const double middle = (from + to) / 2;
    const std::optional<double> nearer = first_seen(site, piece, from, middle);
    return nearer ? nearer : first_seen(site, piece, middle, to);
}

void add_gap(Site& site, Plot& plot, Gap gap) {
    const Range extent = plot.piece->extent();
    const bool closes_low = gap.closure == gap.s.low;
    gap.s = gap.s.within(extent);
    if (!plot.piece->course())
        gap.s = extent;
    if (gap.s.low < shortest_stub && !site.is_seen(*plot.piece, {0, gap.s.low}) && &plot != &site.root())
        gap.s.low = 0;
    if (gap.s.high > extent.high - shortest_stub && !site.is_seen(*plot.piece, {gap.s.high, extent.high}) &&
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

bool runs_with_s(const Site& site, const Plot& plot, Range s) {
    return s.middle() >= entry_s(site, plot);
}

bool is_drivers(const Site& site, const Part& part) {
    return part.plot == &site.root() &&
           (!part.plot->piece->course() || part.s.widened(setback + 2).contains(site.viewpoint.s));
}

/// Whether the part must stay: it is seen, or the driver is on it.
bool is_untouchable(const Site& site, const Part& part) {
    const Piece& piece = *part.plot->piece;
    const Range cut = part.s.widened(setback + 2);
    if (part.plot != &site.root())
        return site.is_seen(piece, cut);
    return is_drivers(site, part) || site.touches(piece, cut);
}

bool gives_way(const Site& site, const Part& first, const Part& second) {
    if (const bool stays = is_drivers(site, first); stays != is_drivers(site, second))
        return !stays;
    if (const bool stays = is_untouchable(site, first); stays != is_untouchable(site, second))
        return !stays;
    return has_weaker_claim(site, *first.plot, first.s.middle(), *second.plot, second.s.middle());
}

/// Ends a road before a collision, and leaves out all beyond that is not seen.
void cut(Site& site, const Part& loser, const Part& winner, double rise = 0) {
    Plot& plot = *loser.plot;
    const Piece& piece = *plot.piece;
    Gap gap{.rival = winner.plot->id(), .own_contact = loser.s, .rival_contact = winner.s, .rise = rise};
    const double keep = &plot == &site.root() ? 1 : -setback; // m of road to leave beyond the driver or the entry
    if (runs_with_s(site, plot, loser.s)) {
        gap.closure = std::max(loser.s.low - setback, entry_s(site, plot) + keep);
        const double end = piece.extent().high;
        gap.s = {gap.closure, first_seen(site, piece, std::min(loser.s.high + overshoot, end), end).value_or(end)};
    } else {
        gap.closure = std::min(loser.s.high + setback, entry_s(site, plot) - keep);
        gap.s = {first_seen(site, piece, std::max(loser.s.low - overshoot, 0.0), 0).value_or(0), gap.closure};
    }
    if (gap.s.within(piece.extent()).size() > 0)
        add_gap(site, plot, gap);
}

/// Makes a bridge of the upper road, unless it is no course or that would be seen.
bool bridge_over(Site& site, const Part& upper, const Part& lower, double height) {
    Plot& plot = *upper.plot;
    if (!plot.piece->course() || height > highest_bridge)
        return false;
    const Range span = upper.s.widened(5 + 1.5 * height).within(plot.piece->extent()); // room for an embankment
    std::vector<Range> added{span};
    for (const Bridge& bridge : plot.bridges) {
        if (bridge.s == span && bridge.below == lower.plot->id())
            return true;
        added = without(added, bridge.s);
    }
    if (std::ranges::any_of(added, [&](Range s) { return site.is_seen(*plot.piece, s); }))
        return false;
    plot.bridges.push_back({span, lower.plot->id(), lower.s});
    site.changed = true;
    return true;
}

bool stands(const Part& part) {
    return std::ranges::any_of(part.plot->standing,
                               [&](Range range) { return range.low < part.s.high && part.s.low < range.high; });
}

/// Returns whether a road was cut.
bool resolve(Site& site, const Part& first, const Part& second, Range rise) {
    if (!stands(first) || !stands(second))
        return false;
    constexpr double enough = headroom - 1e-6;
    if ((rise.low >= enough && bridge_over(site, first, second, rise.high)) ||
        (rise.high <= -enough && bridge_over(site, second, first, -rise.low)))
        return false;
    if (gives_way(site, first, second))
        cut(site, first, second);
    else
        cut(site, second, first);
    return true;
}

/// Ends one of two roads where the land between them can be a hillside. Returns whether that could be done unseen.
bool avoid_cliff(Site& site, Part first, Part second, double rise) {
    const auto claim = [&](const Part& part) {
        return std::pair(site.touches(*part.plot->piece, part.s),
                         -part.plot->way.distance - std::abs(part.s.middle() - entry_s(site, *part.plot)));
    };
    if (claim(first).first || claim(second).first ? claim(second) < claim(first) : !gives_way(site, first, second)) {
        std::swap(first, second);
        rise = -rise;
    }
    for (const double room : {hillside * std::abs(rise), 0.0}) {
        const Part loser{first.plot, first.s.widened(room).within(first.plot->piece->extent())};
        if (!is_drivers(site, loser) && !site.is_seen(*loser.plot->piece, loser.s.widened(setback + 2))) {
            cut(site, loser, second, rise);
            return true;
        }
    }
    return false;
}

/// A loop that climbs comes back far above itself. Returns whether a road was cut.
bool check_heights(Site& site, Plot& plot, const Footprint& print) {
    site.heights = site.heights.including(print.z);
    const double most_rise = std::max(site.heights.high - print.z, print.z - site.heights.low);
    if (most_rise <= highest_bridge)
        return false;
    bool has_cut = false;
    for (Plot* other : site.grid.near(print.centre, std::min(most_rise / steepest_land, site.horizon))) {
        if (other == &plot && plot.piece->map())
            continue;
        for (const Footprint& other_print : other->footprints) {
            const double rise = print.z - other_print.z;
            const Part own{&plot, print.s};
            const Part rival{other, other_print.s};
            if (std::abs(rise) > std::max(highest_bridge, steepest_land * distance(print.centre, other_print.centre)) &&
                stands(own) && stands(rival))
                has_cut |= avoid_cliff(site, own, rival, rise);
        }
    }
    return has_cut;
}

bool check_footprint(Site& site, Plot& plot, const Footprint& print) {
    bool has_cut = check_heights(site, plot, print);
    for (Plot* other : site.grid.near(print.centre, print.radius)) {
        if (other == &plot && plot.piece->map())
            continue;
        for (const Footprint& other_print : other->footprints) {
            if (distance(other_print.centre, print.centre) > other_print.radius + print.radius ||
                !stands({&plot, print.s}) || !stands({other, other_print.s}))
                continue;
            std::vector<Overlap> found = overlaps(*plot.piece, print, *other->piece, other_print);
            if (!runs_with_s(site, plot, print.s))
                std::ranges::reverse(found);
            for (const Overlap& overlap : found)
                has_cut |= resolve(site, {&plot, overlap.first_s}, {other, overlap.second_s}, overlap.rise);
        }
    }
    return has_cut;
}

/// A map can only be left out whole, and that only while none of it is seen. So all of it is checked at once,
/// when the first of it comes within the horizon.
bool check_map(Site& site, Plot& plot) {
    const double beyond = distance(plot.piece->centre, site.viewpoint.eye) - plot.piece->radius - site.horizon;
    if (beyond > hysteresis)
        plot.footprints.clear();
    if (beyond > 0)
        return false;
    bool has_cut = false;
    while (plot.footprints.size() < plot.piece->stretch_count() && !plot.standing.empty()) {
        plot.footprints.push_back(footprint_of(*plot.piece, plot.footprints.size()));
        has_cut |= check_footprint(site, plot, plot.footprints.back());
    }
    return has_cut;
}

bool cause_is_gone(const Site& site, Plot& plot, const Gap& gap) {
    if (site.is_seen(*plot.piece, around_closure(gap), gap.rival == 0 ? hysteresis : 0))
        return false;
    const Part rival{site.find(gap.rival), gap.rival_contact};
    if (rival.plot == nullptr || !stands(rival))
        return true;
    return !site.starting && !gives_way(site, {&plot, gap.own_contact}, rival) && !is_untouchable(site, rival);
}

} // namespace

Range around_closure(const Gap& gap) {
    return Range{gap.closure, gap.closure}.widened(1);
}

void close_before_view(Site& site, Plot& plot, Range added) {
    const bool forward = runs_with_s(site, plot, added);
    const auto seen = first_seen(site, *plot.piece, forward ? added.low : added.high, forward ? added.high : added.low);
    if (!seen)
        return;
    // Far enough back that what is left may still give way to another road.
    const double closure = added.clamp(*seen + 2 * (forward ? -setback : setback));
    add_gap(site, plot, {.s = forward ? Range{closure, added.high} : Range{added.low, closure}, .closure = closure});
}

bool check_stretches(Site& site, Plot& plot) {
    const Piece& piece = *plot.piece;
    if (piece.map())
        return check_map(site, plot);
    const Vec2 eye = site.viewpoint.eye;
    std::erase_if(plot.footprints, [&](const Footprint& print) {
        return distance(print.centre, eye) > site.horizon + print.radius + hysteresis;
    });
    if (plot.footprints.size() == piece.stretch_count())
        return false;

    std::vector<std::size_t> stretches = stretches_near(piece, eye, site.horizon);
    if (piece.area() && distance(piece.centre, eye) <= site.horizon + piece.radius)
        stretches = {0};
    if (entry_s(site, plot) > piece.extent().middle())
        std::ranges::reverse(stretches);

    bool has_cut = false;
    for (const std::size_t stretch : stretches) {
        const auto place = std::ranges::lower_bound(plot.footprints, stretch, {}, &Footprint::stretch);
        if ((place != plot.footprints.end() && place->stretch == stretch) || !stands({&plot, piece.stretch(stretch).s}))
            continue;
        has_cut |= check_footprint(site, plot, *plot.footprints.insert(place, footprint_of(piece, stretch)));
    }
    return has_cut;
}

void reopen(Site& site, Plot& plot) {
    const auto is_needless = [&](const Bridge& bridge) {
        const Part below{site.find(bridge.below), bridge.below_s};
        return (below.plot == nullptr || !stands(below)) && !site.is_seen(*plot.piece, bridge.s);
    };
    if (std::erase_if(plot.bridges, is_needless) > 0)
        site.changed = true;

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
        std::erase_if(plot.footprints, [&](const Footprint& print) { return print.s.within(range).size() > 0; });
    }
    site.changed = true;
}

} // namespace roadloom
