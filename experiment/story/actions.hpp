// Starts and stops the actions of a storyboard's elements, and moves the entities as they ask.
#pragma once

#include "experiment/story/playing.hpp"

namespace roadloom {

/// Each actor does it for itself. An action that is nobody's in particular is done once.
void start_action(Playing& playing, std::size_t element, std::span<const EntityIndex> actors);
/// Whether any of them is still at it.
bool is_under_way(const Playing& playing, std::size_t element, std::span<const EntityIndex> actors);
/// When its element ends, for whatever reason.
void end_action(Playing& playing, std::size_t element, std::span<const EntityIndex> actors);

/// By Playing::dt.
void move_entities(Playing& playing);

} // namespace roadloom
