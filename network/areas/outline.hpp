// The outline of an area whose arms meet in its middle.
#pragma once

#include "network/areas/area.hpp"

#include <span>

namespace roadloom {

/// The least whole m from the middle to each port, from these on, at which no port lies beyond the line of another.
std::vector<double> convex_reaches(std::span<const AreaPort> ports, std::vector<double> reaches);

/// The same in m, where all ports lie equally far out.
double least_common_reach(std::span<const AreaPort> ports);

/// Draws the outline around the roads and through the ports, and sets the width and the length that hold it.
void add_outline(Area& area);

} // namespace roadloom
