#include "network/roads/blockages.hpp"

namespace roadloom {

void block_lanes(LaneGraph& /*graph*/, const RoadModel& /*model*/) {}

} // namespace roadloom
