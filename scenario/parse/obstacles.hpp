// Work zones, and things on the road.
#pragma once

#include "base/name_table.hpp"

namespace roadloom {

struct ObstaclesDescription {};

} // namespace roadloom
