#include "network/geometry/reference_line.hpp"

#include "base/assert.hpp"

namespace roadloom {

ReferenceLine::ReferenceLine(std::vector<Segment> segments) : segments_(std::move(segments)) {
    ROADLOOM_ASSERT(!segments_.empty());
    ROADLOOM_ASSERT(std::ranges::adjacent_find(segments_, [](const Segment& a, const Segment& b) {
                        return std::abs(b.s.low - a.s.high) > 1e-6;
                    }) == segments_.end());
    starts_.reserve(segments_.size());
    for (const Segment& segment : segments_)
        starts_.push_back(segment.s.low);
}

std::size_t ReferenceLine::index_at(double s) const {
    // Unlike std::upper_bound, this compiles without a branch that scattered queries would mispredict.
    std::size_t first = 0;
    for (std::size_t count = starts_.size(); count > 1; count -= count / 2) {
        const std::size_t middle = first + count / 2;
        first = starts_[middle] <= s ? middle : first;
    }
    return first;
}

LinePoint ReferenceLine::at(double s) const {
    const Segment& segment = segments_[index_at(s)];
    return segment.at(segment.s.clamp(s));
}

Range ReferenceLine::curvature_over(Range s) const {
    std::size_t index = index_at(s.low);
    const double first = segments_[index].curvature_at(s.low);
    Range bounds{first, first};
    for (; index < segments_.size() && starts_[index] <= std::max(s.high, 0.0); ++index)
        for (const double end : {s.low, s.high}) {
            const double curvature = segments_[index].curvature_at(end);
            bounds = {std::min(bounds.low, curvature), std::max(bounds.high, curvature)};
        }
    return bounds;
}

} // namespace roadloom
