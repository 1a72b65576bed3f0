// A stream of vehicles with set gaps. All keep to one timetable, which runs slower or faster to suit the driver until
// the event begins. So the gaps hold, whatever the driver does.
#pragma once

#include "experiment/actors/actor_state.hpp"
#include "experiment/actors/stage_events.hpp"
#include "instantiation/frame.hpp"

namespace roadloom::traffic {

/// Moves the timetables on by `dt` s, and reports which gaps the driver has taken.
void time_streams(std::span<ActorState> states, const DriverOnWay& driver, const Frame& frame, double dt,
                  std::vector<StageEvent>& events);

/// s from the first vehicle's front to that of this one.
double place_in_stream(const ActorState& state, std::size_t member);
/// m/s, for one whose front is there.
double speed_in_stream(const ActorState& state, double along);
MotionCommand drive_in_stream(ActorState& state, const Handover& handover, const DriverOnWay& driver);

/// m after which a driver is to wait who takes no gap under `critical_gap` s. Infinite where they may go.
double wait_for_gap(std::span<const ActorState> states, const DriverOnWay& driver, double critical_gap);

} // namespace roadloom::traffic
