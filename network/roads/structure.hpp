// Where a road cuts through the land, or stands above it.
#pragma once

#include "base/range.hpp"

namespace roadloom {

/// A cutting or an embankment.
struct Earthwork {
    Range s;           ///< m
    double height = 0; ///< m of the land above the road; negative beside an embankment
};

} // namespace roadloom
