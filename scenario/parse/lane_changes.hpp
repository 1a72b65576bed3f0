// Lanes that change along a course.
#pragma once

#include "base/name_table.hpp"

namespace roadloom {

struct LaneChangesDescription {};

} // namespace roadloom
