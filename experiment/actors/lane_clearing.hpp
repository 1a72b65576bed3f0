// Which lanes are kept free for an event, and from when on.
#pragma once

#include "experiment/actors/actor_state.hpp"

namespace roadloom::traffic {

/// For one who comes from behind at `pace` times what the lane allows, and `extra` m/s more.
struct Pursuer {
    double pace = 0;
    double extra = 0;
};

/// Ambient vehicles keep out of it, and those in it hurry on.
void reserve_lane(const LaneNetwork& network, Index lane, Pursuer pursuer, LaneGuidance& guidance);

/// m before its spot from which an actor's event is got ready.
double run_up_of(const Actor& actor, double view_range);
bool is_coming_up(const ActorState& state, const DriverOnWay& driver, double view_range);

/// Reserves the lanes in which ambient vehicles would be in the actor's way. `own` is its vehicle, if it has one.
void make_room_for(const ActorState& state, const Handover* own, const DriverOnWay& driver, const LaneNetwork& network,
                   LaneGuidance& guidance);

} // namespace roadloom::traffic
