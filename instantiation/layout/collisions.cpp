#include "instantiation/layout/collisions.hpp"

#include "instantiation/layout/cliffs.hpp"
#include "instantiation/layout/closures.hpp"
#include "instantiation/layout/distances.hpp"
#include "instantiation/layout/ways.hpp"

namespace roadloom {
namespace {

constexpr double hysteresis = 150; // m

/// Returns whether a road was cut.
bool resolve(Site& site, const PlotPart& first, const PlotPart& second, Range rise) {
    if (!first.stands() || !second.stands())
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

bool check_footprint(Site& site, Plot& plot, const Footprint& print) {
    bool has_cut = avoid_cliffs(site, plot, print);
    for (Plot* other : site.grid.near(print.centre, print.radius)) {
        if (other == &plot && plot.piece->map())
            continue;
        for (const Footprint& other_print : other->footprints) {
            if (distance(other_print.centre, print.centre) > other_print.radius + print.radius ||
                !PlotPart{&plot, print.s}.stands() || !PlotPart{other, other_print.s}.stands())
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

} // namespace

bool check_stretches(Site& site, Plot& plot) {
    const Piece& piece = *plot.piece;
    const Vec2 eye = site.viewpoint.eye;
    plot.is_in_horizon = comes_within(piece, piece.extent(), eye, site.horizon);
    if (piece.map())
        return check_map(site, plot);
    const double range =
        site.horizon + (site.revision.has_random_stretches() && plot.way.is_likely() ? redrawing_range : 0);
    std::erase_if(plot.footprints, [&](const Footprint& print) {
        return distance(print.centre, eye) > range + print.radius + hysteresis;
    });
    if (plot.footprints.size() == piece.stretch_count())
        return false;

    std::vector<std::size_t> stretches = stretches_near(piece, eye, range);
    if (piece.area() && distance(piece.centre, eye) <= range + piece.radius)
        stretches = {0};
    if (entry_s(site, plot) > piece.extent().middle())
        std::ranges::reverse(stretches);

    bool has_cut = false;
    for (const std::size_t stretch : stretches) {
        const auto place = std::ranges::lower_bound(plot.footprints, stretch, {}, &Footprint::stretch);
        if ((place != plot.footprints.end() && place->stretch == stretch) ||
            !PlotPart{&plot, piece.stretch(stretch).s}.stands())
            continue;
        has_cut |= check_footprint(site, plot, *plot.footprints.insert(place, footprint_of(piece, stretch)));
    }
    return has_cut;
}

} // namespace roadloom
