#include "instantiation/layout/ways.hpp"

#include "base/ranges.hpp"
#include "scenario/model/exits.hpp"

#include <queue>

namespace roadloom {
namespace {

constexpr double straight_on = 0.3; // rad of turning, up to which an exit counts as that
constexpr double straight_odds = 2; // how much likelier than a turn it is

/// rad. A ramp that leaves parallel to the main road turns off too.
double turning_between(const PortPose& entry, const PortPose& exit) {
    const Vec2 across = exit.position.plan() - entry.position.plan();
    const double sideways = std::abs(cross(direction(entry.heading), across)) / std::max(norm(across), 1.0);
    return std::max(std::abs(wrap_angle(exit.heading - entry.heading - pi)), sideways);
}

/// Only exits that lead somewhere share the chance.
std::vector<double> exit_chances(const Plot& plot, std::size_t entry) {
    const Piece& piece = *plot.piece;
    std::vector<double> odds(piece.ports.size(), entry == no_port ? 1 : 0);
    if (entry != no_port) {
        std::pair<double, std::size_t> straightest{straight_on, no_port};
        for (const std::size_t exit : exits_of(piece.node(), entry)) {
            odds[exit] = 1;
            straightest = std::min(straightest, {turning_between(piece.ports[entry], piece.ports[exit]), exit});
        }
        if (straightest.second != no_port)
            odds[straightest.second] = straight_odds;
    }
    double sum = 0;
    for (std::size_t port = 0; port < odds.size(); ++port)
        sum += port != entry && !plot.described(port).alternatives.empty() ? odds[port] : 0;
    for (double& each : odds)
        each /= std::max({sum, each, 1.0});
    return odds;
}

double exit_chance(Plot& plot, std::size_t entry, std::size_t exit) {
    if (plot.exits.by_port.empty() || plot.exits.entry != entry)
        plot.exits = {entry, exit_chances(plot, entry)};
    return plot.exits.by_port[exit];
}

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
        length = distance(piece.ports[port].position.plan(), entry.position.plan());
        way.turning += turning_between(entry, piece.ports[port]);
    } else {
        length = distance(piece.ports[port].position.plan(), site.viewpoint.eye);
        way.turning += std::abs(wrap_angle(piece.ports[port].heading - site.viewpoint.heading));
        way.behind = way.behind || port == site.came_by;
    }
    if (!piece.course()) {
        const std::size_t entry = is_root(site, plot) ? site.came_by : plot.way.entry;
        if (const double chance = exit_chance(plot, entry, port); chance > 0)
            way.chance *= chance;
        else if (!way.behind)
            way.behind = way.feeds = true;
    }
    way.distance += length;
    way.lead = plot.is_in_horizon ? 0 : way.lead + length;
    return way;
}

bool is_reachable(const Site& site, const Plot& plot, double s) {
    if (is_behind(site, plot, s))
        return false;
    const double from = entry_s(site, plot);
    return !plot.piece->course() || from == s || covers(plot.standing, {std::min(from, s), std::max(from, s)});
}

bool is_on_way_to(const Plot& plot, const Plot& last) {
    const Plot* each = &last;
    while (each != nullptr && each->way.depth > plot.way.depth)
        each = each->way.parent;
    return each == &plot;
}

bool has_weaker_claim(const Site& site, const Plot& first, double first_s, const Plot& second, double second_s) {
    if (const bool reachable = is_reachable(site, first, first_s); reachable != is_reachable(site, second, second_s))
        return !reachable;
    if (&first == &second)
        return std::abs(first_s - entry_s(site, first)) > std::abs(second_s - entry_s(site, first));
    if (std::abs(first.way.chance / second.way.chance - 1) > 1e-6)
        return first.way.chance < second.way.chance;
    if (std::abs(first.way.turning - second.way.turning) > 1e-3)
        return first.way.turning > second.way.turning;
    return comes_later(&first, &second);
}

std::vector<PiecePort> find_closed_exits(const Site& site, std::span<Plot* const> order) {
    std::vector<PiecePort> closed;
    for (auto each = order.rbegin(); each != order.rend(); ++each) {
        Plot& plot = **each;
        if (plot.way.behind)
            continue;
        bool is_open = false;
        bool is_closed = !plot.gaps.empty();
        for (std::size_t port = 0; port < plot.links.size() && !plot.standing.empty(); ++port) {
            const Link& link = plot.links[port];
            const bool is_unconnected = link.plot == nullptr && plot.described(port).alternatives.empty();
            if (port == plot.way.entry || (is_unconnected && !plot.piece->course()) ||
                way_through(site, plot, port).behind)
                continue;
            // A link that closes a loop leads on, and so does a port at which nothing is laid yet.
            const bool ends = link.plot != nullptr && link.plot->way.parent == &plot &&
                              link.plot->way.entry == link.port && !link.plot->leads_on;
            (ends ? is_closed : is_open) = true;
            if (ends && !plot.piece->course())
                closed.push_back({plot.id(), port});
        }
        plot.leads_on = is_open || !is_closed;
    }
    std::ranges::sort(closed);
    return closed;
}

} // namespace roadloom
