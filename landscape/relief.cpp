#include "landscape/relief.hpp"

#include "base/assert.hpp"
#include "base/vector.hpp"

#include <algorithm>
#include <cmath>

namespace roadloom {
namespace {

constexpr double curve_spacing = 500;       // m between automatic curves
constexpr double least_last_interval = 375; // m; a shorter rest joins the interval before it
constexpr double least_blend = 50;          // m from a neighbour's curve to a given one
constexpr double small_wave_share = 0.04;   // of the altitude
constexpr Range small_wave_ratio{2.2, 3};   // of its frequency to the large wave's
constexpr double least_smoothing = 60;      // m
constexpr double smoothing_per_height = 4;  // keeps the slope that G itself adds under 1.5 / 4

/// from + factor * step, parameter by parameter.
ReliefSection advanced(const ReliefSection& from, const ReliefSection& step, double factor) {
    const HeightCurve& a = from.curve;
    const HeightCurve& b = step.curve;
    return {{a.a1 + factor * b.a1, a.f1 + factor * b.f1, a.a2 + factor * b.a2, a.f2 + factor * b.f2,
             a.offset + factor * b.offset, a.smoothing + factor * b.smoothing},
            from.width + factor * step.width};
}

ReliefSection difference(const ReliefSection& from, const ReliefSection& to) {
    return advanced(to, from, -1);
}

ReliefSection blend(const ReliefSection& from, const ReliefSection& to, double share) {
    return share >= 1 ? to : advanced(from, difference(from, to), share);
}

/// The described curves, interpolated at s, before they are blended into a neighbour's.
HeightCurve given_curve(const std::vector<PlacedHeightCurve>& curves, double s) {
    const auto next = std::ranges::upper_bound(curves, s, {}, &PlacedHeightCurve::s);
    if (next == curves.begin())
        return next->curve;
    const auto before = next - 1;
    if (next == curves.end())
        return before->curve;
    return blend({before->curve}, {next->curve}, (s - before->s) / (next->s - before->s)).curve;
}

/// A value drawn for the piece, and the room around it in which its curves vary.
Range drawn_part(Range described, Key key) {
    const double drawn = key.within(described);
    return Range{drawn, drawn}.widened(0.15 * described.size()).within(described);
}

} // namespace

Relief::Relief(const LandscapeSpec& spec, double length, Key key, const Ends& ends)
    : length_(length), width_(key.with("width").within(spec.width)), key_(key.with("curves")),
      altitude_(drawn_part(spec.altitude, key.with("altitude"))), ripple_(drawn_part(spec.ripple, key.with("ripple"))),
      offset_(drawn_part(spec.offset, key.with("offset"))) {
    if (spec.height_curves.empty())
        lay_automatic_curves(ends);
    else
        lay_given_curves(spec.height_curves, ends);
    ROADLOOM_ASSERT(knots_.front().s == 0 && knots_.back().s == length && std::ranges::is_sorted(knots_, {}, &Knot::s));
}

/// On a piece shorter than `least_run` a free end gets only part of the way to its own curve.
void Relief::lay_ends(ReliefSection own_first, ReliefSection own_last, const Ends& ends, double least_run) {
    const double share = length_ / least_run;
    if (ends[1])
        own_first = blend(*ends[1], own_first, share);
    const ReliefSection first = ends[0].value_or(own_first);
    if (ends[0] || intervals_ > 0)
        own_last = blend(first, own_last, share);
    knots_ = {{0, first}, {length_, ends[1].value_or(own_last)}};
}

void Relief::lay_automatic_curves(const Ends& ends) {
    intervals_ = 1 + static_cast<std::size_t>(std::max(length_ - least_last_interval, 0.0) / curve_spacing);
    lay_ends(automatic_section(0), automatic_section(intervals_), ends, curve_spacing);
}

void Relief::lay_given_curves(const std::vector<PlacedHeightCurve>& curves, const Ends& ends) {
    const auto own = [&](double s) { return ReliefSection{given_curve(curves, s), width_}; };
    lay_ends(own(0), own(length_), ends, least_blend);

    const Range usable{ends[0] ? least_blend : 0, ends[1] ? length_ - least_blend : length_};
    std::vector<double> positions;
    for (const PlacedHeightCurve& placed : curves)
        if (usable.contains(placed.s))
            positions.push_back(placed.s);

    // Where no curve of its own lies ahead, or the nearest only holds from afar, a blend ends 500 m in.
    const double run = ends[0] && ends[1] ? std::min(curve_spacing, length_ / 2) : curve_spacing;
    const bool none = positions.empty();
    if (run >= least_blend && run + least_blend <= length_) {
        if (ends[0] && (curves.front().s > run + least_blend || (none && (ends[1] || curves.back().s < length_))))
            positions.push_back(run);
        if (ends[1] && (curves.back().s < length_ - run - least_blend || (none && (ends[0] || curves.front().s > 0))))
            positions.push_back(length_ - run);
    }

    std::ranges::sort(positions);
    const Knot last = knots_.back();
    knots_.pop_back();
    for (const double s : positions)
        if (s > knots_.back().s && s < length_)
            knots_.push_back({s, own(s)});
    knots_.push_back(last);
}

ReliefSection Relief::automatic_section(std::size_t index) const {
    // One hash serves all of a curve's draws, since every ground query makes two curves.
    const std::uint64_t bits = key_.with(index).bits();
    const auto draw = [bits](Range range, int field) {
        return range.low + range.size() * static_cast<int>((bits >> (15 * field)) & 0x7fff) * 0x1p-15;
    };
    const auto sign = [bits](int bit) { return 1.0 - 2 * static_cast<int>((bits >> bit) & 1); };

    const double amplitude = draw(altitude_, 0) / 2;
    HeightCurve curve;
    curve.a2 = sign(63) * (1 - small_wave_share) * amplitude;
    curve.f2 = draw(ripple_, 1) * (2 * pi / 1000);
    curve.a1 = sign(62) * small_wave_share * amplitude;
    curve.f1 = draw(small_wave_ratio, 2) * curve.f2;
    curve.offset = draw(offset_, 3);
    curve.smoothing = std::max(least_smoothing, smoothing_per_height * (amplitude + std::abs(curve.offset)));
    return {curve, width_};
}

std::array<Relief::Knot, 2> Relief::knots_around(double s) const {
    if (intervals_ <= 1) {
        const auto next = std::ranges::upper_bound(knots_.begin() + 1, knots_.end() - 1, s, {}, &Knot::s);
        return {*(next - 1), *next};
    }
    const auto automatic = [this](std::size_t index) {
        return Knot{static_cast<double>(index) * curve_spacing, automatic_section(index)};
    };
    const std::size_t index = std::min(static_cast<std::size_t>(s / curve_spacing), intervals_ - 1);
    return {index == 0 ? knots_.front() : automatic(index),
            index + 1 == intervals_ ? knots_.back() : automatic(index + 1)};
}

ReliefSection Relief::section(double s) const {
    s = std::clamp(s, 0.0, length_);
    const auto [from, to] = knots_around(s);
    return blend(from.section, to.section, (s - from.s) / (to.s - from.s));
}

ReliefSample Relief::sample(double s, double d) const {
    const double on_piece = std::clamp(s, 0.0, length_);
    const auto [from, to] = knots_around(on_piece);
    const double per_metre = 1 / (to.s - from.s);
    const ReliefSection step = difference(from.section, to.section);
    const auto [curve, width] = advanced(from.section, step, (on_piece - from.s) * per_metre);
    const double rate = s == on_piece ? per_metre : 0;

    const double sin1 = std::sin(curve.f1 * d);
    const double cos1 = std::cos(curve.f1 * d);
    const double sin2 = std::sin(curve.f2 * d);
    const double cos2 = std::cos(curve.f2 * d);
    const double waves = curve.a1 * sin1 + curve.a2 * sin2 + curve.offset;
    const double waves_across = curve.a1 * curve.f1 * cos1 + curve.a2 * curve.f2 * cos2;
    const double waves_step = step.curve.a1 * sin1 + step.curve.a2 * sin2 + step.curve.offset +
                              d * (curve.a1 * step.curve.f1 * cos1 + curve.a2 * step.curve.f2 * cos2);

    const double per_smoothing = 1 / curve.smoothing;
    const double u = std::clamp(d * per_smoothing, 0.0, 1.0);
    const double gate = smoothstep(u);
    const double gate_across = 6 * u * (1 - u) * per_smoothing;
    const double gate_step = -gate_across * u * step.curve.smoothing;

    return {.height = gate * waves,
            .slope_along = rate * (gate_step * waves + gate * waves_step),
            .slope_across = gate_across * waves + gate * waves_across,
            .width = width,
            .width_slope = rate * step.width};
}

double Relief::widest() const {
    double widest = intervals_ > 1 ? width_ : 0;
    for (const Knot& knot : knots_)
        widest = std::max(widest, knot.section.width);
    return widest;
}

std::vector<double> Relief::curve_positions(Range s) const {
    std::vector<double> positions;
    for (const Knot& knot : knots_)
        if (s.contains(knot.s))
            positions.push_back(knot.s);
    const auto first = static_cast<std::size_t>(std::ceil(std::clamp(s.low, 0.0, length_) / curve_spacing));
    for (std::size_t index = std::max<std::size_t>(first, 1); index < intervals_; ++index) {
        const double position = static_cast<double>(index) * curve_spacing;
        if (!s.contains(position))
            break;
        positions.push_back(position);
    }
    std::ranges::sort(positions);
    return positions;
}

std::vector<double> extremes(const HeightCurve& curve, double limit) {
    constexpr std::size_t most = 1000; // bounds the work for absurd frequencies
    const bool second = curve.f1 == 0 || (curve.f2 != 0 && std::abs(curve.a2) >= std::abs(curve.a1));
    const double frequency = std::abs(second ? curve.f2 : curve.f1);
    std::vector<double> found;
    if (frequency == 0 || (second ? curve.a2 : curve.a1) == 0)
        return found;
    while (found.size() < most) {
        const double d = (static_cast<double>(found.size()) + 0.5) * pi / frequency;
        if (d > limit)
            break;
        found.push_back(d);
    }
    return found;
}

} // namespace roadloom
