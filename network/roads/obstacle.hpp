// What stands on a road, and the lanes that are closed. s and t are the road's.
#pragma once

#include "base/range.hpp"

#include <cstdint>

namespace roadloom {

enum class ObstacleKind : std::uint8_t { cone, beacon, barrier, cargo, vehicle, pothole, hump };

/// A box in plan.
struct Obstacle {
    ObstacleKind kind = ObstacleKind::cone;
    double s = 0;       ///< m, of its middle
    double t = 0;       ///< m
    double heading = 0; ///< rad from the road's
    double length = 0;  ///< m
    double width = 0;   ///< m
    double height = 0;  ///< m; a pothole's depth

    bool can_be_driven_over() const { return kind == ObstacleKind::pothole || kind == ObstacleKind::hump; }
};

struct LaneClosure {
    int lane = 0;     ///< its id where traffic comes to the closure
    Range s;          ///< m, without the taper
    double taper = 0; ///< m before that, as the lane's traffic goes, over which the cones cross the lane
};

} // namespace roadloom
