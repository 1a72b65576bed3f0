#include "tests/promises/violations.hpp"

#include <map>
#include <numeric>

namespace roadloom::promises {
namespace {

constexpr double join_gap = 1e-3;             // m
constexpr double join_kink = 1e-4;            // rad
constexpr double slope_step = 1e-4;           // of gradient or cross slope
constexpr double least_headroom = 4.5 - 0.01; // m

/// Gradient and cross slope, for a driver who leaves by that port.
Vec2 slopes_at(const Piece& piece, std::size_t port) {
    if (const Area* area = piece.area()) {
        const Vec2 outward = direction(area->ports[port].pose.heading);
        const double along = dot(area->gradient, outward);
        return {along, dot(area->gradient, left_of(outward)) / std::hypot(1, along)};
    }
    const RoadTip tip = piece.tip_of(port);
    const Road& road = piece.roads()[tip.road];
    const double s = road.s_of(tip.end);
    return (tip.end == end_port ? 1 : -1) * Vec2{road.elevation.at(s).slope, road.cross_slope(s)};
}

/// A few metres of a course, or a sector of an area, a little inside its borders.
struct Slab {
    PieceId piece = 0;
    std::array<Vec3, 4> corners; ///< anticlockwise
    bool is_of_area = false;

    Vec3 middle() const { return 0.25 * (corners[0] + corners[1] + corners[2] + corners[3]); }

    bool covers(Vec2 point) const {
        for (std::size_t side = 0; side < 4; ++side)
            if (cross(corners[(side + 1) % 4].plan() - corners[side].plan(), point - corners[side].plan()) <= 0)
                return false;
        return true;
    }

    double height_at(Vec2 point) const {
        const Vec3 normal = cross(corners[2] - corners[0], corners[3] - corners[1]);
        return middle().z - dot(normal.plan(), point - middle().plan()) / normal.z;
    }
};

constexpr double slab_length = 2;   // m
constexpr double slab_inset = 0.15; // m

std::vector<Slab> slabs_in_view(const World& world, View view) {
    std::vector<Slab> slabs;
    for (const LaidPiece& laid : *world.pieces) {
        const Piece& piece = *laid.piece;
        if (piece.area() && distance_to_area(piece, view.eye) <= view.radius) {
            const std::vector<Vec2> corners = piece.area()->corners();
            const Vec2 middle =
                std::accumulate(corners.begin(), corners.end(), Vec2{}) / static_cast<double>(corners.size());
            const auto at = [&](Vec2 corner) {
                return piece.placement.to_world(piece.area()->point(middle + 0.98 * (corner - middle)));
            };
            for (std::size_t index = 0; index < corners.size(); ++index) {
                const Vec2 next = corners[(index + 1) % corners.size()];
                slabs.push_back(
                    {piece.id,
                     {at(middle), at(corners[index]),
                      at(0.5 * (corners[index] + next) + 0.005 * (corners[index] + next - 2 * middle)), at(next)},
                     true});
            }
        }
        for (const Range standing : laid.standing) {
            along_course(piece, {standing}, view, slab_length, [&](double from) {
                const Range s = Range{from, from + slab_length}.within(standing).widened(-slab_inset);
                const Range t = piece.road.edges(from).widened(-slab_inset);
                const auto at = [&](double along, double across) {
                    return road_point(piece, 0, along, across).position;
                };
                if (s.size() > 0)
                    slabs.push_back(
                        {piece.id, {at(s.low, t.low), at(s.high, t.low), at(s.high, t.high), at(s.low, t.high)}});
            });
        }
    }
    return slabs;
}

} // namespace

void check_joins(const World& world, View view, Violations& found) {
    for (const LaidPiece& laid : *world.pieces) {
        for (std::size_t port = 0; port < laid.joins.size(); ++port) {
            if (!laid.joins[port])
                continue;
            const auto [other_id, other_port] = *laid.joins[port];
            const LaidPiece* other = world.find(other_id);
            const PortPose& here = laid.piece->ports[port];
            const Vec2 place = here.position.plan();
            if (other == nullptr || other->joins[other_port] != PiecePort{laid.piece->id, port}) {
                found.add("one-sided join", place);
                continue;
            }
            const PortPose& there = other->piece->ports[other_port];
            if (norm(here.position - there.position) > join_gap ||
                std::abs(wrap_angle(here.heading - there.heading - pi)) > join_kink)
                found.add("open join", place);
            const Vec2 step = slopes_at(*laid.piece, port) + slopes_at(*other->piece, other_port);
            if (view.contains(place) && norm(step) > slope_step)
                found.add("step in the slope", place,
                          fmt::format("pieces {} and {}: {:.4f} along, {:.4f} across", laid.piece->id, other_id, step.x,
                                      step.y));
        }
    }
}

void check_no_collisions(const World& world, View view, Violations& found) {
    constexpr double square = 16; // m
    const auto index_of = [](double coordinate) { return static_cast<std::int64_t>(std::floor(coordinate / square)); };
    const std::vector<Slab> slabs = slabs_in_view(world, view);
    std::map<std::pair<std::int64_t, std::int64_t>, std::vector<const Slab*>> squares;
    for (const Slab& slab : slabs) {
        const auto [west, east] = std::ranges::minmax(slab.corners, {}, &Vec3::x);
        const auto [south, north] = std::ranges::minmax(slab.corners, {}, &Vec3::y);
        for (std::int64_t column = index_of(west.x); column <= index_of(east.x); ++column)
            for (std::int64_t row = index_of(south.y); row <= index_of(north.y); ++row)
                squares[{column, row}].push_back(&slab);
    }
    for (const Slab& slab : slabs) {
        for (const Vec3 point : {slab.corners[0], slab.corners[1], slab.corners[2], slab.corners[3], slab.middle()}) {
            for (const Slab* other : squares[{index_of(point.x), index_of(point.y)}]) {
                if (other == &slab || (slab.is_of_area && other->piece == slab.piece) || !view.contains(point.plan()) ||
                    !other->covers(point.plan()) ||
                    std::abs(other->height_at(point.plan()) - point.z) >= least_headroom)
                    continue;
                found.add("roads collide", point.plan(), fmt::format("pieces {} and {}", slab.piece, other->piece));
                return;
            }
        }
    }
}

} // namespace roadloom::promises
