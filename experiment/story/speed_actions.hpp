// The actions that set an entity's speed.
#pragma once

#include "experiment/story/playing.hpp"

namespace roadloom {

/// What a longitudinal action asks for in one step.
struct SpeedWish {
    double acceleration = 0; ///< m/s^2
    /// m/s at which it is done. It then ends with the step that brings the entity there.
    std::optional<double> final_speed;
    bool is_done = false;    ///< whatever the speed
    bool is_binding = false; ///< the entity's own limits of acceleration give way to it
};

/// Each fills in the task, and returns whether the action goes on beyond its start.
bool start_task(Playing& playing, EntityIndex entity, const SpeedAction& action, SpeedTask& task);
bool start_task(Playing& playing, EntityIndex entity, const SpeedProfileAction& action, SpeedTask& task);
bool start_task(Playing& playing, EntityIndex entity, const SineAction& action, SpeedTask& task);
bool start_task(Playing& playing, EntityIndex entity, const GapAction& action, SpeedTask& task);
bool start_task(Playing& playing, EntityIndex entity, const ArriveAction& action, SpeedTask& task);

SpeedWish wish_of(Playing& playing, EntityIndex entity, const GapAction& action, SpeedTask& task);
SpeedWish wish_of(Playing& playing, EntityIndex entity, const ArriveAction& action, SpeedTask& task);

/// m/s
double read_speed(Playing& playing, const SpeedTarget& target);
/// m/s^2: the nearest that keeps to the limits in this step, for one at that speed.
double within_limits(Playing& playing, const MotionLimits& limits, double speed, double acceleration);
/// m/s^2: the nearest to which its acceleration may change in this step.
double within_jerk(Playing& playing, const MotionLimits& limits, EntityIndex entity, double acceleration);
/// At once, and no faster than it can go.
void set_speed(Playing& playing, EntityIndex entity, double speed);

/// For the coming step. It changes no entity's state, so that all go by the same moment.
SpeedWish speed_wish(Playing& playing, EntityIndex entity);
/// Sets speed and acceleration as far as the entity and the caller allow, and ends a task that is done.
void grant(Playing& playing, EntityIndex entity, const SpeedWish& wish);
/// After all have moved: puts one who keeps a gap without limits where that is exact.
void keep_exact_gap(Playing& playing, EntityIndex entity);

/// It keeps the speed that it has.
void end_speed_task(Playing& playing, EntityIndex entity);

} // namespace roadloom
