#include "network/roads/banking.hpp"

namespace roadloom {
namespace {

constexpr double most_twist = 0.002;        ///< mean change of cross slope per m
constexpr double faint_curvature = 1e-4;    ///< 1/m; below it the least cross slope fades out
constexpr double least_knot_spacing = 1e-3; ///< m

double slope_for(double curvature, const DesignRules& rules) {
    const double size = std::abs(curvature);
    const double wanted = rules.most_cross_slope * std::min(1.0, std::pow(size * rules.least_radius, 0.75));
    return -std::copysign(std::max(wanted, rules.least_cross_slope) * std::min(1.0, size / faint_curvature), curvature);
}

/// The value nearer to zero, or zero if the signs differ.
double milder(double a, double b) {
    return a * b <= 0 ? 0 : std::abs(a) < std::abs(b) ? a : b;
}

std::vector<ProfilePoint> wanted_slopes(std::span<const Segment> segments, const DesignRules& rules) {
    std::vector<ProfilePoint> knots;
    const auto add = [&](double s, double slope) {
        if (!knots.empty() && s - knots.back().s < least_knot_spacing)
            knots.back().value = milder(knots.back().value, slope);
        else
            knots.push_back({s, slope});
    };
    for (std::size_t i = 0; i < segments.size(); ++i) {
        const Segment& segment = segments[i];
        const double first = segment.start.curvature;
        const double last = segment.end_curvature;
        const auto add_inner = [&](double s) { add(s, slope_for(segment.curvature_at(s), rules)); };
        const double runoff = std::min(rules.most_cross_slope / most_twist, segment.s.size() / 2);

        add(segment.s.low, slope_for(first, rules));
        if (first * last < 0) {
            add(segment.s.low + segment.s.size() * first / (first - last), 0);
        } else {
            if (i > 0 && std::abs(segments[i - 1].end_curvature - first) > 1e-9)
                add_inner(segment.s.low + runoff);
            if (i + 1 < segments.size() && std::abs(segments[i + 1].start.curvature - last) > 1e-9)
                add_inner(segment.s.high - runoff);
        }
        add(segment.s.high, slope_for(last, rules));
    }
    return knots;
}

/// Flattens each knot that cannot be reached from the one before it.
template <typename Iterator>
void limit_twist(const Iterator& first, const Iterator& last) {
    ProfilePoint previous = *first;
    std::for_each(first, last, [&](ProfilePoint& knot) {
        const double kept = std::abs(milder(previous.value, knot.value));
        const double most = kept + most_twist * std::abs(knot.s - previous.s);
        knot.value = std::clamp(knot.value, -most, most);
        previous = knot;
    });
}

} // namespace

Profile automatic_banking(const ReferenceLine& line, const DesignRules& rules) {
    std::vector<ProfilePoint> knots = wanted_slopes(line.segments(), rules);
    limit_twist(knots.begin(), knots.end());
    limit_twist(knots.rbegin(), knots.rend());
    return superelevation_through(std::move(knots));
}

Profile superelevation_through(std::vector<ProfilePoint> cross_slopes) {
    for (ProfilePoint& knot : cross_slopes)
        knot.value = std::atan(knot.value);
    return monotone_profile(cross_slopes);
}

} // namespace roadloom
