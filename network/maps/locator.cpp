#include "network/maps/locator.hpp"

#include "base/diagnostic.hpp"
#include "network/maps/spans.hpp"

#include <fmt/core.h>

#include <tuple>

namespace roadloom {
namespace {

constexpr double span_seam = 5e-4;  // m: spans overlap by this, as a file's curves do not quite meet
constexpr double one_level = 1;     // m
constexpr double one_height = 2e-4; // m: closer heights differ by the rounding of a printed result

std::optional<LanePlace> place_on(const Road& road, std::size_t index, Vec2 point, const Foot& foot) {
    const auto [s, t, miss] = road.coordinates(point, foot, {0, road.length()});
    if (miss > span_seam)
        return std::nullopt;
    std::optional<LaneSlice> lane = road.lane_at(s, t);
    if (!lane) {
        const Range edges = road.edges(s);
        if (!edges.widened(span_seam).contains(t) || edges.size() < 1e-6)
            return std::nullopt;
        lane = road.lane_at(s, edges.widened(-1e-7).clamp(t));
    }
    return lane ? std::optional(LanePlace{index, s, t, road.height(s, t), *lane}) : std::nullopt;
}

/// The foot in a range of s, at whose ends the point lies `first` and `last` m ahead. Their signs differ, either
/// way round: on the inside of a tight bend a wide road folds over.
Foot foot_between(const Segment& segment, Range s, double first, double last, Vec2 point) {
    double at = s.clamp(s.low + (first == last ? 0 : s.size() * first / (first - last)));
    for (int step = 0;; ++step) {
        const LinePoint here = segment.at(at);
        const double ahead = dot(here.tangent, point - here.position);
        const double left = cross(here.tangent, point - here.position);
        ((ahead > 0) == (first > last) ? s.low : s.high) = at;
        if (std::abs(ahead) < 1e-8 || s.size() < 1e-9 || step == 40)
            return {at, left, norm({ahead, left})};
        at += ahead / (1 - here.curvature * left);
        at = s.contains(at) ? at : s.middle();
    }
}

} // namespace

Locator::Locator(std::span<const Road> roads) {
    for (std::size_t index = 0; index < roads.size(); ++index)
        for (const Segment& segment : roads[index].line->segments()) {
            const int count = span_count(segment);
            const auto cut = [&](int i) { return std::lerp(segment.s.low, segment.s.high, 1.0 * i / count); };
            for (int i = 0; i < count; ++i)
                add_span(roads[index], {index, {cut(i), cut(i + 1)}}, segment);
        }
    std::vector<Box> all;
    all.reserve(spans_.size());
    for (const Span& span : spans_)
        all.push_back(span.box);
    tree_ = BoxTree(all);
}

void Locator::add_span(const Road& road, Stretch stretch, const Segment& segment) {
    const LinePoint from = segment.at(stretch.s.low);
    const LinePoint to = segment.at(stretch.s.high);
    Range t = road.envelope(stretch.s);
    double lean = 0;
    if (const Range bank = road.superelevation.bounds(stretch.s); bank != Range{}) {
        t = t.including(0);
        const auto gradient = [&](double s) { return std::abs(road.elevation.at(s).slope); };
        const double steepest =
            std::max({gradient(stretch.s.low), gradient(stretch.s.middle()), gradient(stretch.s.high)});
        lean = 2 * std::max(-t.low, t.high) * std::max(-bank.low, bank.high) * std::min(1.0, steepest);
    }
    const double turn = stretch.s.size() * std::max(std::abs(from.curvature), std::abs(to.curvature));
    const double bulge = (stretch.s.size() + turn * std::max(-t.low, t.high)) * turn / 8 + 0.01 + lean;
    Span span{from.position, from.tangent, to.position, to.tangent, {HUGE_VAL, -HUGE_VAL}, stretch, &segment};
    for (const LinePoint& end : {from, to})
        for (const double edge : {t.low, t.high}) {
            const Vec2 corner = end.position + edge * left_of(end.tangent);
            span.box = span.box.including(corner);
            span.across = span.across.including(cross(from.tangent, corner - from.position));
        }
    span.box = span.box.widened(bulge);
    span.across = span.across.widened(bulge);
    span.overhang = span_seam + lean;
    span.z = road.elevation.bounds(stretch.s);
    spans_.push_back(span);
}

void Locator::places_at(std::span<const Road> roads, Vec2 point, std::vector<LanePlace>& found) const {
    thread_local std::vector<std::uint32_t> near;
    tree_.find(Box::at(point), near);
    found.clear();
    for (const std::uint32_t index : near) {
        const Span& span = spans_[index];
        const double first = dot(span.from_tangent, point - span.from);
        const double last = dot(span.to_tangent, point - span.to);
        if (std::min(first, last) > span.overhang || std::max(first, last) < -span.overhang ||
            !span.across.contains(cross(span.from_tangent, point - span.from)))
            continue;
        const Foot foot = foot_between(*span.segment, span.stretch.s, first, last, point);
        if (const auto place = place_on(roads[span.stretch.road], span.stretch.road, point, foot))
            found.push_back(*place);
    }
}

std::optional<LanePlace> Locator::locate(std::span<const Road> roads, Vec2 point, std::optional<double> z) const {
    thread_local std::vector<LanePlace> places;
    places_at(roads, point, places);
    const auto misfit = [&](const LanePlace& place) { return z ? std::abs(place.z - *z) : place.z; };
    double least = HUGE_VAL;
    for (const LanePlace& place : places)
        least = std::min(least, misfit(place));
    const auto rank = [&](const LanePlace& place) {
        return std::tuple(misfit(place) > least + (z ? one_height : one_level),
                          place.lane.lane->type != LaneType::driving, std::abs(place.t - place.lane.t.middle()));
    };
    return places.empty() ? std::nullopt : std::optional(*std::ranges::min_element(places, {}, rank));
}

std::optional<LanePlace> Locator::follow(std::span<const Road> roads, Vec2 point, std::optional<double> z,
                                         const LanePlace& before) const {
    const Road& road = roads[before.road];
    if (const auto place = place_on(road, before.road, point, road.line->follow(point, before.s));
        place && (!z || std::abs(place->z - *z) < one_level))
        return place;
    return locate(roads, point, z.value_or(before.z));
}

std::vector<Stretch> Locator::overpasses(std::span<const Road> roads) const {
    double lowest = HUGE_VAL;
    for (const Span& span : spans_)
        lowest = std::min(lowest, span.z.low);
    std::vector<Stretch> found;
    std::vector<std::uint32_t> near;
    std::vector<LanePlace> places;
    // The search is quadratic in the spans that lie at one place.
    std::size_t work = 0;
    const auto count_work = [&](const Road& road) {
        work += near.size();
        if (work > 10'000'000 + 500 * spans_.size())
            throw InputError(fmt::format("too many roads lie on top of each other; {} parts of them meet at road {}",
                                         near.size(), road.id));
    };
    const auto is_over_a_road = [&](const Road& road, double s) {
        const Range edges = road.edges(s);
        return std::ranges::any_of(std::array{edges.low, edges.middle(), edges.high}, [&](double t) {
            const Vec3 above = road.point(s, t);
            count_work(road);
            places_at(roads, above.plan(), places);
            return std::ranges::any_of(places, [&](const LanePlace& p) { return p.z < above.z - least_headroom; });
        });
    };
    for (const Span& span : spans_) {
        const double deepest = span.z.high - least_headroom;
        if (deepest < lowest)
            continue;
        tree_.find(span.box, near);
        count_work(roads[span.stretch.road]);
        if (std::ranges::none_of(near, [&](std::uint32_t other) { return spans_[other].z.low < deepest; }))
            continue;
        constexpr int probes = 8;
        for (int i = 0; i < probes; ++i)
            if (is_over_a_road(roads[span.stretch.road], span.stretch.s.low + span.stretch.s.size() * i / probes)) {
                found.push_back(span.stretch);
                break;
            }
    }
    return found;
}

std::vector<std::pair<Stretch, Box>> Locator::boxes() const {
    std::vector<std::pair<Stretch, Box>> all;
    all.reserve(spans_.size());
    for (const Span& span : spans_)
        all.emplace_back(span.stretch, span.box);
    return all;
}

} // namespace roadloom
