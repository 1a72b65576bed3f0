#include "instantiation/layout/main_way.hpp"

#include "base/ranges.hpp"
#include "instantiation/layout/conflicts.hpp"
#include "instantiation/layout/ways.hpp"

namespace roadloom {
namespace {

/// The port by which the driver will leave their piece, if there is one.
std::size_t main_exit(const Site& site) {
    Plot& root = site.root();
    if (root.piece->course())
        return is_behind(site, root, root.piece->port_s(end_port)) ? begin_port : end_port;
    std::size_t best = no_port;
    std::tuple<double, bool, double> most;
    for (std::size_t port = 0; port < root.links.size(); ++port) {
        const Way way = way_through(site, root, port);
        const Plot* next = root.links[port].plot;
        const std::tuple merit{way.chance, next == nullptr || next->leads_on, -way.turning};
        if (!way.behind && !root.described(port).alternatives.empty() && (best == no_port || merit > most))
            std::tie(best, most) = std::pair(port, merit);
    }
    return best;
}

MainWayMove stop_at(const Site& site, const Plot& plot, double s) {
    const auto miss = [&](const Gap& gap) { return std::abs(gap.closure - s); };
    return {0, true, conflict_at(site, plot, *std::ranges::min_element(plot.gaps, {}, miss))};
}

MainWayMove cross_port(Site& site, Builder& builder, std::size_t port) {
    const Link link = site.root().links[port];
    if (link.plot == nullptr)
        return {.has_ended = true, .dead_end = site.root().piece->port_name(port)};
    const double s = link.plot->piece->port_s(link.port);
    if (!link.plot->reaches(link.port))
        return stop_at(site, *link.plot, s);
    builder.pass_through(site, site.root(), port);
    site.viewpoint.s = s;
    return {};
}

} // namespace

MainWayMove move_along_main_way(Site& site, Builder& builder, double stride) {
    const Plot& root = site.root();
    const std::size_t exit = main_exit(site);
    if (exit == no_port)
        return {.has_ended = true, .dead_end = root.piece->node().name};
    Viewpoint& at = site.viewpoint;
    const PortPose& port = root.piece->ports[exit];
    if (!root.piece->course()) {
        const double length = distance(at.eye, port.position.plan());
        if (length == 0)
            return cross_port(site, builder, exit);
        at.eye = length <= stride ? port.position.plan() : at.eye + stride / length * (port.position.plan() - at.eye);
        at.heading = port.heading;
        return {std::min(length, stride)};
    }
    if (at.s == root.piece->port_s(exit))
        return cross_port(site, builder, exit);
    const double s = nearest_range(root.standing, at.s).clamp(at.s + (exit == end_port ? stride : -stride));
    if (s == at.s)
        return stop_at(site, root, s);
    const RoadPoint point = road_point(*root.piece, 0, s, 0);
    const double length = std::abs(s - at.s);
    at = {point.position.plan(), exit == end_port ? point.heading : point.heading + pi, root.id(), s};
    return {length};
}

} // namespace roadloom
