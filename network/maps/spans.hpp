#pragma once

#include "network/geometry/segment.hpp"

namespace roadloom {

/// How many short parts that hardly turn a Locator cuts the segment into.
inline int span_count(const Segment& segment) {
    constexpr double longest_span = 20; // m
    constexpr double most_spans = 20000;
    const double bend = std::max(std::abs(segment.start.curvature), std::abs(segment.end_curvature));
    const double wanted = segment.s.size() * std::max(1 / longest_span, bend / Segment::most_turn);
    return 1 + static_cast<int>(std::min(most_spans, wanted));
}

} // namespace roadloom
