// Where an actor's event is to be, told along the driver's way and along the actor's own.
#pragma once

#include "traffic_gpu/staging/lane_chain.hpp"

namespace roadloom::traffic {

/// Whether it drives the driver's way, or else comes to meet them.
inline bool travels_along(ActorType type) {
    return type != ActorType::oncoming && type != ActorType::crossing;
}

struct Venue {
    LaneChain way;        ///< the driver's; empty where the piece does not lie ahead
    Range piece;          ///< m of the way that lie on the actor's piece, as far as there are lanes
    double last_fork = 0; ///< m of the way from which on all who drive it come to the piece
    double spot = 0;      ///< m of the way

    /// Of an actor that comes to meet the driver, with its zero at the spot. Empty where the two do not meet.
    LaneChain own_way;
    Range junction;                    ///< m of its own way
    std::vector<Index> straight_on;    ///< the junction's lanes that do not turn off
    std::vector<LaneChain> side_roads; ///< its other ways in across the driver's, each up to its zero
    double speed = 0;                  ///< m/s that it is to have there
};

Venue find_venue(const LaneNetwork& network, LaneChain way, PieceId piece, const Actor& actor,
                 const ActorSettings& settings);
/// After a change of lanes, for an event under way: the spot stays, wherever the driver goes.
void keep_meeting(const LaneNetwork& network, LaneChain way, PieceId piece, Venue& venue);

} // namespace roadloom::traffic
