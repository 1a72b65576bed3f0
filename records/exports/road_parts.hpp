// Roads made of parts of other roads.
#pragma once

#include "network/roads/road.hpp"

#include <span>

namespace roadloom {

/// A range of a road's s as a road of its own, moved into the world. A scenario's markings become road marks.
Road placed_part(const Road& road, Range s, const Placement& placement);

/// One road from several that lie end to end. Its sections are not yet linked across the seams.
Road joined_roads(std::span<const Road> roads);

} // namespace roadloom
