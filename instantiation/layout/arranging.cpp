#include "instantiation/layout/arranging.hpp"

#include "instantiation/layout/closures.hpp"
#include "instantiation/layout/collisions.hpp"
#include "instantiation/layout/distances.hpp"
#include "instantiation/layout/forgetting.hpp"
#include "instantiation/layout/groups.hpp"
#include "instantiation/layout/redrawing.hpp"
#include "instantiation/layout/ways.hpp"

#include <queue>

namespace roadloom {
namespace {

/// Whether every link on the way from the driver to the node is still there.
bool is_attached(const LayoutNode& last) {
    for (const LayoutNode* node = &last; node->way.parent != nullptr; node = node->way.parent)
        if (node->way.parent->links[node->way.parent_port].node != node)
            return false;
    return true;
}

/// Drops what is no longer needed or linked.
std::vector<LayoutNode*> prune(LayoutGraph& graph, std::vector<LayoutNode*> order) {
    const std::size_t before = graph.nodes.size();
    forget(graph, order);
    return graph.nodes.size() == before ? std::move(order) : find_ways(graph);
}

std::vector<LayoutNode*> settle_conflicts(LayoutGraph& graph, std::vector<LayoutNode*> order) {
    for (LayoutNode* node : order)
        reopen(graph, *node);
    bool has_cut = false;
    for (LayoutNode* node : order)
        has_cut |= check_stretches(graph, *node);
    return has_cut ? prune(graph, find_ways(graph)) : std::move(order);
}

bool is_open(const LayoutNode& node, std::size_t port) {
    return node.links[port].node == nullptr && node.reaches(port) &&
           (node.trails[port] != 0 || !node.described(port).alternatives.empty());
}

bool should_extend(const LayoutGraph& graph, const Way& way) {
    if (completes_group(graph, *way.parent, way.parent_port))
        return true;
    if (!way.behind || way.feeds || graph.starting)
        return is_wanted(graph, way, 0);
    const Vec2 port = way.parent->piece->ports[way.parent_port].position.plan();
    return graph.sight().beyond_range(port) <= graph.reach + rear_margin + map_span(graph, way);
}

template <typename Visit>
void for_ways_to_extend(const LayoutGraph& graph, LayoutNode& node, const Visit& visit) {
    for (std::size_t port = 0; port < node.links.size(); ++port)
        if (is_open(node, port))
            if (const Way way = way_through(graph, node, port); should_extend(graph, way))
                visit(way);
}

/// Lays a member that its group lacks, and that a tie gives the place of. Returns it, or null where there is none.
LayoutNode* lay_tied_member(LayoutGraph& graph, Builder& builder, const OperandValues& values) {
    for (const auto& node : graph.nodes)
        if (node->reached && node->piece->network.get() == &graph.revision.network() &&
            graph.nodes.size() < Builder::most_pieces)
            for (const Tie& tie : node->piece->node().ties)
                if (fellow_member(graph, *node, tie.other.node) == nullptr)
                    return &builder.lay_tied(graph, *node, tie, values);
    return nullptr;
}

/// The rest of a group first, then ahead of the driver first, and nearest first.
std::vector<LayoutNode*> grow(LayoutGraph& graph, Builder& builder, std::vector<LayoutNode*> order,
                              const OperandValues& values) {
    const auto is_later = [](const Way& a, const Way& b) {
        const auto rank = [](const Way& way) {
            return std::tuple(!way.parent->described(way.parent_port).is_inner, way.behind, way.distance,
                              way.parent->id(), way.parent_port);
        };
        return rank(a) > rank(b);
    };
    std::priority_queue<Way, std::vector<Way>, decltype(is_later)> open(is_later);
    const auto add = [&](const Way& way) { open.push(way); };
    for (LayoutNode* node : order)
        for_ways_to_extend(graph, *node, add);
    bool has_cut = false;
    const auto take = [&](LayoutNode* node) {
        if (node != nullptr) {
            has_cut |= check_stretches(graph, *node);
            for_ways_to_extend(graph, *node, add);
        }
        return node != nullptr;
    };
    if (open.empty() && !take(lay_tied_member(graph, builder, values)))
        return order;

    do {
        while (!open.empty()) {
            const Way way = open.top();
            open.pop();
            if (is_open(*way.parent, way.parent_port) && (!has_cut || is_attached(*way.parent)))
                take(builder.extend(graph, way, values));
        }
    } while (take(lay_tied_member(graph, builder, values)));
    return has_cut ? prune(graph, find_ways(graph)) : find_ways(graph);
}

} // namespace

std::vector<LayoutNode*> review_roads(LayoutGraph& graph, Builder& builder, std::vector<LayoutNode*> order,
                                      const OperandValues& values) {
    order = prune(graph, std::move(order));
    bool has_unlinked = false;
    for (LayoutNode* node : order)
        has_unlinked |= builder.reconsider(graph, *node, values);
    return settle_conflicts(graph, has_unlinked ? prune(graph, find_ways(graph)) : std::move(order));
}

bool has_roads_to_lay(const LayoutGraph& graph, const std::vector<LayoutNode*>& order) {
    bool found = false;
    for (LayoutNode* node : order) {
        found |= !node->gaps.empty();
        for_ways_to_extend(graph, *node, [&](const Way& /*way*/) { found = true; });
    }
    return found;
}

std::vector<LayoutNode*> lay_roads(LayoutGraph& graph, Builder& builder, std::vector<LayoutNode*> order,
                                   const OperandValues& values) {
    order = grow(graph, builder, std::move(order), values);
    while (redraw_for_closure(graph, builder, order))
        order = grow(graph, builder, settle_conflicts(graph, prune(graph, find_ways(graph))), values);
    for (const LayoutNode* node : order)
        carry_bridges_over_joins(graph, *node);
    return order;
}

} // namespace roadloom
