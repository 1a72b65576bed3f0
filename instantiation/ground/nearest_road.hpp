#pragma once

#include "instantiation/ground/ground.hpp"
#include "instantiation/ground/road_index.hpp"

namespace roadloom {

/// See Ground::nearest_road.
std::optional<NearestRoad> find_nearest_road(RoadIndex& index, Vec2 point, std::optional<double> z, double inset);

} // namespace roadloom
