// Which way a route turns, which routes are in each other's way, and who of the two goes first. All of it follows
// from the order of the ports around the area, so it holds at any angle.
#pragma once

#include "network/areas/area.hpp"

namespace roadloom {

enum class Turn { left, straight, right, back };

/// The port that a road runs on to: each is the other's one straightest exit, and they bend by less than 45 degrees.
std::optional<std::size_t> port_across(const Area& area, std::size_t port);

Turn turn_class(const Area& area, std::size_t from, std::size_t to);
inline Turn turn_class(const Area& area, const AreaRoute& route) {
    return turn_class(area, route.from_port, route.to_port);
}

/// Whether two routes from different ports cross, or leave by the same port.
bool routes_conflict(const Area& area, const AreaRoute& one, const AreaRoute& other);

/// Whether a route turns across the traffic that comes towards it from the other's port, while the other does not.
bool turns_across(const Area& area, const AreaRoute& route, const AreaRoute& other);

/// The lower gives way, whatever else holds.
int route_rank(const Area& area, const AreaRoute& route);

/// For two routes from different arms of a junction, by rank, then by who turns across whom, then right before left.
/// Lights and stop signs come before it.
bool gives_way(const Area& area, const AreaRoute& route, const AreaRoute& other);

/// Sets AreaRoute::yields on the routes that cross a junction and have to look out for another.
void mark_yielding(Area& area);

} // namespace roadloom
