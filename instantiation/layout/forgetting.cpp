#include "instantiation/layout/forgetting.hpp"

#include "instantiation/layout/closures.hpp"
#include "instantiation/layout/distances.hpp"
#include "instantiation/layout/groups.hpp"

namespace roadloom {

bool is_near(const LayoutGraph& graph, const LayoutNode& node, double margin) {
    const Piece& piece = *node.piece;
    return std::ranges::any_of(node.standing, [&](Range s) { return graph.touches(piece, s, margin); }) ||
           std::ranges::any_of(node.gaps,
                               [&](const Gap& gap) { return graph.touches(piece, around_closure(gap), margin); }) ||
           std::ranges::any_of(node.stand_ins,
                               [&](const auto& other) { return graph.touches(*other, other->extent(), margin); });
}

double map_span(const LayoutGraph& graph, const Way& way) {
    double span = 0;
    const std::vector<Node>& nodes = graph.revision.network().nodes;
    for (const Alternative& alternative : way.parent->described(way.parent_port).alternatives) {
        const Node& next = nodes[alternative.to.node];
        if (const Map* map = next.map())
            span = std::max(span, 2 * map->radius);
        if (!next.groups.empty() && !next.ports[alternative.to.port].is_inner)
            span = std::max(span, nodes[next.groups.front()].group()->span);
    }
    return span;
}

bool is_wanted(const LayoutGraph& graph, const Way& way, double slack) {
    const Piece& piece = *way.parent->piece;
    const double away =
        distance(piece.ports[way.parent_port].position.plan(), graph.viewpoint.eye) - slack - map_span(graph, way);
    if (way.is_remote())
        return away <= graph.sight().range() + std::max(graph.reach + rear_margin, side_road_margin);
    if (away <= graph.horizon)
        return true;
    const bool leads_one_way = piece.course() || piece.ports.size() == 2;
    return leads_one_way && !offers_choice(way.parent->described(way.parent_port)) && way.lead < look_ahead + 5 * slack;
}

void forget(LayoutGraph& graph, std::span<LayoutNode* const> order) {
    for (const auto& node : graph.nodes)
        node->kept = false;
    graph.root().kept = true;

    for (auto each = order.rbegin(); each != order.rend(); ++each) {
        LayoutNode& node = **each;
        // A piece that is left out whole matters only as the end of a way.
        const bool is_loose = node.standing.empty() && node.way.parent == nullptr;
        node.kept = node.kept || (node.fixed && !is_loose && is_near(graph, node, forgetting_margin));
        if (node.kept && node.way.parent != nullptr && !(node.way.behind && node.way.distance > look_ahead))
            node.way.parent->kept = true;
    }
    std::set<PieceId> groups = groups_with(graph, &LayoutNode::kept);
    for (LayoutNode* node : order) {
        node->kept = node->kept || groups.contains(node->group);
        if (!node->kept && !node->fixed && node->way.parent != nullptr && node->way.parent->kept)
            node->kept = is_wanted(graph, node->way, forgetting_margin);
        if (node->kept && node->group != 0)
            groups.insert(node->group);
    }
    ROADLOOM_ASSERT(std::ranges::all_of(order, [&](const LayoutNode* node) {
        return node->kept || !node->fixed || node->standing.empty() || !is_near(graph, *node, 0);
    }));
    graph.remove_unkept();
}

} // namespace roadloom
