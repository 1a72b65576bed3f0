// What each lane leads to.
#pragma once

#include "traffic_gpu/vehicles/lanes/lane_table.hpp"

namespace roadloom::traffic {

struct LaneReach {
    Reachability reachability = Reachability::stranded;
    bool takes_trucks = false;
    std::int8_t changes_needed = 0;
    std::int8_t ending_beside = -1;
    std::int8_t ends_towards = -1;
    float to_dead_end = 0; ///< m from its end by the longest way, where it has no way on
};

/// By lane. Those out of service count as stranded. The work is in proportion to the number of lanes, whose links must
/// stay as they are until it is done.
Job find_reachability(const LaneTable& table, std::vector<LaneReach>& futures);

} // namespace roadloom::traffic
