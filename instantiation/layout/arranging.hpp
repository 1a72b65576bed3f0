// One update of all that may change out of view, in two halves. Each takes and returns the nodes, parents first.
#pragma once

#include "instantiation/layout/builder.hpp"

namespace roadloom {

/// Drops what is no longer needed or chosen, lifts the closures that can go, and checks for new collisions.
std::vector<LayoutNode*> review_roads(LayoutGraph& graph, Builder& builder, std::vector<LayoutNode*> order,
                                      const OperandValues& values);

/// Whether lay_roads might have anything to do.
bool has_roads_to_lay(const LayoutGraph& graph, const std::vector<LayoutNode*>& order);

/// Lays pieces at open ports, and draws random stretches again where that keeps a way open.
std::vector<LayoutNode*> lay_roads(LayoutGraph& graph, Builder& builder, std::vector<LayoutNode*> order,
                                   const OperandValues& values);

} // namespace roadloom
