// From a road's lane to points on its middle.
#include "network/roads/lane_graph.hpp"

namespace roadloom {
namespace {

LaneSample sample_at(const Road& road, const Lane& lane, double s, double t, double width) {
    const double bank = road.superelevation.at(s).value;
    return {road.point(s, t), road.runs_with_s(lane.id) ? bank : -bank, width * std::cos(bank),
            road.speed_limit_in(lane, s)};
}

/// Trucks avoid bends that are too tight for them, but one may be on its way before such a bend is laid. In a road's
/// only lane for its direction, it then juts out over the verge.
double swing_at(const Road& road, double s, Range t) {
    const auto driving_lanes = [&](Side side) {
        return std::ranges::count(road.section_at(s).lanes[side], LaneType::driving, &Lane::type);
    };
    if (driving_lanes(Side::left) != 1 || driving_lanes(Side::right) != 1)
        return 0;
    double sum = 0;
    for (const double reach : {5, 7, 9, 11}) { // eases in and out
        const Range curvatures = road.line->curvature_over(Range{s, s}.widened(reach).within({0, road.length()}));
        const double radius =
            std::max(1 / std::max({-curvatures.low, curvatures.high, 1e-9}) - std::abs(t.middle()), 5.0);
        sum += std::max(0.0, design_vehicle::length * design_vehicle::length / (16 * radius) -
                                 (t.size() - design_vehicle::width) / 2 + 0.05);
    }
    return sign_of(road.drive_on) * sum / 4 * smoothstep(std::min(s, road.length() - s) / 5);
}

} // namespace

GraphLane graph_lane(const Road& road, std::size_t index, const Lane& lane, Range s,
                     const std::function<double(double)>& aside) {
    const Range curvatures = road.line->curvature_over(s);
    const Range envelope = road.envelope(s);
    const bool drifts =
        aside || envelope.size() - std::min(road.edges(s.low).size(), road.edges(just_within(s, s.high)).size()) > 0.01;
    // Chords stray by 2 mm at most.
    const double step =
        std::clamp(std::sqrt(0.016 / std::max({-curvatures.low, curvatures.high, 1e-9})), 0.25, drifts ? 1.0 : 5.0);
    const int steps = std::max(2, static_cast<int>(std::ceil(s.size() / step)));
    std::vector<LaneSample> samples;
    for (int i = 0; i <= steps; ++i) {
        const double at = just_within(s, std::lerp(s.low, s.high, static_cast<double>(i) / steps));
        if (const std::optional<LaneSlice> slice = road.lane(at, lane.id))
            samples
                .emplace_back(sample_at(road, lane, at, slice->t.middle() + (aside ? aside(at) : 0), slice->t.size()))
                .swing = swing_at(road, at, slice->t);
    }
    const bool with_s = road.runs_with_s(lane.id);
    if (!with_s)
        std::ranges::reverse(samples);
    return {std::move(samples), index, with_s ? std::array{s.low, s.high} : std::array{s.high, s.low}, road.drive_on,
            lane.id};
}

GraphLane turning_lane(const Road& road, std::size_t index, double s, const Lane& from, const Lane& to) {
    constexpr double lead_in = 4;      // m
    constexpr double least_radius = 4; // m
    constexpr double step = 0.25;      // m
    const Range first = road.lane(s, from.id)->t;
    const double middle = (first.middle() + road.lane(s, to.id)->t.middle()) / 2;
    const double half = std::abs(first.middle() - middle);
    const double radius = std::max(half, least_radius);
    const double depth = std::min(radius, 6.0);
    const double apex = turning_room - 4 - depth;

    // One half, as m beyond s and m from the middle. The other is its mirror image.
    std::vector<Vec2> points;
    for (int i = 0; i * step < apex; ++i)
        points.push_back({i * step, std::lerp(half, radius, smoothstep((i * step - lead_in) / (apex - lead_in)))});
    const int quarter = static_cast<int>(radius * pi / 2 / step);
    for (int i = 0; i <= quarter; ++i)
        points.push_back({apex + depth * std::sin(pi / 2 * i / quarter), radius * std::cos(pi / 2 * i / quarter)});
    for (std::size_t i = points.size() - 1; i-- > 0;)
        points.push_back({points[i].x, -points[i].y});

    const double way = road.runs_with_s(from.id) ? 1 : -1;
    GraphLane lane{
        .road = index, .road_s = {s, s + way * turning_room}, .drive_on = road.drive_on, .is_turning_place = true};
    lane.turn = road.drive_on == Side::right ? 1 : -1;
    for (const Vec2 point : points) {
        LaneSample& sample = lane.samples.emplace_back(
            sample_at(road, from, s + way * point.x, middle + std::copysign(1.0, first.middle() - middle) * point.y,
                      first.size()));
        sample.bank = 0;
    }
    return lane;
}

} // namespace roadloom
