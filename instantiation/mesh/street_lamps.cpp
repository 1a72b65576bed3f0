// The lamps along a city's streets.
#include "instantiation/mesh/furnishing.hpp"

namespace roadloom {

void add_street_lamps(RoadPart& /*part*/, const Furnishing& /*at*/) {}

} // namespace roadloom
