// Railways across a course.
#pragma once

#include "base/name_table.hpp"

namespace roadloom {

struct LevelCrossingsDescription {};

} // namespace roadloom
