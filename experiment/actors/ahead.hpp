// How the actors drive that travel ahead of the driver: lead, cut_in and broken_down.
#pragma once

#include "experiment/actors/actor_state.hpp"

namespace roadloom::traffic {

/// m/s by which a vehicle that is to break down draws ahead of the driver, so as to stand in time.
inline constexpr double getaway_speed = 12;
/// Of the driver's pace: one that is caught up with is no slower, unless its event would be late.
inline constexpr double slowest_share = 0.5;
/// s before its event at which an actor aims to have its gap.
inline constexpr double settled_before = 20;

/// s that the driver needs to the spot, at their usual pace.
double time_to_spot(const ActorState& state, const DriverOnWay& driver);
/// The m of the way at which a rear has the actor's gap.
double place_of_gap(const ActorState& state, const DriverOnWay& driver);
/// The share of the driver's pace at which a vehicle whose rear is there has its gap `before` s ahead of the event.
/// 0 where it is too late for that.
double closing_share(const ActorState& state, const DriverOnWay& driver, double rear, double before = settled_before);
/// m/s, for one whose rear is there.
double speed_ahead(const ActorState& state, const DriverOnWay& driver, double rear);

/// For the next step of its entrance. `lane` is the one that its vehicle is in.
MotionCommand travel_ahead(ActorState& state, const Handover& handover, const FlatLane& lane,
                           const DriverOnWay& driver);

} // namespace roadloom::traffic
