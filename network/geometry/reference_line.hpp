#pragma once

#include "base/range.hpp"
#include "network/geometry/segment.hpp"

#include <span>
#include <vector>

namespace roadloom {

/// The point of a line that is closest to some other point.
struct Foot {
    double s = 0;        ///< m along the line
    double t = 0;        ///< m to the left of its tangent there
    double distance = 0; ///< m; more than |t| only at an end of the searched range
};

/// A curve in plan, by arc length. Immutable, so safe to share between threads.
class ReferenceLine {
public:
    /// At least one segment, in the order of s from 0. LineBuilder makes them.
    explicit ReferenceLine(std::vector<Segment> segments);

    double length() const { return segments_.back().s.high; }
    std::span<const Segment> segments() const { return segments_; }

    /// s is clamped to the line.
    LinePoint at(double s) const;

    /// The least and the greatest signed curvature over a range of s.
    Range curvature_over(Range s) const;

    /// The truly closest point within a range of s, whatever local minima there are.
    Foot closest(Vec2 point, Range s) const;
    Foot closest(Vec2 point) const { return closest(point, {0, length()}); }

    /// The local minimum of the distance that is reached downhill from s_hint. Fast, for tracking.
    Foot follow(Vec2 point, double s_hint) const;

private:
    /// Of the last segment that starts at or before s, or else of the first.
    std::size_t index_at(double s) const;

    std::vector<Segment> segments_;
    std::vector<double> starts_; ///< the segments' first s, packed for searching
};

} // namespace roadloom
