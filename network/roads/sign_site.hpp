// Where signs stand along a road.
#pragma once

#include "network/roads/furniture.hpp"
#include "network/roads/road_sign.hpp"

#include <optional>
#include <vector>

namespace roadloom {

/// A post.
struct SignSite {
    double s = 0; ///< m
    Facing facing = Facing::with_s;
    std::vector<RoadSign> signs; ///< from the top down
    std::optional<double> t{};   ///< m; by default beside the asphalt, on the side of its traffic
};

/// Signs over the lanes, which rules can change.
struct Gantry {
    double s = 0; ///< m
    Facing facing = Facing::with_s;
};

} // namespace roadloom
