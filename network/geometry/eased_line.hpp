// Bends and stretches a line a little.
#pragma once

#include "network/geometry/reference_line.hpp"

#include <optional>

namespace roadloom {

/// A line from the origin and +x, changed so that it ends at a pose near its own end. The change is spread over its
/// whole length, and its ends keep their curvature. Nothing where it would be felt: where the length changes by more
/// than 1 %, or the curvature by more than that of a radius of 1 km.
std::optional<ReferenceLine> eased_line(const ReferenceLine& line, Pose goal);

} // namespace roadloom
