// What each lane leads to.
#pragma once

#include "traffic_gpu/kernels/lanes.hpp"

#include <span>
#include <vector>

namespace roadloom::traffic {

struct LaneFuture {
    Prospect prospect = Prospect::stranded;
    bool takes_trucks = false;
    std::int8_t changes_needed = 0;
    std::int8_t ending_beside = -1;
    float to_dead_end = 0; ///< m from its end by the longest way, where it has no way on
};

/// `fits_trucks` is by lane. It takes time in proportion to the number of lanes.
std::vector<LaneFuture> find_prospects(std::span<const FlatLane> lanes, const std::vector<bool>& fits_trucks);

} // namespace roadloom::traffic
