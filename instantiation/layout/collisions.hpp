// Finds where roads would run into each other, and settles which goes on.
#pragma once

#include "instantiation/layout/layout_graph.hpp"

namespace roadloom {

/// Checks the stretches that have come within the horizon against all others there, and forgets those that have left.
/// Returns whether a road was cut.
bool check_stretches(LayoutGraph& graph, LayoutNode& node);

} // namespace roadloom
