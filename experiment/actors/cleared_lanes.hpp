// Keeps ambient vehicles out of the lanes that an actor's `clears` names.
#pragma once

#include "experiment/actors/story_run.hpp"

namespace roadloom::traffic {

void clear_lanes_for(const StoryRun& run, const StoryWorld& world, LaneGuidance& guidance);

} // namespace roadloom::traffic
