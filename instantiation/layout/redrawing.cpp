#include "instantiation/layout/redrawing.hpp"

#include "instantiation/layout/ways.hpp"

namespace roadloom {
namespace {

/// Tries the pieces on the way to `last`, as far back as moving them would not move `other` alike.
bool redraw_on_way(Site& site, Builder& builder, Plot& last, const Plot* other) {
    for (Plot* plot = &last; plot != nullptr && !plot->fixed; plot = plot->way.parent) {
        if (has_random_stretch(plot->piece->node()) && builder.redraw(site, *plot))
            return true;
        if (other != nullptr && is_on_way_to(*plot, *other))
            break;
    }
    return false;
}

} // namespace

bool redraw_for_closure(Site& site, Builder& builder, std::span<Plot* const> order) {
    if (!site.revision.has_random_stretches())
        return false;
    for (Plot* plot : order) {
        if (!plot->way.is_likely())
            continue;
        for (const Gap& gap : plot->gaps) {
            if (gap.reported || !is_reachable(site, *plot, gap.closure))
                continue;
            Plot* rival = site.find(gap.rival);
            if (redraw_on_way(site, builder, *plot, rival) ||
                (rival != nullptr && redraw_on_way(site, builder, *rival, plot)))
                return true;
        }
    }
    return false;
}

} // namespace roadloom
