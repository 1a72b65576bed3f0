// How the actors drive that come to meet the driver: oncoming and crossing.
#pragma once

#include "traffic_gpu/actors/part.hpp"

namespace roadloom::traffic {

/// Brings Part::meets_in up to date, for as long as its event has not begun.
void expect_driver(Part& part, const DriverOnWay& driver);
/// The m of its own way from which its front would be on time at full speed.
double timely_place(const Part& part);
/// s for which one whose front is there would have to stand; negative where it can keep rolling.
double waiting_time(const Part& part, double along);
/// m/s, for one whose front is there.
double speed_to_meet(const Part& part, double along);
/// Whether a crossing actor can still be at the spot about when the driver is.
bool can_be_in_time(const Part& part, double along, double speed);

Conduct come_to_meet(Part& part, const Handover& handover, const DriverOnWay& driver);

} // namespace roadloom::traffic
