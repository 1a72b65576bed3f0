// Rails and their barriers.
#include "instantiation/mesh/furnishing.hpp"

namespace roadloom {

void add_level_crossings(RoadPart& /*part*/, const Furnishing& /*at*/) {}

} // namespace roadloom
