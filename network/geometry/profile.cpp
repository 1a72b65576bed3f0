#include "network/geometry/profile.hpp"

#include "base/assert.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace roadloom {
namespace {

/// The weighted harmonic mean of the two secants (Fritsch and Butland), which keeps both cubics monotone.
double slope_through(ProfilePoint before, ProfilePoint point, ProfilePoint after) {
    const double run_in = point.s - before.s;
    const double run_out = after.s - point.s;
    const double slope_in = (point.value - before.value) / run_in;
    const double slope_out = (after.value - point.value) / run_out;
    if (slope_in * slope_out <= 0)
        return 0;
    return 3 * (run_in + run_out) / ((run_in + 2 * run_out) / slope_in + (2 * run_in + run_out) / slope_out);
}

/// The cubic that holds at s, written from there.
Cubic cubic_from(const std::vector<Cubic>& cubics, double s) {
    const auto next = std::ranges::upper_bound(cubics, s, {}, &Cubic::start);
    return next == cubics.begin() ? Cubic{s} : std::prev(next)->from(s);
}

/// From the cubic's start to `end`.
Range cubic_bounds(const Cubic& cubic, double end) {
    Range bounds = Range{cubic.a, cubic.a}.including(cubic.at(end).value);
    // The slope's roots, in the form that loses no digits. One that does not exist fails the comparison.
    const double q = -(cubic.c + std::copysign(std::sqrt(cubic.c * cubic.c - 3 * cubic.d * cubic.b), cubic.c));
    for (const double u : {q / (3 * cubic.d), cubic.b / q})
        if (u > 0 && cubic.start + u < end)
            bounds = bounds.including(cubic.at(cubic.start + u).value);
    return bounds;
}

} // namespace

Cubic Cubic::from(double s) const {
    const ProfileSample sample = at(s);
    return {s, sample.value, sample.slope, c + 3 * d * (s - start), d};
}

Cubic hermite(Range s, ProfileSample first, ProfileSample last) {
    const double run = s.size();
    if (std::abs(run) < 1e-9) // its square could vanish
        return {s.low, first.value};
    const double secant = (last.value - first.value) / run;
    return {s.low, first.value, first.slope, (3 * secant - 2 * first.slope - last.slope) / run,
            (first.slope + last.slope - 2 * secant) / (run * run)};
}

Profile::Profile(double constant) : cubics_{{0, constant}} {}

Profile::Profile(std::vector<Cubic> cubics) : cubics_(std::move(cubics)) {
    ROADLOOM_ASSERT(std::ranges::is_sorted(
        cubics_, [](double a, double b) { return a < b - 1e-6; }, &Cubic::start));
}

ProfileSample Profile::search(double s) const {
    const auto next = std::ranges::upper_bound(cubics_, s, {}, &Cubic::start);
    return next == cubics_.begin() ? ProfileSample{} : std::prev(next)->at(s);
}

Range Profile::bounds(Range s) const {
    Cubic holding = cubic_from(cubics_, s.low);
    Range all{holding.a, holding.a};
    for (auto next = std::ranges::upper_bound(cubics_, s.low, {}, &Cubic::start);; holding = *next++) {
        const bool last = next == cubics_.end() || next->start >= s.high;
        const Range part = cubic_bounds(holding, last ? s.high : next->start);
        all = all.including(part.low).including(part.high);
        if (last)
            return all;
    }
}

std::vector<Cubic> Profile::over(Range s) const {
    std::vector<Cubic> part{cubic_from(cubics_, s.low)};
    for (auto next = std::ranges::upper_bound(cubics_, s.low, {}, &Cubic::start);
         next != cubics_.end() && next->start < s.high; ++next)
        part.push_back(*next);
    return part;
}

Profile weighted_sum(const Profile& first, const Profile& second, double factor) {
    std::vector<double> starts;
    for (const Profile* profile : {&first, &second})
        for (const Cubic& cubic : profile->cubics())
            starts.push_back(cubic.start);
    std::ranges::sort(starts);
    starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
    std::vector<Cubic> sum;
    for (const double s : starts) {
        const Cubic x = cubic_from(first.cubics(), s);
        const Cubic y = cubic_from(second.cubics(), s);
        sum.push_back({s, x.a + factor * y.a, x.b + factor * y.b, x.c + factor * y.c, x.d + factor * y.d});
    }
    return Profile(std::move(sum));
}

Profile monotone_profile(std::span<const ProfilePoint> points) {
    if (points.empty())
        return {};
    std::vector<Cubic> cubics;
    cubics.reserve(points.size() + 1);
    if (points.front().s > 0)
        cubics.push_back({0, points.front().value});
    double slope = 0;
    for (std::size_t i = 0; i + 1 < points.size(); ++i) {
        const ProfilePoint here = points[i];
        const ProfilePoint next = points[i + 1];
        const double next_slope = i + 2 < points.size() ? slope_through(here, next, points[i + 2]) : 0;
        cubics.push_back(hermite({here.s, next.s}, {here.value, slope}, {next.value, next_slope}));
        slope = next_slope;
    }
    cubics.push_back({points.back().s, points.back().value});
    return Profile(std::move(cubics));
}

} // namespace roadloom
