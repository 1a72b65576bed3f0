// How the actors drive that come to meet the driver: oncoming and crossing.
#pragma once

#include "experiment/actors/actor_state.hpp"

namespace roadloom::traffic {

/// s until the driver is `gap` from the spot, plus that. They are taken to slow down for bends and turns, to move off
/// if they stand, and to return to their usual pace.
double forecast_meeting(const ActorState& state, const DriverOnWay& driver);
/// Likewise, s until they stand at the spot.
double forecast_stop(const EventSite& site, const DriverOnWay& driver);
/// Brings ActorState::meets_in up to date, for as long as its event has not begun.
void expect_driver(ActorState& state, const DriverOnWay& driver);
/// The m of its own way from which its front would be on time at full speed.
double timely_place(const ActorState& state);
/// s for which one whose front is there would have to stand; negative where it can keep rolling.
double waiting_time(const ActorState& state, double along);
/// m/s, for one whose front is there.
double speed_to_meet(const ActorState& state, double along);
/// Whether a crossing actor can still be at the spot about when the driver is.
bool can_be_in_time(const ActorState& state, double along, double speed);

MotionCommand come_to_meet(ActorState& state, const Handover& handover, const DriverOnWay& driver);

} // namespace roadloom::traffic
