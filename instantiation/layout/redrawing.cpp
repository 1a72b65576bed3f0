#include "instantiation/layout/redrawing.hpp"

#include "instantiation/layout/ways.hpp"

namespace roadloom {
namespace {

/// Tries the pieces on the way to `last`, as far back as moving them would not move `other` alike.
bool redraw_on_way(LayoutGraph& graph, Builder& builder, LayoutNode& last, const LayoutNode* other) {
    for (LayoutNode* node = &last; node != nullptr && !node->fixed; node = node->way.parent) {
        if (has_random_stretch(node->piece->node()) && builder.redraw(graph, *node))
            return true;
        if (other != nullptr && is_on_way_to(*node, *other))
            break;
    }
    return false;
}

} // namespace

bool redraw_for_closure(LayoutGraph& graph, Builder& builder, std::span<LayoutNode* const> order) {
    if (!graph.revision.has_random_stretches())
        return false;
    for (LayoutNode* node : order) {
        if (!node->way.is_likely())
            continue;
        for (const Gap& gap : node->gaps) {
            if (gap.reported || !is_reachable(graph, *node, gap.closure))
                continue;
            LayoutNode* rival = graph.find(gap.rival);
            if (redraw_on_way(graph, builder, *node, rival) ||
                (rival != nullptr && redraw_on_way(graph, builder, *rival, node)))
                return true;
        }
    }
    return false;
}

} // namespace roadloom
