// The way that an entity takes at junctions, and moving it along that way.
#pragma once

#include "experiment/story/lane_cursor.hpp"
#include "scenario/model/action.hpp"

#include <deque>

namespace roadloom {

/// A PlannedRoute on the roads as they are laid.
struct LaidRoute {
    std::vector<RoadLeg> legs; ///< at least one
    double start = 0;          ///< m of s on the first
    bool is_closed = false;
};

/// With neither a route nor turns, it takes the straightest way.
struct Itinerary {
    std::shared_ptr<const LaidRoute> route;
    std::size_t passed = 0; ///< of the route's legs
    std::deque<RouteAction::Turn> turns;
    std::deque<RoadLeg> chosen; ///< the rest of the way through the junction that it is in
};

/// What a distance along a road counts.
enum class Metres { of_s, of_path };

/// Moves ahead, or back for a negative distance. Returns false where a dead end has stopped it.
bool move_along(RoadGraph& roads, LaneCursor& cursor, Itinerary& itinerary, double distance, Metres metres);

} // namespace roadloom
