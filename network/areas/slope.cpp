#include "network/areas/slope.hpp"

namespace roadloom {
namespace {

constexpr double turn_between_knots = 0.08; ///< rad; the cubics then miss the plane by less than 0.1 mm
constexpr int least_knots_on_a_cubic = 6;

/// The profiles of a road on the plane, at one point of its line.
struct PlaneSample {
    ProfileSample elevation;
    ProfileSample bank;
};

PlaneSample plane_sample(const LinePoint& point, Vec2 gradient) {
    const double along = dot(gradient, point.tangent);
    const double across = dot(gradient, left_of(point.tangent));
    // A road rolls about its climbing tangent, which steepens an upright cut by this factor.
    const double steeper = std::sqrt(1 + along * along);
    return {{dot(gradient, point.position), along}, {std::atan(across / steeper), -point.curvature * along / steeper}};
}

void follow_plane(Road& road, Vec2 gradient) {
    std::vector<Cubic> elevation;
    std::vector<Cubic> bank;
    for (const Segment& segment : road.line->segments()) {
        const Range curvature = road.line->curvature_over(segment.s);
        const double turn = std::max(-curvature.low, curvature.high) * segment.s.size();
        const int parts = segment.shape == Segment::Shape::straight
                              ? 1
                              : std::max(segment.shape == Segment::Shape::cubic ? least_knots_on_a_cubic : 1,
                                         static_cast<int>(std::ceil(turn / turn_between_knots)));
        for (int part = 0; part < parts && segment.s.size() > 1e-6; ++part) {
            const Range s{std::lerp(segment.s.low, segment.s.high, 1.0 * part / parts),
                          std::lerp(segment.s.low, segment.s.high, (part + 1.0) / parts)};
            const PlaneSample first = plane_sample(road.line->at(s.low), gradient);
            const PlaneSample last = plane_sample(road.line->at(s.high - 1e-10), gradient);
            elevation.push_back(hermite(s, first.elevation, last.elevation));
            bank.push_back(hermite(s, first.bank, last.bank));
        }
    }
    // A sliver of a segment at the start has no cubic of its own.
    for (std::vector<Cubic>* cubics : {&elevation, &bank})
        if (!cubics->empty())
            cubics->front() = cubics->front().from(0);
    road.elevation = Profile(std::move(elevation));
    road.superelevation = Profile(std::move(bank));
}

/// Strips that swing away from a straight line, as a ramp's do, must still arrive at their port in plan.
void keep_offset_in_plan(Road& road) {
    if (road.line->curvature_over({0, road.length()}) == Range{})
        road.lane_offset = weighted_sum({}, road.lane_offset, 1 / road.plan_share(0));
}

} // namespace

void tilt(Area& area, Vec2 gradient) {
    if (gradient == Vec2{})
        return;
    area.gradient = gradient;
    std::vector<bool> is_lane(area.roads.size());
    for (const AreaRoute& route : area.routes)
        for (const std::size_t road : route.roads)
            is_lane[road] = true;
    for (std::size_t road = 0; road < area.roads.size(); ++road) {
        follow_plane(area.roads[road], gradient);
        if (!is_lane[road])
            keep_offset_in_plan(area.roads[road]);
    }
}

} // namespace roadloom
