#pragma once

#include "network/geometry/reference_line.hpp"

#include <vector>

namespace roadloom {

/// Lays curves end to end. Lengths are in m, and curvatures in 1/m, left positive. Empty curves are left out.
class LineBuilder {
public:
    explicit LineBuilder(Pose start = {});

    const LinePoint& end() const { return end_; }
    double length() const { return length_; }
    const std::vector<Segment>& segments() const { return segments_; }

    void straight(double length) { arc(length, 0); }
    void arc(double length, double curvature);
    /// Throws InputError if it winds more than a thousand times.
    void clothoid(double length, double from_curvature, double to_curvature);
    /// Clothoid, arc and clothoid, from and to zero curvature. `angle` is in rad and includes both clothoids.
    void bend(double angle, double radius, double transition);
    /// The curve from p = 0 to 1, in the line's frame. It starts at end(), along its tangent.
    void cubic(const CubicCurve& curve);
    /// Stands in for a curve with a cusp: a turn on a radius of 1 mm, and a straight towards `target`.
    void cusp(Vec2 target);

    /// The next curve starts here, wherever the last one ended.
    void restart(Pose start);
    /// A curve from p = 0 to 1, wherever it starts, with its arc length scaled to `length`. Returns its true length.
    double cubic_over(const CubicCurve& curve, double length);
    /// Another line as it lies, with the s that follows here.
    void copy(const ReferenceLine& line);

    /// Replaces the summed length by one that differs from it by rounding only.
    void settle_length(double length);

    ReferenceLine finish() &&;

private:
    void append(Segment segment, double length);
    double chords_over(const CubicCurve& curve, double length);
    void cubic_part(const CubicCurve& curve, Range p, int halvings);

    std::vector<Segment> segments_;
    LinePoint end_;
    double length_ = 0;
};

} // namespace roadloom
