#pragma once

#include "network/geometry/design_rules.hpp"
#include "network/geometry/profile.hpp"
#include "network/geometry/reference_line.hpp"

namespace roadloom {

/// A cross slope that leans into every bend: the rules' greatest at their least radius, down to their least in wide
/// bends. Straights are level, so where the curvature jumps the road twists inside the tighter bend.
Profile automatic_banking(const ReferenceLine& line, const DesignRules& rules);

/// A smooth superelevation, rad, that has these cross slopes.
Profile superelevation_through(std::vector<ProfilePoint> cross_slopes);

} // namespace roadloom
