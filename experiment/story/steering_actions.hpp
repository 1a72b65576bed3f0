// The actions that move an entity across its road, or along a trajectory.
#pragma once

#include "experiment/story/speed_actions.hpp"

namespace roadloom {

/// Each fills in the task, and returns whether the action goes on beyond its start.
bool start_task(Playing& playing, EntityIndex entity, const LaneChangeAction& action, SteeringTask& task);
bool start_task(Playing& playing, EntityIndex entity, const LaneOffsetAction& action, SteeringTask& task);
bool start_task(Playing& playing, EntityIndex entity, const SideGapAction& action, SteeringTask& task);
bool start_task(Playing& playing, EntityIndex entity, const AmbientAction& action, SteeringTask& task);
bool start_task(Playing& playing, EntityIndex entity, const TrajectoryAction& action, SteeringTask& task);

/// Moves one who is on no trajectory by `distance` m of its path, which includes what its task takes it sideways.
/// Returns false at a dead end.
bool steer_and_move(Playing& playing, EntityIndex entity, double distance);

/// These two are for one who is on a trajectory: without times, and with them.
bool move_along_path(Playing& playing, EntityIndex entity, double distance);
bool move_in_time(Playing& playing, EntityIndex entity);

/// It stays where it has got to.
void end_steering_task(Playing& playing, EntityIndex entity);
/// Ends its actions, and leaves it to the traffic.
void release_to_traffic(Playing& playing, EntityIndex entity);

} // namespace roadloom
