#include "instantiation/layout/footprint.hpp"

#include "instantiation/pieces/stations.hpp"

#include <boost/container/static_vector.hpp>

#include <limits>

namespace roadloom {
namespace {

using Quad = Footprint::Quad;
using Polygon = boost::container::static_vector<Vec2, 64>; // four cuts can at most double four corners four times

constexpr double end_inset = 0.004;                  // m; less than a join may be off makes joined roads collide
constexpr double touching = 1;                       // m between two quads; less leaves steps in the ground
constexpr double side_inset = 1.5 * chord_tolerance; // m; with less, roads edge to edge collide

Quad make_quad(const std::array<Vec2, 4>& corners, Stretch part) {
    Quad quad{corners, part, 0.5 * (corners[0] + corners[2]), 0};
    for (const Vec2 corner : corners)
        quad.radius = std::max(quad.radius, distance(corner, quad.centre));
    return quad;
}

Quad between(std::size_t road, const Station& from, const Station& to) {
    const auto inset = [](Range edges) { return edges.widened(-std::min(side_inset, edges.size() / 4)); };
    const Range t = inset(from.edges);
    const Range u = inset(to.edges);
    const auto inward = [](Vec2 a, Vec2 b) { return a + std::min(0.25, end_inset / distance(a, b)) * (b - a); };
    return make_quad({inward(from.at(t.low), to.at(u.low)), inward(to.at(u.low), from.at(t.low)),
                      inward(to.at(u.high), from.at(t.high)), inward(from.at(t.high), to.at(u.high))},
                     {road, {from.s, to.s}});
}

/// A fan over its outline. Where the corners are odd in number, the middle of the last side is one more.
std::vector<Quad> area_quads(const Piece& piece) {
    const std::vector<Vec2> outline = piece.area()->corners();
    std::vector<Vec2> corners;
    for (std::size_t index = 0; index < outline.size(); ++index) {
        const auto inward = [&](std::size_t from) {
            const Vec2 side = outline[(from + 1) % outline.size()] - outline[from % outline.size()];
            return left_of(side) / norm(side);
        };
        const Vec2 before = inward(index + outline.size() - 1);
        const Vec2 after = inward(index);
        corners.push_back(
            piece.placement.to_world(outline[index] + end_inset / (1 + dot(before, after)) * (before + after)));
    }
    if (corners.size() % 2 == 1)
        corners.push_back(corners.back() + 0.5 * (corners.front() - corners.back()));
    std::vector<Quad> quads;
    for (std::size_t index = 1; index + 2 < corners.size(); index += 2)
        quads.push_back(
            make_quad({corners.front(), corners[index], corners[index + 1], corners[index + 2]}, {0, piece.extent()}));
    return quads;
}

/// Sutherland and Hodgman's clipping. Boost.Geometry's intersection takes 25 times as long, and this can run in a step.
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

/// The surface's height at a point of a quad. Adds the point's s to `covered`.
double height_at(const Piece& piece, const Quad& quad, Vec2 point, Range& covered) {
    if (piece.area()) {
        covered = piece.extent();
        return piece.placement.origin().z + piece.area()->point(piece.placement.to_local(point)).z;
    }
    const Road& road = piece.roads()[quad.part.road];
    const Foot foot = road.line->closest(piece.placement.to_local(point), quad.part.s);
    covered = piece.map() ? piece.extent() : covered.including(foot.s);
    return piece.placement.origin().z + road.height(foot.s, foot.t / road.plan_share(foot.s));
}

/// The points of two quads that are nearest to each other, if they do not overlap. Boost 1.74 gives only the distance.
std::pair<Vec2, Vec2> nearest_points(const Quad& a, const Quad& b) {
    std::pair nearest{a.centre, b.centre};
    for (const bool from_a : {true, false}) {
        for (const Vec2 corner : (from_a ? a : b).corners) {
            for (std::size_t side = 0; side < 4; ++side) {
                const Vec2 from = (from_a ? b : a).corners[side];
                const Vec2 along = (from_a ? b : a).corners[(side + 1) % 4] - from;
                const Vec2 foot = from + std::clamp(dot(corner - from, along) / dot(along, along), 0.0, 1.0) * along;
                if (distance(corner, foot) < distance(nearest.first, nearest.second))
                    nearest = from_a ? std::pair(corner, foot) : std::pair(foot, corner);
            }
        }
    }
    return nearest;
}

/// Whether the second quad is only a little further along the same road, or across a join.
bool follows(const Piece& first, const Quad& a, const Piece& second, const Quad& b) {
    constexpr double close_by = 10; // m of s
    if (&first == &second)
        return a.part.s.widened(close_by).within(b.part.s).size() >= 0;
    const auto is_by = [](const Piece& piece, const Quad& quad, std::size_t port) {
        return !piece.course() || quad.part.s.widened(close_by).contains(piece.port_s(port));
    };
    const auto meet = [](Vec3 one, Vec3 other) { // maybe with a very short course between them
        const double gap = distance(one.plan(), other.plan());
        return gap <= touching && std::abs(one.z - other.z) <= gap + end_inset;
    };
    for (std::size_t port = 0; port < first.ports.size(); ++port)
        for (std::size_t other = 0; other < second.ports.size(); ++other)
            if (is_by(first, a, port) && is_by(second, b, other) &&
                meet(first.ports[port].position, second.ports[other].position))
                return true;
    return false;
}

std::optional<Overlap> overlap_of(const Piece& first, const Quad& a, const Piece& second, const Quad& b) {
    constexpr Range nothing{std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};
    Overlap overlap{nothing, nothing, nothing};
    const auto add = [&](Vec2 on_a, Vec2 on_b) {
        overlap.rise = overlap.rise.including(height_at(first, a, on_a, overlap.first_s) -
                                              height_at(second, b, on_b, overlap.second_s));
    };
    if (const Polygon common = common_part(a, b); !common.empty()) {
        for (const Vec2 corner : common)
            add(corner, corner);
        return overlap;
    }
    if (follows(first, a, second, b))
        return std::nullopt;

    // The ground must meet both edges, so roads that touch at different heights would leave a step in it.
    const auto [on_a, on_b] = nearest_points(a, b);
    const double gap = distance(on_a, on_b);
    if (gap > touching)
        return std::nullopt;
    add(on_a, on_b);
    // Twice the inset, as it is more s on the inside of a bend. Else a cut would leave a sliver of road.
    overlap.first_s = overlap.first_s.widened(2 * end_inset);
    overlap.second_s = overlap.second_s.widened(2 * end_inset);
    return std::abs(overlap.rise.low) > std::max(end_inset, gap - 2 * side_inset) ? std::optional(overlap)
                                                                                  : std::nullopt;
}

std::vector<Quad> quads_over(const Piece& piece, std::size_t stretch) {
    if (piece.area())
        return area_quads(piece);
    const auto [road, s] = piece.stretch(stretch);
    const std::vector<Station> cuts = stations(piece, road, s);
    std::vector<Quad> quads;
    for (std::size_t i = 1; i < cuts.size(); ++i)
        if (s.size() > 0 && cuts[i - 1].edges.size() + cuts[i].edges.size() > 0)
            quads.push_back(between(road, cuts[i - 1], cuts[i]));
    return quads;
}

} // namespace

Footprint footprint_of(const Piece& piece, std::size_t stretch) {
    if (piece.area())
        return {0, piece.extent(), piece.centre, piece.radius, piece.placement.origin().z};
    const auto [road, s] = piece.stretch(stretch);
    const Vec3 middle = road_point(piece, road, s.middle(), 0).position;
    const Range across = piece.roads()[road].envelope(s);
    return {stretch, piece.map() ? piece.extent() : s, middle.plan(), s.size() / 2 + std::max(-across.low, across.high),
            middle.z};
}

const std::vector<Quad>& quads_of(const Piece& piece, const Footprint& print) {
    if (!print.quads)
        print.quads = std::make_shared<const std::vector<Quad>>(quads_over(piece, print.stretch));
    return *print.quads;
}

std::vector<Overlap> overlaps(const Piece& first, const Footprint& first_print, const Piece& second,
                              const Footprint& second_print) {
    std::vector<Overlap> found;
    for (const Quad& a : quads_of(first, first_print)) {
        if (distance(a.centre, second_print.centre) > a.radius + second_print.radius)
            continue;
        for (const Quad& b : quads_of(second, second_print)) {
            if ((&first_print == &second_print && &a <= &b) ||
                distance(a.centre, b.centre) > a.radius + b.radius + touching)
                continue;
            if (const auto overlap = overlap_of(first, a, second, b))
                found.push_back(*overlap);
        }
    }
    return found;
}

} // namespace roadloom
