#include "network/areas/core_paving.hpp"

#include "network/areas/lane_flanks.hpp"

namespace roadloom {
namespace {

// A kerb's asphalt reaches somewhat beyond the middle, and so overlaps that of the others.
constexpr double middle_share = 1.15;
constexpr double middle_overlap = 0.3; ///< m

/// m: the radius of the largest circle that touches a kerb on its left at a point, and holds no point of any kerb.
double inscribed_radius(const LinePoint& at, std::span<const Vec2> points) {
    double least = HUGE_VAL;
    for (const Vec2 point : points)
        if (const double left = cross(at.tangent, point - at.position); left > 1e-3)
            least = std::min(least, dot(point - at.position, point - at.position) / (2 * left));
    return least;
}

} // namespace

// Each point of the core is nearest to some kerb, and lies within that kerb's inscribed radius.
void pave_between(AreaBuilder& builder, std::span<const LineBuilder> kerbs) {
    std::vector<Vec2> points;
    for (const LineBuilder& kerb : kerbs) {
        const ReferenceLine line = LineBuilder(kerb).finish();
        for (const double s : sample_places(line.length()))
            points.push_back(line.at(s).position);
    }
    for (const LineBuilder& kerb : kerbs) {
        Road& road = builder.add_strips(kerb, plain_strip(Side::left, LaneType::shoulder, 0));
        const auto width = [&](double s) {
            const double bend = road.line->curvature_over(Range{s, s}.widened(1).within({0, road.length()})).high;
            const double wanted = middle_share * inscribed_radius(road.line->at(s), points) + middle_overlap;
            return bend > 0 ? std::min(wanted, 0.99 / bend) : wanted; // it must not fold over inside a bend
        };
        std::vector<Cubic> widths;
        for (const double s : sample_places(road.length())) {
            const double here = width(s);
            if (!widths.empty())
                widths.back().b = (here - widths.back().a) / (s - widths.back().start);
            widths.push_back({s, here});
        }
        widths.pop_back();
        road.sections.front().lanes.left.front().width = Profile(std::move(widths));
    }
}

void pave_square_corner(AreaBuilder& builder, Pose start, double radius) {
    LineBuilder arc(start);
    arc.arc(radius * pi / 2, -1 / radius);
    Road& road = builder.add_strips(std::move(arc), plain_strip(Side::left, LaneType::shoulder, 0));

    // The width is radius * (1 / cos(angle) - 1). The overlap covers what two cubics miss of that.
    const double overlap = 0.1 + 0.02 * radius + builder.seam();
    const double middle = road.length() / 2;
    const double widest = (std::numbers::sqrt2 - 1) * radius + overlap;
    road.sections.front().lanes.left.front().width =
        Profile({hermite({0, middle}, {overlap, 0}, {widest, std::numbers::sqrt2}),
                 hermite({middle, road.length()}, {widest, -std::numbers::sqrt2}, {overlap, 0})});
    road.sections.push_back(road.sections.front());
    road.sections.back().start = middle;
}

} // namespace roadloom
