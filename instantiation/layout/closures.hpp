// Leaves parts of roads out, or lifts them onto bridges, and takes that back; never where it would be seen.
#pragma once

#include "instantiation/layout/layout_graph.hpp"

namespace roadloom {

/// m from a closure to the road that it gives way to. With less, its barrier stands on that road.
inline constexpr double closure_setback = 8;

/// Closes a new part of a piece just before it would be seen.
void close_before_view(LayoutGraph& graph, LayoutNode& node, Range added);

/// Whether the part must stay: the driver is on it, or would see it go.
bool must_stay(const LayoutGraph& graph, const NodePart& part);

/// Of two parts that cannot both be there, whether the first is the one to go.
bool gives_way(const LayoutGraph& graph, const NodePart& first, const NodePart& second);

/// Ends a road before the part that loses, and leaves out all beyond that is not seen. `rise` is as in Gap.
void cut(LayoutGraph& graph, const NodePart& loser, const NodePart& winner, double rise = 0);

/// Makes a bridge of the upper part, unless it is a map, is too high, or that would be seen. `height` is in m.
bool bridge_over(LayoutGraph& graph, const NodePart& upper, const NodePart& lower, double height);

/// Where a bridge ends at a port close to the road below, the course beyond begins as a bridge too.
void carry_bridges_over_joins(LayoutGraph& graph, const LayoutNode& node);

/// Takes back the gaps and bridges whose cause is gone, as far as that cannot be seen.
void reopen(LayoutGraph& graph, LayoutNode& node);

/// The s of a gap's closure, with the road that leads to it, as far as a change there would show.
Range around_closure(const Gap& gap);

} // namespace roadloom
