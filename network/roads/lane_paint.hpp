// The paint on a lane's line, as it is drawn and exported.
#pragma once

#include "network/roads/country.hpp"
#include "network/roads/road.hpp"

namespace roadloom {

/// On a lane's outer line in one section: its marking as the country paints it, or else the marks that a map gives.
/// Lane 0 stands for the centre line.
std::vector<RoadMark> painted_marks(const Country& country, const Road& road, std::size_t section, int lane_id);

} // namespace roadloom
