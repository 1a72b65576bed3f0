#pragma once

#include "instantiation/layout/layout.hpp"
#include "instantiation/layout/layout_graph.hpp"

#include <span>

namespace roadloom {

/// Fixes the pieces whose reach touches the view, with all on the way to them, and adds an event for each choice
/// and closure that has become final. `order` comes from find_ways.
void fix_what_touches(LayoutGraph& graph, std::span<LayoutNode* const> order, std::uint64_t participant,
                      std::vector<LayoutEvent>& events);

/// The pieces as they stand, for a World.
std::vector<LaidPiece> laid_pieces(const LayoutGraph& graph);

} // namespace roadloom
