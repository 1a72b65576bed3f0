// Uses the freedom of `random` stretches to keep the driver's likely ways open.
#pragma once

#include "instantiation/layout/builder.hpp"

#include <span>

namespace roadloom {

/// Finds the nearest closure on a likely way that another draw of a provisional piece might avoid, and unlinks that
/// piece, to be laid anew. Returns whether there was one. `order` comes from find_ways.
bool redraw_for_closure(LayoutGraph& graph, Builder& builder, std::span<LayoutNode* const> order);

} // namespace roadloom
