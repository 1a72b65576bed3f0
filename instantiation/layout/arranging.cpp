#include "instantiation/layout/arranging.hpp"

#include "instantiation/layout/closures.hpp"
#include "instantiation/layout/collisions.hpp"
#include "instantiation/layout/distances.hpp"
#include "instantiation/layout/forgetting.hpp"
#include "instantiation/layout/redrawing.hpp"
#include "instantiation/layout/ways.hpp"

#include <queue>

namespace roadloom {
namespace {

/// Whether every link on the way from the driver to the plot is still there.
bool is_attached(const Plot& last) {
    for (const Plot* plot = &last; plot->way.parent != nullptr; plot = plot->way.parent)
        if (plot->way.parent->links[plot->way.parent_port].plot != plot)
            return false;
    return true;
}

/// Drops what is no longer needed or linked.
std::vector<Plot*> tidy(Site& site, std::vector<Plot*> order) {
    const std::size_t before = site.plots.size();
    forget(site, order);
    return site.plots.size() == before ? std::move(order) : find_ways(site);
}

std::vector<Plot*> settle_conflicts(Site& site, std::vector<Plot*> order) {
    for (Plot* plot : order)
        reopen(site, *plot);
    bool has_cut = false;
    for (Plot* plot : order)
        has_cut |= check_stretches(site, *plot);
    return has_cut ? tidy(site, find_ways(site)) : std::move(order);
}

bool is_open(const Plot& plot, std::size_t port) {
    return plot.links[port].plot == nullptr && plot.reaches(port) &&
           (plot.trails[port] != 0 || !plot.described(port).alternatives.empty());
}

bool should_extend(const Site& site, const Way& way) {
    if (!way.behind || way.feeds || site.starting)
        return is_wanted(site, way, 0);
    const Vec2 port = way.parent->piece->ports[way.parent_port].position.plan();
    return distance(port, site.viewpoint.eye) <= site.visibility + site.reach + rear_margin + map_span(site, way);
}

template <typename Visit>
void for_ways_to_extend(const Site& site, Plot& plot, const Visit& visit) {
    for (std::size_t port = 0; port < plot.links.size(); ++port)
        if (is_open(plot, port))
            if (const Way way = way_through(site, plot, port); should_extend(site, way))
                visit(way);
}

/// Ahead of the driver first, and nearest first.
std::vector<Plot*> grow(Site& site, Builder& builder, std::vector<Plot*> order, const OperandValues& values) {
    const auto is_later = [](const Way& a, const Way& b) {
        return std::tuple(a.behind, a.distance, a.parent->id(), a.parent_port) >
               std::tuple(b.behind, b.distance, b.parent->id(), b.parent_port);
    };
    std::priority_queue<Way, std::vector<Way>, decltype(is_later)> open(is_later);
    const auto add = [&](const Way& way) { open.push(way); };
    for (Plot* plot : order)
        for_ways_to_extend(site, *plot, add);
    if (open.empty())
        return order;

    bool has_cut = false;
    while (!open.empty()) {
        const Way way = open.top();
        open.pop();
        if (!is_open(*way.parent, way.parent_port) || (has_cut && !is_attached(*way.parent)))
            continue;
        if (Plot* plot = builder.extend(site, way, values)) {
            has_cut |= check_stretches(site, *plot);
            for_ways_to_extend(site, *plot, add);
        }
    }
    return has_cut ? tidy(site, find_ways(site)) : find_ways(site);
}

} // namespace

std::vector<Plot*> review_roads(Site& site, Builder& builder, std::vector<Plot*> order, const OperandValues& values) {
    order = tidy(site, std::move(order));
    bool has_unlinked = false;
    for (Plot* plot : order)
        has_unlinked |= builder.reconsider(site, *plot, values);
    return settle_conflicts(site, has_unlinked ? tidy(site, find_ways(site)) : std::move(order));
}

bool has_roads_to_lay(const Site& site, const std::vector<Plot*>& order) {
    bool found = false;
    for (Plot* plot : order) {
        found |= !plot->gaps.empty();
        for_ways_to_extend(site, *plot, [&](const Way& /*way*/) { found = true; });
    }
    return found;
}

std::vector<Plot*> lay_roads(Site& site, Builder& builder, std::vector<Plot*> order, const OperandValues& values) {
    order = grow(site, builder, std::move(order), values);
    while (redraw_for_closure(site, builder, order))
        order = grow(site, builder, settle_conflicts(site, tidy(site, find_ways(site))), values);
    return order;
}

} // namespace roadloom
