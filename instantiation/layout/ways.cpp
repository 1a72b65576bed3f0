#include "instantiation/layout/ways.hpp"

#include "network/basics/ranges.hpp"

#include <queue>

namespace roadloom {
namespace {

bool is_root(const Site& site, const Plot& plot) {
    return plot.id() == site.viewpoint.piece;
}

/// Dijkstra's search from one plot, over the plots that are not reached yet.
void spread_from(const Site& site, Plot& start, const Way& its_way, std::vector<Plot*>& order) {
    struct Arrival {
        Way way;
        Plot* plot = nullptr;

        auto rank() const { return std::tuple(way.distance, way.behind, plot->id(), way.entry); }
        bool operator<(const Arrival& other) const { return rank() > other.rank(); }
    };
    std::priority_queue<Arrival> queue;
    queue.push({its_way, &start});
    while (!queue.empty()) {
        const auto [way, plot] = queue.top();
        queue.pop();
        if (plot->reached)
            continue;
        plot->reached = true;
        plot->way = way;
        order.push_back(plot);
        for (std::size_t port = 0; port < plot->links.size(); ++port) {
            const Link& link = plot->links[port];
            if (link.plot == nullptr || link.plot->reached)
                continue;
            Way onward = way_through(site, *plot, port);
            onward.entry = link.port;
            queue.push({onward, link.plot});
        }
    }
}

/// Whether the first lies beyond the second, or beyond a later port of the piece where their ways part.
bool comes_later(const Plot* first, const Plot* second) {
    const Plot* const original = first;
    while (first != second) {
        if (first->way.parent == second->way.parent && first->way.parent != nullptr)
            return first->way.parent_port > second->way.parent_port;
        const Plot*& deeper = first->way.depth >= second->way.depth ? first : second;
        if (deeper->way.parent == nullptr)
            return first->id() > second->id();
        deeper = deeper->way.parent;
    }
    return first != original;
}

} // namespace

std::vector<Plot*> find_ways(Site& site) {
    for (const auto& plot : site.plots)
        plot->reached = false;
    std::vector<Plot*> order;
    order.reserve(site.plots.size());
    spread_from(site, site.root(), {}, order);
    for (const auto& plot : site.plots)
        if (!plot->reached && plot->fixed)
            spread_from(site, *plot, {.behind = true}, order);
    return order;
}

double entry_s(const Site& site, const Plot& plot) {
    if (is_root(site, plot) && plot.piece->course())
        return site.viewpoint.s;
    return plot.way.entry == no_port ? 0 : plot.piece->port_s(plot.way.entry);
}

bool is_behind(const Site& site, const Plot& plot, double s) {
    if (!is_root(site, plot) || !plot.piece->course())
        return plot.way.behind;
    const double road_heading = road_point(*plot.piece, 0, site.viewpoint.s, 0).heading;
    const bool drives_with_s = std::cos(site.viewpoint.heading - road_heading) >= 0;
    return s == site.viewpoint.s ? (s == 0) == drives_with_s : (s > site.viewpoint.s) != drives_with_s;
}

Way way_through(const Site& site, Plot& plot, std::size_t port) {
    const Piece& piece = *plot.piece;
    Way way = plot.way;
    way.parent = &plot;
    way.parent_port = port;
    ++way.depth;

    double length = 0;
    if (piece.course()) {
        const double from = entry_s(site, plot);
        const double to = piece.port_s(port);
        length = std::abs(to - from);
        way.behind = is_behind(site, plot, to) || !covers(plot.standing, {std::min(from, to), std::max(from, to)});
    } else if (plot.way.entry != no_port) {
        const PortPose& entry = piece.ports[plot.way.entry];
        const Vec2 across = piece.ports[port].position.plan() - entry.position.plan();
        length = norm(across);
        // A ramp that leaves parallel to the main road turns off too.
        const double sideways = std::abs(cross(direction(entry.heading), across)) / std::max(length, 1.0);
        way.turning += std::max(std::abs(wrap_angle(piece.ports[port].heading - entry.heading - pi)), sideways);
    } else {
        length = distance(piece.ports[port].position.plan(), site.viewpoint.eye);
        way.turning += std::abs(wrap_angle(piece.ports[port].heading - site.viewpoint.heading));
        way.behind = way.behind || port == site.came_by;
    }
    way.distance += length;
    way.lead = plot.footprints.empty() ? way.lead + length : 0;
    return way;
}

bool has_weaker_claim(const Site& site, const Plot& first, double first_s, const Plot& second, double second_s) {
    if (const bool behind = is_behind(site, first, first_s); behind != is_behind(site, second, second_s))
        return behind;
    if (&first == &second)
        return std::abs(first_s - entry_s(site, first)) > std::abs(second_s - entry_s(site, first));
    if (first.fixed != second.fixed)
        return second.fixed;
    if (std::abs(first.way.turning - second.way.turning) > 1e-3)
        return first.way.turning > second.way.turning;
    return comes_later(&first, &second);
}

} // namespace roadloom
