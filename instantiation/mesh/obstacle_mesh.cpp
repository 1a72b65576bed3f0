// What stands on a road.
#include "instantiation/mesh/furnishing.hpp"

namespace roadloom {

void add_obstacles(RoadPart& /*part*/, const Furnishing& /*at*/) {}

} // namespace roadloom
