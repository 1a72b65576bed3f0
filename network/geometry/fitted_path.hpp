// Finds a path to a given pose.
#pragma once

#include "network/geometry/design_rules.hpp"
#include "network/geometry/path.hpp"

#include <optional>

namespace roadloom {

/// Straights and at most two bends, each with its clothoids, from the origin and +x to the goal. Its radii lie between
/// the rules' least and twice that, but for bends so slight that they are two clothoids alone. It is at least
/// `least_length` m long. Nothing where there is no such path that turns by less than 300 degrees in all,
/// and does not cross itself.
std::optional<std::vector<PathElement>> fitted_path(Pose goal, const DesignRules& rules, double least_length);

} // namespace roadloom
