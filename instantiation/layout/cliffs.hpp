// Keeps a hillside between roads that come near each other at different heights.
#pragma once

#include "instantiation/layout/layout_graph.hpp"

namespace roadloom {

/// Checks a new footprint against the others. One of two roads ends earlier, or the upper becomes a viaduct.
/// Returns whether a road was cut.
bool avoid_cliffs(LayoutGraph& graph, LayoutNode& node, const Footprint& print);

} // namespace roadloom
