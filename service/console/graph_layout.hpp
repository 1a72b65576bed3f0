#pragma once

#include "records/formats/json.hpp"

namespace roadloom {

/// Places boxes with ports on their top and bottom, and the edges between them, in pixels with y downward.
/// Graphviz does it in a process of its own, so that no graph can harm a drive. Throws InputError.
Json graph_layout(const Json& graph);

} // namespace roadloom
