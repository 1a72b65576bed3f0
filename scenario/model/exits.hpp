// Where the lanes of a node lead, and so where a driver can get to in a network.
#pragma once

#include "scenario/model/network.hpp"

#include <set>

namespace roadloom {

/// The ports by which a driver who enters an area at `entry` can leave it. Sorted.
std::vector<std::size_t> exits_from(const Area& area, std::size_t entry);

/// Likewise, for any node.
std::vector<std::size_t> exits_of(const Node& node, std::size_t entry);

/// By which a turn can be asked for: the ports of areas and maps, and the ids of maps' roads.
std::vector<std::string> exit_names(const Network& network);

/// The ports from which every way out of a node ends at a barrier, with no rule on it that stops the drive.
std::set<PortRef> dead_end_exits(const Network& network);

/// For a driver who never turns round.
struct ReachablePorts {
    std::set<PortRef> entries;
    std::set<PortRef> exits;
    std::vector<PortRef> dead_ends; ///< the exits that nothing follows, but for a map's loose ends
};

ReachablePorts reachable_ports(const Network& network);

/// Nodes that no chain of connections links to the start, in either direction.
std::vector<std::size_t> unlinked_nodes(const Network& network);

/// In the innermost lane that leads into a course. Nothing where none does, and for other nodes.
std::optional<Start> start_at(const Network& network, PortRef entry);

} // namespace roadloom
