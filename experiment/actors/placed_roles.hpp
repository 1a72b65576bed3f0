// The actors that stand at a place: they come before that is in view, and go when they are out of it.
#pragma once

#include "experiment/actors/story_run.hpp"

namespace roadloom::traffic {

/// The road or the junction that a role stands on.
RoadElement element_of(const StoryRun& run, const ActorRole& role);

/// Lets them come and go. Returns those that have come.
std::vector<EntityIndex> cast_placed_roles(StoryRun& run, const StoryWorld& world);
/// Reports the events that the driver has left behind unplayed, of all roles, and sends those actors on their way.
void watch_roles(StoryRun& run, const StoryWorld& world);
/// Ends what it does. A vehicle that moves, or stands in the way, goes back to the traffic.
void dismiss(StoryRun& run, std::size_t role);
/// The lanes that their `clears` ask for.
void clear_lanes_for(const StoryRun& run, const StoryWorld& world, LaneGuidance& guidance);

} // namespace roadloom::traffic
