// Who plays an actor: a vehicle that comes into being out of view, or one that is in the way already.
#pragma once

#include "experiment/actors/actor_state.hpp"
#include "traffic_gpu/vehicles/population.hpp"

namespace roadloom::traffic {

/// Where vehicles may come and go unseen.
struct SpawnZone {
    Sight sight;
    bool is_before_first_frame = false;

    Vec2 place_of(const VehiclePose& seen) const { return sight.eye() + Vec2{seen.body.place[0], seen.body.place[1]}; }
    bool hides(const VehiclePose& seen) const;
};

/// m beyond the view at which an actor enters: if it can, so deep that all around it can be taken away.
inline constexpr double usual_entrance_depth = 135;
inline constexpr double least_entrance_depth = 35;

/// What the search for a place to spawn goes by.
struct SpawnView {
    const LaneNetwork& network;
    const DriverOnWay& driver;
    SpawnZone spawn_zone;
    std::span<const VehiclePose> vehicles;
};

struct ActorSpawn {
    SpawnRequest spawn;
    double along = 0;              ///< m, of its front
    std::vector<Index> in_the_way; ///< the slots of those that must go for it
};

/// For a new vehicle, if now is the time and there is a place. One that travels along enters beyond `not_before` m.
std::optional<ActorSpawn> find_entrance(const ActorState& state, const SpawnView& around, double not_before);

} // namespace roadloom::traffic
