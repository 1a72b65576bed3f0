#include "network/geometry/eased_line.hpp"
#include "network/geometry/line_builder.hpp"

#include <algorithm>
#include <cmath>

namespace roadloom {

namespace {

constexpr double most_stretching = 0.01;
constexpr double most_added_curvature = 1e-3; // 1/m
constexpr double spline_step = 2;             // m of the clothoids that stand in for a spline
constexpr int easing_rounds = 12;

/// `change` has the share by which it grows, and the rad by which each of two overlapping parts turns more.
LineBuilder changed_line(const ReferenceLine& line, Vec3 change) {
    const double third = line.length() / 3;
    const auto added = [&](double s) {
        const auto peak = [&](double at) { return std::max(0.0, 1 - std::abs(s - at) / third) / third; };
        return change.y * peak(third) + change.z * peak(2 * third);
    };
    LineBuilder changed;
    for (const Segment& segment : line.segments())
        for (double from = segment.s.low; from < segment.s.high;) {
            double to = segment.cubic ? std::min(segment.s.high, from + spline_step) : segment.s.high;
            for (const double knot : {third, 2 * third})
                to = knot > from + 1e-3 && knot < to - 1e-3 ? knot : to;
            changed.clothoid((to - from) * (1 + change.x), segment.curvature_at(from) + added(from),
                             segment.curvature_at(to) + added(to));
            from = to;
        }
    return changed;
}

} // namespace

std::optional<ReferenceLine> eased_line(const ReferenceLine& line, Pose goal) {
    const auto miss_of = [&](Vec3 change) {
        const LinePoint end = changed_line(line, change).end();
        return at_height(end.position - goal.position, wrap_angle(end.heading - goal.heading) * line.length());
    };
    // Newton's method, with Cramer's rule for each step.
    Vec3 change;
    for (int round = 0; round < easing_rounds; ++round) {
        const Vec3 miss = miss_of(change);
        if (norm(miss) < 1e-6)
            return changed_line(line, change).finish();
        constexpr double step = 1e-7;
        const auto slope = [&](Vec3 axis) { return (1 / step) * (miss_of(change + step * axis) - miss); };
        const Vec3 a = slope({1, 0, 0});
        const Vec3 b = slope({0, 1, 0});
        const Vec3 c = slope({0, 0, 1});
        change = change - (1 / dot(a, cross(b, c))) *
                              Vec3{dot(miss, cross(b, c)), dot(miss, cross(c, a)), dot(miss, cross(a, b))};
        const double most_turn = most_added_curvature * line.length() / 3;
        if (!(std::abs(change.x) <= most_stretching && std::abs(change.y) <= most_turn &&
              std::abs(change.z) <= most_turn))
            break;
    }
    return std::nullopt;
}

} // namespace roadloom
