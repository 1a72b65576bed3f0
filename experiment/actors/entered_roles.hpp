// The actors that an entrance brings in: their actions begin where that ends.
#pragma once

#include "experiment/actors/entered_actor.hpp"
#include "experiment/actors/story_run.hpp"

namespace roadloom::traffic {

/// Before the player's step: gives the entities their vehicles and figures, and starts the actions that are due.
void follow_entrances(StoryRun& run, std::span<EnteredActor> vehicles, std::span<const CrossingFigure> figures,
                      const StepReport& report, const StoryWorld& world);
/// After it.
void answer_entrances(StoryRun& run, std::span<EnteredActor> vehicles);

} // namespace roadloom::traffic
