// Whether an entity could move into the lane beside it.
#pragma once

#include "experiment/actors/lane_proxies.hpp"
#include "instantiation/frame.hpp"

namespace roadloom::traffic {

/// The frame's vehicles still include all proxies, which stand for the other entities.
Sides<bool> free_lanes_beside(const ProxiedBody& body, const LaneProxies& own, const Frame& frame);

} // namespace roadloom::traffic
