#pragma once

#include "network/geometry/line_builder.hpp"

#include <optional>
#include <span>

namespace roadloom {

/// Continues a line with a C2 cubic spline through points in the line's frame. The spline leaves along the line's
/// tangent. It arrives along `end_heading` (rad), or else with zero curvature.
void add_spline(LineBuilder& line, std::span<const Vec2> points, std::optional<double> end_heading = {});

} // namespace roadloom
