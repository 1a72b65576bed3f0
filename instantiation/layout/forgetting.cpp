#include "instantiation/layout/forgetting.hpp"

#include "instantiation/layout/closures.hpp"
#include "instantiation/layout/distances.hpp"

namespace roadloom {

bool is_near(const Site& site, const Plot& plot, double margin) {
    const Piece& piece = *plot.piece;
    return std::ranges::any_of(plot.standing, [&](Range s) { return site.touches(piece, s, margin); }) ||
           std::ranges::any_of(plot.gaps,
                               [&](const Gap& gap) { return site.touches(piece, around_closure(gap), margin); }) ||
           std::ranges::any_of(plot.stand_ins,
                               [&](const auto& other) { return site.touches(*other, other->extent(), margin); });
}

double map_span(const Site& site, const Way& way) {
    double span = 0;
    for (const Alternative& alternative : way.parent->described(way.parent_port).alternatives)
        if (const Map* map = site.revision.network().nodes[alternative.to.node].map())
            span = std::max(span, 2 * map->radius);
    return span;
}

bool is_wanted(const Site& site, const Way& way, double slack) {
    const Piece& piece = *way.parent->piece;
    const double away =
        distance(piece.ports[way.parent_port].position.plan(), site.viewpoint.eye) - slack - map_span(site, way);
    if (way.is_remote())
        return away <= site.visibility + std::max(site.reach + rear_margin, side_road_margin);
    if (away <= site.horizon)
        return true;
    const bool leads_one_way = piece.course() || piece.ports.size() == 2;
    return leads_one_way && !offers_choice(way.parent->described(way.parent_port)) && way.lead < look_ahead + 5 * slack;
}

void forget(Site& site, std::span<Plot* const> order) {
    for (const auto& plot : site.plots)
        plot->kept = false;
    site.root().kept = true;

    for (auto each = order.rbegin(); each != order.rend(); ++each) {
        Plot& plot = **each;
        // A piece that is left out whole matters only as the end of a way.
        const bool is_loose = plot.standing.empty() && plot.way.parent == nullptr;
        plot.kept = plot.kept || (plot.fixed && !is_loose && is_near(site, plot, forgetting_margin));
        if (plot.kept && plot.way.parent != nullptr && !(plot.way.behind && plot.way.distance > look_ahead))
            plot.way.parent->kept = true;
    }
    for (Plot* plot : order)
        if (!plot->kept && !plot->fixed && plot->way.parent != nullptr && plot->way.parent->kept)
            plot->kept = is_wanted(site, plot->way, forgetting_margin);
    site.remove_unkept();
}

} // namespace roadloom
