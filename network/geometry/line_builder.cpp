#include "network/geometry/line_builder.hpp"

#include "base/assert.hpp"
#include "base/diagnostic.hpp"
#include "network/geometry/cubic_curve.hpp"

#include <fmt/core.h>

namespace roadloom {
namespace {

constexpr double least_curvature = 1e-30; ///< 1/m; dividing by less could overflow
constexpr double cusp_radius = 1e-3;      ///< m
constexpr int most_windings = 1000;
constexpr int most_halvings = 16;

} // namespace

LineBuilder::LineBuilder(Pose start) : end_{start.position, direction(start.heading), start.heading, 0} {}

void LineBuilder::append(Segment segment, double length) {
    ROADLOOM_ASSERT(length >= 0 && (segment.shape == Segment::Shape::cubic) == (segment.cubic != nullptr));
    segment.s = {length_, length_ + length};
    end_ = segment.after(length);
    end_.curvature = segment.end_curvature;
    end_.tangent = direction(end_.heading);
    length_ = segment.s.high;
    if (segment.s.size() > 0)
        segments_.push_back(std::move(segment));
}

void LineBuilder::arc(double length, double curvature) {
    if (!(length > 0))
        return;
    const bool curved = std::abs(curvature) > least_curvature;
    end_.curvature = curved ? curvature : 0;
    append({.shape = curved ? Segment::Shape::arc : Segment::Shape::straight,
            .start = end_,
            .end_curvature = end_.curvature},
           length);
}

void LineBuilder::clothoid(double length, double from_curvature, double to_curvature) {
    if (from_curvature == to_curvature || !(length > 0))
        return arc(length, to_curvature);
    const double turn_bound = length * std::max(std::abs(from_curvature), std::abs(to_curvature));
    if (!(turn_bound / 2 <= most_windings * 2 * pi))
        throw InputError(fmt::format("a clothoid of {:g} m winds more than {} times", length, most_windings));
    const int parts = 1 + static_cast<int>(turn_bound / Segment::most_turn);
    end_.curvature = from_curvature;
    for (int part = 1; part <= parts; ++part)
        append({.shape = Segment::Shape::clothoid,
                .start = end_,
                .end_curvature = std::lerp(from_curvature, to_curvature, static_cast<double>(part) / parts),
                .sharpness = (to_curvature - from_curvature) / length},
               length / parts);
}

void LineBuilder::bend(double angle, double radius, double transition) {
    const double curvature = std::copysign(1 / radius, angle);
    clothoid(transition, 0, curvature);
    arc(std::abs(angle) * radius - transition, curvature);
    clothoid(transition, curvature, 0);
}

void LineBuilder::cubic(const CubicCurve& curve) {
    if (has_cusp(curve))
        return cusp(curve.position(1));
    double from = 0;
    for (const double to : curvature_extremes(curve)) {
        cubic_part(curve, {from, to}, most_halvings);
        from = to;
    }
    cubic_part(curve, {from, 1}, most_halvings);
}

void LineBuilder::cubic_part(const CubicCurve& curve, Range p, int halvings) {
    ROADLOOM_ASSERT(0 <= p.low && p.low <= p.high && p.high <= 1);
    if (p.size() < 1e-12)
        return;
    const ArcLengthFit fit = fit_arc_length(curve, p);
    const double from_curvature = curvature_of(curve, p.low);
    const double to_curvature = curvature_of(curve, p.high);
    const double turn_bound = fit.length * std::max(std::abs(from_curvature), std::abs(to_curvature));
    if (halvings > 0 && (fit.error > 1e-7 + 1e-12 * fit.length || turn_bound > Segment::most_turn)) {
        cubic_part(curve, {p.low, p.middle()}, halvings - 1);
        cubic_part(curve, {p.middle(), p.high}, halvings - 1);
        return;
    }
    end_.curvature = from_curvature;
    append({.shape = Segment::Shape::cubic,
            .start = end_,
            .end_curvature = to_curvature,
            .cubic = std::make_shared<const CubicPart>(fit.part)},
           fit.length);
}

void LineBuilder::cusp(Vec2 target) {
    const Vec2 chord = target - end_.position;
    const double turn = norm(chord) > cusp_radius ? wrap_angle(heading_of(chord) - end_.heading) : 0;
    arc((turn + 2 * pi) * cusp_radius, 1 / cusp_radius);
    straight(norm(chord));
}

void LineBuilder::restart(Pose start) {
    const double heading = segments_.empty() ? start.heading : end_.heading + wrap_angle(start.heading - end_.heading);
    end_ = {start.position, direction(heading), heading, 0};
}

double LineBuilder::cubic_over(const CubicCurve& curve, double length) {
    if (has_cusp(curve))
        return chords_over(curve, length);
    restart({curve.a, heading_of(curve.b)});
    const std::size_t first = segments_.size();
    const double from = length_;
    cubic(curve);
    const double true_length = length_ - from;
    const double scale = length / true_length;
    for (Segment& segment : std::span(segments_).subspan(first)) {
        segment.s = {from + scale * (segment.s.low - from), from + scale * (segment.s.high - from)};
        CubicPart part = *segment.cubic;
        for (std::size_t power = 1; power < part.parameter.size(); ++power)
            part.parameter.at(power) /= std::pow(scale, power);
        segment.cubic = std::make_shared<const CubicPart>(part);
        length_ = segment.s.high;
    }
    return true_length;
}

/// A curve that stops somewhere has no tangent there, so straights stand in for it.
double LineBuilder::chords_over(const CubicCurve& curve, double length) {
    constexpr int chords = 64;
    const auto corner = [&](int index) { return curve.position(static_cast<double>(index) / chords); };
    double true_length = 0;
    for (int i = 0; i < chords; ++i)
        true_length += distance(corner(i), corner(i + 1));
    if (true_length == 0)
        straight(length);
    for (int i = 0; i < chords; ++i)
        if (const Vec2 chord = corner(i + 1) - corner(i); norm(chord) > 0) {
            restart({corner(i), heading_of(chord)});
            straight(norm(chord) * length / true_length);
        }
    return true_length;
}

void LineBuilder::copy(const ReferenceLine& line) {
    for (Segment segment : line.segments()) {
        restart(segment.start.pose());
        segment.start.heading = end_.heading;
        const double length = segment.s.size();
        append(std::move(segment), length);
    }
}

void LineBuilder::settle_length(double length) {
    if (!segments_.empty() && length > segments_.back().s.low)
        length_ = segments_.back().s.high = length;
}

ReferenceLine LineBuilder::finish() && {
    if (segments_.empty())
        segments_.push_back({.start = end_});
    segments_.shrink_to_fit();
    return ReferenceLine(std::move(segments_));
}

} // namespace roadloom
