#pragma once

#include "network/roads/road.hpp"

namespace roadloom {

/// Runs from one value to another by smoothstep, over `length` m from s = 0.
Profile eased(double from, double to, double length);

/// 0 up to a range of s after 0, over which it rises to `value` by smoothstep.
Profile rising(Range s, double value);

/// The sections over a range of s, which are split at its ends. They hold until the next split.
std::span<LaneSection> sections_over(Road& road, Range s);

/// Lanes that turn one cross section into another over `length` m. Strips of the same type run into each other,
/// innermost first. The others grow from nothing or shrink to nothing. A barrier stands only where both ends have it.
LaneSection tapered_section(const CrossSection& from, const CrossSection& to, double length);

} // namespace roadloom
