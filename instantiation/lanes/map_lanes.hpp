// The part of lanes_ahead that lies on a map.
#pragma once

#include "instantiation/lanes/lanes_ahead.hpp"

namespace roadloom {

/// Adds the legs from a place to the end of its carriageway, one for each lane section, in lanes that lead on to the
/// exit chosen. A driver who has just come on to the carriageway may start in another lane than `from`'s.
void cross_carriageway(const LaidPiece& laid, LanePosition from, const ExitChooser& choose, std::vector<LaneLeg>& legs);

/// Where a carriageway's last leg leads to within its map.
std::optional<LanePosition> after_carriageway(const LaneLeg& last);

/// The s at which traffic enters a carriageway.
double entry_of(const Map& map, const Carriageway& way);

} // namespace roadloom
