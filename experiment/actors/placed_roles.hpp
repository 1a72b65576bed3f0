// The actors that stand at a place: they come before that is in view, and go when they are out of it.
#pragma once

#include "experiment/actors/story_run.hpp"

namespace roadloom::traffic {

/// Lets them come and go.
void cast_placed_roles(StoryRun& run, const StoryWorld& world);
/// Reports the events that the driver has left behind unplayed, of all roles, and sends those actors on their way.
void watch_roles(StoryRun& run, const StoryWorld& world);
/// Whether a rule's command to the actor of the role with that index can be for this run's.
bool is_meant_by(const ActorCommand& command, const StoryRun& run, std::size_t index, const Frame& frame);
/// For all parts of that actor that no entrance moves.
void obey(const ActorCommand& command, StoryRun& run);

} // namespace roadloom::traffic
