// Where an actor's event is to be: on which road or in which junction, and how far along the driver's way and the
// actor's own.
#pragma once

#include "experiment/actors/approaches.hpp"

namespace roadloom::traffic {

/// Whether it drives the driver's way, or else comes to meet them.
inline bool travels_along(ActorType type) {
    return type != ActorType::oncoming && type != ActorType::crossing && type != ActorType::stream;
}

/// The side of the driver's lane on which a cut-in waits.
int waiting_side(const Piece& piece, const Actor& actor, const FlatLane& lane);

/// Where the driver waits for a gap in a stream.
struct WaitingPlace {
    double line = HUGE_VAL;  ///< m of the driver's way; infinite outside junctions
    double to_path = 0;      ///< m from there to the middle of the stream's path
    double conflict = 0;     ///< m of the stream's own way at which the two meet, or come nearest
    bool is_in_path = false; ///< the driver's way crosses or joins the stream's
    std::vector<Index> junction_lanes{};
};

struct EventSite {
    LaneChain way;            ///< the driver's, as far as there are lanes; empty where the site does not lie ahead
    SpeedProfile profile;     ///< of the driver's way
    bool has_lanes = false;   ///< the way's lanes reach the site
    Range extent;             ///< m of the way that lie on the actor's road, or in its junction
    double last_fork = 0;     ///< m of the way from which on all who drive it come to the site
    double passable_from = 0; ///< m of the way from which on the actor can drive it, or beside it for a cut-in
    double spot = 0;          ///< m of the way

    /// Of an actor that comes to meet the driver, with its zero at the spot. Empty where the two do not meet.
    /// Of one that travels along, only while the driver takes another way to the site; it counts as theirs does there.
    LaneChain own_way;
    SpeedProfile own_profile;
    double free_from = 0;              ///< m of its own way from which on no other junction can hold it up
    Range junction;                    ///< m of its own way
    double stop_line = 0;              ///< m of its own way, in the junction
    std::vector<Index> straight_on;    ///< the junction's lanes that do not turn off
    std::vector<LaneChain> side_roads; ///< its other ways in across the driver's, each up to its zero
    double speed = 0;                  ///< m/s that it is to have there
    bool paths_meet = true;            ///< not where the driver is known to turn off before the spot
    WaitingPlace waiting{};            ///< of a stream
};

EventSite find_site(const LaneNetwork& network, Approach approach, const Piece& piece, const Actor& actor,
                    const ActorSettings& settings);
/// After a change of lanes, for an event under way: the spot stays, wherever the driver goes.
void keep_meeting(const LaneNetwork& network, Approach approach, RoadElement element, EventSite& site);
/// After that, for a stream in a junction: the driver's line, as their way now runs.
void find_waiting_place(const LaneNetwork& network, RoadElement element, EventSite& site);

} // namespace roadloom::traffic
