// Where entities are put, and how they move on by themselves.
#pragma once

#include "experiment/story/playing.hpp"

namespace roadloom {

bool is_on_lanes(const Playing& playing, const EntityState& state);

/// Makes it present there, with the speed that it has. It follows the road if it faces along it.
void put_at(Playing& playing, EntityIndex entity, const FoundPlace& place);
/// On the surface that is nearest in height, following no road.
void put_on_ground(Playing& playing, EntityIndex entity, Vec3 position, double heading);
/// Sets its state from its cursor.
void show_on_road(Playing& playing, EntityIndex entity);

/// Lets it follow the road that it is on or beside, from its present pose. Returns whether it does.
bool join_road(Playing& playing, EntityIndex entity);
/// The same, only if it faces roughly along that road.
void join_road_if_aligned(Playing& playing, EntityIndex entity);

/// Along its lane, or else along its heading; back for a negative distance. Returns false at a dead end.
bool move_on(Playing& playing, EntityIndex entity, double distance);

/// Makes it absent, and ends its actions.
void remove_entity(Playing& playing, EntityIndex entity);
/// Takes in what the caller and the world have changed since the last call.
void catch_up_with_caller(Playing& playing, EntityIndex entity);
/// Counts the distance and the times that conditions read, after a step's motion.
void count_step(Playing& playing, EntityIndex entity, bool is_at_dead_end);

} // namespace roadloom
