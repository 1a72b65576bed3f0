// Where the lanes of a node lead.
#pragma once

#include "scenario/model/network.hpp"

namespace roadloom {

/// The ports by which a driver who enters an area at `entry` can leave it. Sorted.
std::vector<std::size_t> exits_from(const Area& area, std::size_t entry);

/// Likewise, for any node.
std::vector<std::size_t> exits_of(const Node& node, std::size_t entry);

} // namespace roadloom
