#include "instantiation/layout/footprint.hpp"

#include "instantiation/stations.hpp"

#include <boost/container/static_vector.hpp>

#include <limits>

namespace roadloom {
namespace {

using Quad = Footprint::Quad;
using Polygon = boost::container::static_vector<Vec2, 64>; // four cuts can at most double four corners four times

constexpr double end_inset = 0.004;                  // m: more than a join may be off
constexpr double side_inset = 1.5 * chord_tolerance; // m

Quad make_quad(const std::array<Vec2, 4>& corners, Range s) {
    Quad quad{corners, s, 0.5 * (corners[0] + corners[2]), 0};
    for (const Vec2 corner : corners)
        quad.radius = std::max(quad.radius, distance(corner, quad.centre));
    return quad;
}

Quad between(const Station& from, const Station& to) {
    const Range t = from.edges.widened(-std::min(side_inset, from.edges.size() / 4));
    const auto inward = [](Vec2 a, Vec2 b) { return a + std::min(0.25, end_inset / distance(a, b)) * (b - a); };
    return make_quad({inward(from.at(t.low), to.at(t.low)), inward(to.at(t.low), from.at(t.low)),
                      inward(to.at(t.high), from.at(t.high)), inward(from.at(t.high), to.at(t.high))},
                     {from.s, to.s});
}

Quad rectangle(const Piece& piece) {
    const double x = piece.area()->width / 2 - end_inset;
    const double y = piece.area()->length / 2 - end_inset;
    const Placement& placement = piece.placement;
    return make_quad({placement.to_world(Vec2{-x, -y}), placement.to_world(Vec2{x, -y}), placement.to_world(Vec2{x, y}),
                      placement.to_world(Vec2{-x, y})},
                     piece.extent());
}

/// Sutherland and Hodgman's clipping. Boost.Geometry's general intersection allocates, and this runs inside a step.
Polygon common_part(const Quad& a, const Quad& b) {
    Polygon polygon(a.corners.begin(), a.corners.end());
    for (std::size_t side = 0; side < 4 && !polygon.empty(); ++side) {
        const Vec2 from = b.corners[side];
        const Vec2 along = b.corners[(side + 1) % 4] - from;
        Polygon kept;
        for (std::size_t i = 0; i < polygon.size(); ++i) {
            const Vec2 p = polygon[i];
            const Vec2 q = polygon[(i + 1) % polygon.size()];
            const double p_inside = cross(along, p - from);
            const double q_inside = cross(along, q - from);
            if (p_inside > 0)
                kept.push_back(p);
            if ((p_inside > 0) != (q_inside > 0))
                kept.push_back(p + p_inside / (p_inside - q_inside) * (q - p));
        }
        polygon = kept;
    }
    return polygon;
}

void stretch_to(Range& range, double value) {
    range = {std::min(range.low, value), std::max(range.high, value)};
}

/// The surface's height at a point of a quad. Adds the point's s to `covered`.
double height_at(const Piece& piece, const Quad& quad, Vec2 point, Range& covered) {
    if (piece.area()) {
        covered = piece.extent();
        return piece.placement.origin().z;
    }
    const Foot foot = piece.road.line->closest(piece.placement.to_local(point), quad.s);
    stretch_to(covered, foot.s);
    return piece.placement.origin().z + piece.road.height(foot.s, foot.t);
}

} // namespace

Footprint footprint_of(const Piece& piece, std::size_t stretch) {
    if (piece.area())
        return {0, piece.extent(), piece.centre, piece.radius, {rectangle(piece)}};
    const Range s = stretch_range(piece.road, stretch);
    Footprint print{stretch, s, road_point(piece, 0, s.middle(), 0).position.plan(), s.size() / 2 + piece.half_width()};
    const std::vector<Station> cuts = stations(piece, 0, s);
    for (std::size_t i = 1; i < cuts.size(); ++i)
        print.quads.push_back(between(cuts[i - 1], cuts[i]));
    return print;
}

std::vector<Overlap> overlaps(const Piece& first, const Footprint& first_print, const Piece& second,
                              const Footprint& second_print) {
    constexpr Range nothing{std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};
    std::vector<Overlap> found;
    for (const Quad& a : first_print.quads) {
        if (distance(a.centre, second_print.centre) > a.radius + second_print.radius)
            continue;
        for (const Quad& b : second_print.quads) {
            if ((&first_print == &second_print && &a <= &b) || distance(a.centre, b.centre) > a.radius + b.radius)
                continue;
            const Polygon common = common_part(a, b);
            if (common.empty())
                continue;
            Overlap overlap{nothing, nothing, nothing};
            for (const Vec2 corner : common)
                stretch_to(overlap.rise, height_at(first, a, corner, overlap.first_s) -
                                             height_at(second, b, corner, overlap.second_s));
            found.push_back(overlap);
        }
    }
    return found;
}

} // namespace roadloom
