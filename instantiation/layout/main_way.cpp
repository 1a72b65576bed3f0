#include "instantiation/layout/main_way.hpp"

#include "base/ranges.hpp"
#include "instantiation/layout/conflicts.hpp"
#include "instantiation/layout/ways.hpp"

namespace roadloom {
namespace {

/// The port by which the driver will leave their piece, if there is one.
std::size_t main_exit(const LayoutGraph& graph) {
    LayoutNode& root = graph.root();
    if (root.piece->course())
        return is_behind(graph, root, root.piece->port_s(end_port)) ? begin_port : end_port;
    std::size_t best = no_port;
    std::tuple<double, bool, double> most;
    for (std::size_t port = 0; port < root.links.size(); ++port) {
        const Way way = way_through(graph, root, port);
        const LayoutNode* next = root.links[port].node;
        const std::tuple merit{way.chance, next == nullptr || next->leads_on, -way.turning};
        if (!way.behind && !root.described(port).alternatives.empty() && (best == no_port || merit > most))
            std::tie(best, most) = std::pair(port, merit);
    }
    return best;
}

MainWayMove stop_at(const LayoutGraph& graph, const LayoutNode& node, double s) {
    const auto miss = [&](const Gap& gap) { return std::abs(gap.closure - s); };
    return {0, true, conflict_at(graph, node, *std::ranges::min_element(node.gaps, {}, miss))};
}

MainWayMove cross_port(LayoutGraph& graph, Builder& builder, std::size_t port) {
    const Link link = graph.root().links[port];
    if (link.node == nullptr)
        return {.has_ended = true, .dead_end = graph.root().piece->port_name(port)};
    const double s = link.node->piece->port_s(link.port);
    if (!link.node->reaches(link.port))
        return stop_at(graph, *link.node, s);
    builder.pass_through(graph, graph.root(), port);
    graph.viewpoint.s = s;
    return {};
}

} // namespace

MainWayMove move_along_main_way(LayoutGraph& graph, Builder& builder, double stride) {
    const LayoutNode& root = graph.root();
    const std::size_t exit = main_exit(graph);
    if (exit == no_port)
        return {.has_ended = true, .dead_end = root.piece->node().name};
    Viewpoint& at = graph.viewpoint;
    const PortPose& port = root.piece->ports[exit];
    if (!root.piece->course()) {
        const double length = distance(at.eye, port.position.plan());
        if (length == 0)
            return cross_port(graph, builder, exit);
        at.eye = length <= stride ? port.position.plan() : at.eye + stride / length * (port.position.plan() - at.eye);
        at.heading = port.heading;
        return {std::min(length, stride)};
    }
    if (at.s == root.piece->port_s(exit))
        return cross_port(graph, builder, exit);
    const double s = nearest_range(root.standing, at.s).clamp(at.s + (exit == end_port ? stride : -stride));
    if (s == at.s)
        return stop_at(graph, root, s);
    const RoadPoint point = road_point(*root.piece, 0, s, 0);
    const double length = std::abs(s - at.s);
    at = {point.position.plan(), exit == end_port ? point.heading : point.heading + pi, root.id(), s};
    return {length};
}

} // namespace roadloom
