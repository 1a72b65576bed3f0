// From a course's plan to the lane sections of one piece.
#pragma once

#include "network/courses/lane_plan.hpp"
#include "network/roads/road.hpp"

namespace roadloom {

/// Replaces the one section of a road that has its line and its heights. A new section starts wherever a lane opens
/// or ends, or a line or a barrier changes. A lane that opens or ends has no width and no link there.
void lay_lanes(Road& road, const LanePlan& plan);

} // namespace roadloom
