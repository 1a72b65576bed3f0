// What is done about the vehicles that are in view between the driver and an actor's place. They cannot be taken away,
// and would queue behind the actor. So they are given the time to leave, and one that cannot becomes the actor.
#pragma once

#include "experiment/actors/spawning.hpp"

namespace roadloom::traffic {

struct Obstruction {
    const VehiclePose* stand_in = nullptr; ///< it is to become the actor from now on
    bool bars_entry = false;               ///< the actor can have no vehicle of its own for now
    double not_before = 0;                 ///< m of the way; a vehicle of its own must be beyond this
};

/// For a lead or a broken-down vehicle. No vehicle before `not_before` m stands in.
Obstruction weigh_obstruction(const ActorState& state, const SpawnView& around, double not_before);

/// For a cut-in without a vehicle: one in view that does better than a new one at `entrance`, if there is any.
const VehiclePose* stand_in_to_cut_in(const ActorState& state, const SpawnView& around, double not_before,
                                      const std::optional<ActorSpawn>& entrance);

} // namespace roadloom::traffic
