// What lanes are used for along a stretch.
#pragma once

#include "base/range.hpp"

namespace roadloom {

struct BusStop {
    int lane = 0; ///< its id in the middle of the stop
    Range s;      ///< m
};

} // namespace roadloom
