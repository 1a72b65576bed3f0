// A storyboard that plays as a whole, as an OpenSCENARIO file's does: it puts its entities in their places at once, and
// has one clock.
#pragma once

#include "experiment/actors/story_run.hpp"

namespace roadloom::traffic {

/// Lays it out before its piece is in view, starts it when the driver is at the place that it has for them, and clears
/// it away out of view. With `moves_driver`, one on the first piece drives the car too.
StoryOutcome advance_whole_story(StoryRun& run, const StoryWorld& world, bool moves_driver);

/// In place of a step, while it waits for the driver.
void step_run_ups(StoryRun& run, const DriverState& driver, double dt);

/// How such a storyboard of the first piece has the driver's car at the start, by the middle of its box.
std::optional<EntityState> drivers_first_state(Ground& ground, const OperandValues& values);

} // namespace roadloom::traffic
