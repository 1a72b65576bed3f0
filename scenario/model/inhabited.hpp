// Where people walk.
#pragma once

#include "scenario/model/network.hpp"

namespace roadloom {

/// Whether houses line the road: on a quarter of the parcels of a belt that begins within 30 m of it.
bool is_inhabited(const LandType& type);

/// Whether the land beside that road of a node has people, should the node ask for some. An area's always has.
bool is_inhabited(const Node& node, std::size_t road);

/// Whether the node asks for pedestrians, or may by a formula.
bool wants_pedestrians(const Node& node);

} // namespace roadloom
