#pragma once

#include "instantiation/layout/layout_graph.hpp"

#include <span>

namespace roadloom {

/// Whether the reach of a piece, of its closures or of its stand-ins comes within `margin` m of the view.
bool is_near(const LayoutGraph& graph, const LayoutNode& node, double margin);

/// How far a map or a group that may follow at the way's port could reach back towards the driver, m.
double map_span(const LayoutGraph& graph, const Way& way);

/// Whether the way should run on from a port: near the view always, within the horizon unless it is remote, and
/// beyond it along courses that offer no choice. `slack` m more are allowed for a piece that is there already.
bool is_wanted(const LayoutGraph& graph, const Way& way, double slack);

/// Drops fixed pieces that are out of reach and lead to none in reach, and provisional ones that are no longer wanted.
/// `order` comes from find_ways.
void forget(LayoutGraph& graph, std::span<LayoutNode* const> order);

} // namespace roadloom
