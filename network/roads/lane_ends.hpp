// Driving lanes that end within their road.
#pragma once

#include "network/roads/road.hpp"

namespace roadloom {

struct LaneEnding {
    int lane = 0;       ///< its id at `narrows`
    double narrows = 0; ///< m of s, where its taper begins as its traffic goes
    double ends = 0;    ///< m of s
    /// The side, as its drivers see it, of the driving lane beside it that goes on.
    std::optional<Side> merges_to;
};

/// Those that end within a range of s.
std::vector<LaneEnding> lane_endings(const Road& road, Range s);

} // namespace roadloom
