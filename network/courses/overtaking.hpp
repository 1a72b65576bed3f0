// Where a course's traffic may not overtake.
#pragma once

#include "network/courses/lane_plan.hpp"
#include "network/roads/road.hpp"

namespace roadloom {

/// Whether lanes of both directions meet at the centre line.
bool has_oncoming_neighbours(const LaneSection& section);

/// The sorted ranges of s, for the traffic of each side. The road's lines play no part.
Sides<std::vector<Range>> overtaking_bans(const Road& road, const LanePlan& plan);

} // namespace roadloom
