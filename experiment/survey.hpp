// Finds what may happen in a scenario, by sending a viewpoint along its roads with every condition open.
#pragma once

#include "instantiation/layout/layout.hpp"

#include <map>

namespace roadloom {

/// When the choice at one port became final.
struct ChoiceLead {
    std::optional<Range> ahead; ///< m along the road from the driver to the port, over all trips
    bool at_start = false;      ///< it is made before the first frame, too
};

struct Survey {
    /// One of each kind: by node, other node and reason.
    std::vector<Conflict> conflicts;
    /// Every port that can be reached and offers a choice.
    std::map<PortRef, ChoiceLead> choices;
    std::vector<std::size_t> unreachable_nodes;
    /// Ports that a driver can come to, and that lead nowhere.
    std::vector<PortRef> dead_ends;
};

/// Conflicts and leads come from sampled trips, so a rare conflict can be missed. The same network gives the same
/// survey.
Survey survey(const Network& network, std::optional<double> visibility = {});

} // namespace roadloom
