// Where a map's carriageways lead.
#pragma once

#include "network/maps/map.hpp"

namespace roadloom {

/// For each carriageway, its Carriageway::longest_drive.
std::vector<double> longest_drives(const Map& map);

/// The carriageway that leads into the map from a port.
std::optional<std::size_t> carriageway_from(const Map& map, std::size_t port);

/// The ports that can be reached from a carriageway. Sorted.
std::vector<std::size_t> ports_reached(const Map& map, std::size_t carriageway);

/// For each carriageway, the m from its entry to a port by the shortest way; infinite where none leads there.
std::vector<double> distances_to_port(const Map& map, std::size_t port);

/// A carriageway outside junctions from which the longest drive is possible. Nothing where there is no driving lane.
std::optional<std::size_t> best_start(const Map& map);

} // namespace roadloom
