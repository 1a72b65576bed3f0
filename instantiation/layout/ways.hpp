// The ways from the driver to every piece, and which of two roads has the better claim.
#pragma once

#include "instantiation/layout/layout_graph.hpp"

#include <span>

namespace roadloom {

/// Sets the way of every node that is linked to the driver's, or to a fixed one. Returns them, parents first.
std::vector<LayoutNode*> find_ways(LayoutGraph& graph);

/// The way that leaves a node by one of its ports. Its `entry` is left for the caller.
Way way_through(const LayoutGraph& graph, LayoutNode& node, std::size_t port);

/// The s from which the way runs along a node: the driver's, or its entry's.
double entry_s(const LayoutGraph& graph, const LayoutNode& node);

/// Whether the way comes to that part of a node from lesser s.
inline bool runs_with_s(const LayoutGraph& graph, const LayoutNode& node, Range s) {
    return s.middle() >= entry_s(graph, node);
}

/// Whether the driver would have to turn round to reach that s.
bool is_behind(const LayoutGraph& graph, const LayoutNode& node, double s);

/// Whether the driver can get to that s without turning round or meeting a closure.
bool is_reachable(const LayoutGraph& graph, const LayoutNode& node, double s);

/// Whether the way to `last` leads through `node`, or ends there.
bool is_on_way_to(const LayoutNode& node, const LayoutNode& last);

/// Of two places that cannot both have a road, whether the first should give way: what the driver cannot reach does,
/// else what they are less likely to, else what turns off more, else what lies beyond the later port or further on.
/// So a road never gives way to one that is reached through it.
bool has_weaker_claim(const LayoutGraph& graph, const LayoutNode& first, double first_s, const LayoutNode& second,
                      double second_s);

/// Sets LayoutNode::leads_on, and returns World::closed_exits. `order` comes from find_ways.
std::vector<PiecePort> find_closed_exits(const LayoutGraph& graph, std::span<LayoutNode* const> order);

} // namespace roadloom
