// Where a railway crosses a road.
#pragma once

#include <cstddef>

namespace roadloom {

struct LevelCrossing {
    double s = 0;          ///< m, of the track's middle
    std::size_t group = 0; ///< index into RoadModel::signal_groups
};

} // namespace roadloom
