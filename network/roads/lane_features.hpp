// What lanes are used for along a stretch.
#pragma once

#include "base/range.hpp"

namespace roadloom {

struct BusStop {
    int lane = 0;
    Range s; ///< m
};

} // namespace roadloom
