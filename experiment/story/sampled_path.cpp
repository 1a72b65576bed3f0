#include "experiment/story/sampled_path.hpp"

#include <algorithm>
#include <iterator>

namespace roadloom {
namespace {

constexpr double sample_spacing = 0.25; // m: a chord then misses a radius of 5 m by under 2 mm
constexpr double least_chord = 1e-6;    // m

double angle_between(double from, double to, double share) {
    return wrap_angle(from + share * wrap_angle(to - from));
}

std::optional<double> time_between(std::optional<double> from, std::optional<double> to, double share) {
    return from && to ? std::optional(std::lerp(*from, *to, share)) : std::nullopt;
}

PathSample sample_between(const PathSample& a, const PathSample& b, double share) {
    PathSample sample{lerp(a.position, b.position, share), angle_between(a.tangent, b.tangent, share), std::nullopt,
                      time_between(a.time, b.time, share), std::lerp(a.s, b.s, share)};
    if (a.facing || b.facing)
        sample.facing = angle_between(a.facing.value_or(a.tangent), b.facing.value_or(b.tangent), share);
    return sample;
}

template <typename KeyOf>
PathSample sample_where(const std::vector<PathSample>& samples, double value, KeyOf key) {
    const auto next = std::ranges::upper_bound(samples, value, {}, key);
    if (next == samples.begin() || next == samples.end())
        return next == samples.begin() ? samples.front() : samples.back();
    const PathSample& last = *std::prev(next);
    return sample_between(last, *next, (value - key(last)) / (key(*next) - key(last)));
}

std::size_t chord_count(double length, std::size_t most) {
    const double wanted = std::ceil(length / sample_spacing);
    return wanted >= 1 ? static_cast<std::size_t>(std::min(wanted, static_cast<double>(most) + 1)) : 1;
}

double share_of_count(std::size_t index, std::size_t count) {
    return static_cast<double>(index) / static_cast<double>(count);
}

/// Takes the tangents from the neighbours.
void set_tangents(std::vector<PathSample>& samples) {
    for (std::size_t index = 0; index < samples.size(); ++index) {
        const PathSample& before = samples[index == 0 ? 0 : index - 1];
        const Vec2 chord = (samples[std::min(index + 1, samples.size() - 1)].position - before.position).plan();
        samples[index].tangent = norm(chord) > least_chord ? heading_of(chord) : before.tangent;
    }
}

Vec2 unit_chord(const PathVertex& from, const PathVertex& to) {
    const Vec2 chord = (to.position - from.position).plan();
    return chord / std::max(norm(chord), least_chord);
}

/// The direction in which a smooth curve passes a vertex.
Vec2 passing_direction(std::span<const PathVertex> vertices, std::size_t index) {
    const PathVertex& vertex = vertices[index];
    if (vertex.heading)
        return direction(*vertex.heading);
    const Vec2 sum = unit_chord(vertices[index == 0 ? 0 : index - 1], vertex) +
                     unit_chord(vertex, vertices[std::min(index + 1, vertices.size() - 1)]);
    return sum / std::max(norm(sum), least_chord);
}

/// De Boor's algorithm, on weighted points.
PathSample nurbs_at(std::span<const PathVertex> points, std::span<const double> knots, double u) {
    struct Weighted {
        Vec3 position;
        double time = 0;
        double weight = 0;
    };
    const std::size_t degree = knots.size() - points.size() - 1;
    const auto inner = knots.subspan(degree + 1, points.size() - degree - 1);
    const auto first = static_cast<std::size_t>(std::ranges::upper_bound(inner, u) - inner.begin());
    std::vector<Weighted> row;
    for (const PathVertex& point : points.subspan(first, degree + 1)) {
        const double weight = point.weight > 0 ? std::clamp(point.weight, 1e-9, 1e9) : 1;
        row.push_back({weight * point.position, weight * point.time.value_or(0), weight});
    }
    for (std::size_t level = 1; level <= degree; ++level)
        for (std::size_t at = degree; at >= level; --at) {
            const double low = knots[first + at];
            const double size = knots[first + at + 1 + degree - level] - low;
            const double share = size > 0 ? std::clamp((u - low) / size, 0.0, 1.0) : 0;
            row[at] = {lerp(row[at - 1].position, row[at].position, share),
                       std::lerp(row[at - 1].time, row[at].time, share),
                       std::lerp(row[at - 1].weight, row[at].weight, share)};
        }
    const Weighted& sum = row.back();
    return {.position = (1 / sum.weight) * sum.position,
            .time = points[first].time ? std::optional(sum.time / sum.weight) : std::nullopt};
}

} // namespace

SampledPath::SampledPath(std::vector<PathSample> samples) : samples_(std::move(samples)) {
    for (std::size_t index = 0; index < samples_.size(); ++index) {
        PathSample& sample = samples_[index];
        const PathSample& before = samples_[index == 0 ? 0 : index - 1];
        sample.s = index == 0 ? 0 : before.s + distance(before.position.plan(), sample.position.plan());
        is_timed_ = is_timed_ && sample.time;
        if (is_timed_)
            sample.time = std::max(*sample.time, *before.time);
    }
}

PathSample SampledPath::at(double s) const {
    return sample_where(samples_, s, [](const PathSample& sample) { return sample.s; });
}

PathSample SampledPath::at_time(double time) const {
    return sample_where(samples_, time, [](const PathSample& sample) { return sample.time.value_or(0); });
}

double SampledPath::nearest(Vec2 point, double from) const {
    double best = from;
    double least = HUGE_VAL;
    for (std::size_t index = 1; index < samples_.size(); ++index) {
        const PathSample& a = samples_[index - 1];
        const PathSample& b = samples_[index];
        if (b.s < from || b.s - a.s < least_chord)
            continue;
        const Vec2 ahead = (b.position - a.position).plan() / (b.s - a.s);
        const double along = dot(ahead, point - a.position.plan());
        const double within = std::clamp(along, 0.0, b.s - a.s);
        const double miss = distance(point, a.position.plan() + within * ahead);
        if (miss < least - least_chord) {
            least = miss;
            const bool is_outside = (along < 0 && a.s <= from) || (along > within && b.s >= length());
            best = a.s + (is_outside ? along : within);
        }
    }
    return best;
}

std::vector<PathSample> polyline_samples(std::span<const PathVertex> vertices) {
    // A leg of no length lies as the one before it, and at the start as the first that has a length.
    double tangent = vertices.front().heading.value_or(0);
    for (std::size_t index = vertices.size() - 1; index > 0; --index)
        if (const Vec2 chord = unit_chord(vertices[index - 1], vertices[index]); norm(chord) > 0.5)
            tangent = heading_of(chord);
    std::vector<PathSample> samples;
    for (std::size_t index = 0; index < vertices.size(); ++index) {
        const PathVertex& vertex = vertices[index];
        samples.push_back({vertex.position, tangent, vertex.heading, vertex.time});
        if (const Vec2 chord = unit_chord(vertex, vertices[std::min(index + 1, vertices.size() - 1)]);
            norm(chord) > 0.5) {
            tangent = heading_of(chord);
            samples.push_back({vertex.position, tangent, vertex.heading, vertex.time});
        }
    }
    return samples;
}

std::vector<PathSample> smooth_samples(std::span<const PathVertex> vertices, std::size_t most) {
    std::vector<PathSample> samples{
        {vertices.front().position, heading_of(passing_direction(vertices, 0)), std::nullopt, vertices.front().time}};
    for (std::size_t index = 1; index < vertices.size(); ++index) {
        const PathVertex& from = vertices[index - 1];
        const PathVertex& to = vertices[index];
        const Vec2 chord = (to.position - from.position).plan();
        const Vec2 first = norm(chord) * passing_direction(vertices, index - 1);
        const Vec2 last = norm(chord) * passing_direction(vertices, index);
        const Vec2 square = 3 * chord - 2 * first - last;
        const Vec2 cube = first + last - 2 * chord;
        const std::size_t count = chord_count(norm(chord), most / vertices.size());
        for (std::size_t step = 1; step <= count; ++step) {
            const double u = share_of_count(step, count);
            const Vec2 velocity = first + u * (2 * square + 3 * u * cube);
            samples.push_back({at_height(from.position.plan() + u * (first + u * (square + u * cube)),
                                         std::lerp(from.position.z, to.position.z, u)),
                               norm(velocity) > least_chord ? heading_of(velocity) : samples.back().tangent,
                               std::nullopt, time_between(from.time, to.time, u)});
        }
    }
    return samples;
}

std::vector<PathSample> nurbs_samples(std::span<const PathVertex> points, std::span<const double> knots,
                                      std::size_t most) {
    constexpr std::size_t highest_order = 32;
    const std::size_t order = knots.size() - std::min(knots.size(), points.size());
    const auto is_sound = [](double knot) { return std::abs(knot) < 1e12; };
    if (order < 2 || order > std::min(points.size(), highest_order) || !std::ranges::all_of(knots, is_sound) ||
        !std::ranges::is_sorted(knots))
        return polyline_samples(points);
    std::vector<PathSample> samples{nurbs_at(points, knots, knots[order - 1])};
    for (std::size_t span = order - 1; span < points.size(); ++span) {
        double polygon = 0; // m: the span is no longer than this
        for (std::size_t index = span + 2 - order; index <= span; ++index)
            polygon += distance(points[index - 1].position.plan(), points[index].position.plan());
        const std::size_t count = knots[span] < knots[span + 1] ? chord_count(polygon, most / points.size()) : 0;
        for (std::size_t step = 1; step <= count; ++step)
            samples.push_back(
                nurbs_at(points, knots, std::lerp(knots[span], knots[span + 1], share_of_count(step, count))));
    }
    set_tangents(samples);
    return samples;
}

std::vector<PathSample> clothoid_samples(const PathSample& start, double from_curvature, double to_curvature,
                                         double length, std::size_t most) {
    const std::size_t count = chord_count(length, from_curvature == 0 && to_curvature == 0 ? 0 : most);
    const auto heading_at = [&](double share) {
        return start.tangent + length * share * (from_curvature + share * (to_curvature - from_curvature) / 2);
    };
    std::vector<PathSample> samples{{start.position, start.tangent}};
    for (std::size_t step = 1; step <= count; ++step) {
        const double from = share_of_count(step - 1, count);
        const double to = share_of_count(step, count);
        // Simpson's rule.
        const Vec2 sum =
            direction(heading_at(from)) + 4 * direction(heading_at((from + to) / 2)) + direction(heading_at(to));
        samples.push_back(
            {samples.back().position + at_height(length * (to - from) / 6 * sum, 0), wrap_angle(heading_at(to))});
    }
    return samples;
}

} // namespace roadloom
