// A storyboard that plays as a whole, as an OpenSCENARIO file's does: it puts its entities in their places at once, and
// has one clock.
#pragma once

#include "experiment/actors/story_run.hpp"

namespace roadloom::traffic {

/// Lays it out before its piece is in view, and starts it when the driver is at the place that it has for them. With
/// `moves_driver`, one on the first piece drives the car too.
StoryOutcome advance_whole_story(StoryRun& run, const StoryWorld& world, bool moves_driver);

} // namespace roadloom::traffic
