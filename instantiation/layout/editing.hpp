// Applies an edit to the layout, so that nothing in view changes.
#pragma once

#include "instantiation/layout/builder.hpp"
#include "instantiation/layout/layout.hpp"

namespace roadloom {

/// Fixes the pieces for which it is too late, and drops the others where the network changes. The caller lays them
/// anew. Throws InputError, and changes nothing, where the road ahead of the driver could not go on.
void apply_edit(LayoutGraph& graph, Builder& builder, const LayoutEdit& edit, std::uint64_t participant,
                std::vector<LayoutEvent>& events);

/// Those on the ways ahead of the driver, nearest first.
std::vector<ComingChoice> coming_choices(const LayoutGraph& graph, std::uint64_t participant);

} // namespace roadloom
