#pragma once

#include "traffic_gpu/vehicles/lanes/lane_network.hpp"

namespace roadloom {

/// Brings the lanes up to date at once. Their edits() are then just that round's.
inline void whole_round(traffic::LaneNetwork& network, const World& world, Vec2 eye, double visibility) {
    network.forget_edits();
    network.set_sight({eye, visibility});
    network.renew({world, network.sight()}, true).finish();
}

} // namespace roadloom
