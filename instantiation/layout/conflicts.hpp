// A closure, in words for the experimenter.
#pragma once

#include "instantiation/layout/layout.hpp"
#include "instantiation/layout/layout_graph.hpp"

namespace roadloom {

Conflict conflict_at(const LayoutGraph& graph, const LayoutNode& node, const Gap& gap);

} // namespace roadloom
