// What passes between an actor's entrance and its actions in one step.
#pragma once

#include "experiment/actors/stage_events.hpp"
#include "instantiation/crowd.hpp"
#include "traffic_gpu/vehicles/kernels/engine.hpp"

namespace roadloom::traffic {

/// A vehicle of the traffic that plays an actor.
struct EnteredActor {
    PieceId piece = 0;
    const Actor* actor = nullptr;
    std::uint32_t vehicle = 0;
    Index slot = 0;
    double speed = 0;             ///< m/s
    bool is_stand_in = false;     ///< it was in view before, so it keeps its look
    std::optional<Staged> begins; ///< in the step in which its entrance is done; actions that mark the event take it

    // What its actions say.
    std::optional<double> acceleration; ///< m/s^2
    bool is_done = true;                ///< they have no more to do
    bool is_released = false;           ///< they hand it back to the traffic
    bool is_taken = false;              ///< they steer it themselves from now on
    bool is_careless = false;
    bool awaits_onset = false;
};

/// One who crosses on foot, as their entrance moves them.
struct CrossingFigure {
    PieceId piece = 0;
    const Actor* actor = nullptr;
    Figure figure;
};

} // namespace roadloom::traffic
