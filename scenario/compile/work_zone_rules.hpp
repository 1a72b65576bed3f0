// What a work zone does to its road: its limit, its lines and its lights.
#pragma once

#include "network/roads/work_zone.hpp"
#include "scenario/compile/road_objects.hpp"

namespace roadloom {

void set_work_zone_limit(const WorkZone& zone, std::size_t road, ObstacleSite& site);
/// Gives the lines of its direction the country's colour for road works, and makes that beside the cones solid.
void paint_work_zone(const WorkZone& zone, std::size_t road, ObstacleSite& site);
/// On a course, its lanes put up a sign wherever the limit changes.
void put_up_work_zone_signs(const WorkZone& zone, std::size_t road, ObstacleSite& site);

/// The s from one stop line to the other, where both directions take turns beside a closure.
Range between_stop_lines(const Road& road, const LaneClosure& closure);
/// Puts up those lines, with lights that are green for `green` s each.
void add_one_way_lights(const LaneClosure& closure, double green, ObstacleSite& site);

} // namespace roadloom
