// Arrows and zebras.
#include "base/ranges.hpp"
#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/roadside/crosswalks.hpp"
#include "instantiation/roadside/signs.hpp"

namespace roadloom {
namespace {

constexpr Paint arrow_paint{{240, 240, 235}, Layer::marking};
constexpr double paint_lift = 0.01; // m

/// `at(x, y)` is the road's surface, x m towards the junction and y m to the left.
template <typename At>
void add_arrow(Mesh& mesh, const LaneArrow& arrow, At at) {
    const auto stroke = [&](Vec2 from, Vec2 to, double width) {
        const Vec2 half = width / 2 / distance(from, to) * left_of(to - from);
        add_quadstrip(mesh, std::array{Rung{at(from + half), at(from - half)}, Rung{at(to + half), at(to - half)}},
                      arrow_paint);
    };
    const auto head = [&](Vec2 base, Vec2 tip, double width) {
        const Vec2 half = width / 2 / distance(base, tip) * left_of(tip - base);
        add_face(mesh, {at(base + half), at(base - half), at(tip)}, arrow_paint);
    };
    stroke({0, 0}, {arrow.straight ? 3.4 : 2.1, 0}, 0.18);
    if (arrow.straight)
        head({3.4, 0}, {5, 0}, 0.6);
    for (const Side side : {Side::left, Side::right}) {
        if (!arrow.turns[side])
            continue;
        stroke({1.9, 0}, {1.9, 0.5 * sign_of(side)}, 0.4);
        head({1.9, 0.5 * sign_of(side)}, {1.9, sign_of(side)}, 1.4);
    }
}

/// Whether the arm beyond a course's port has turn lanes, and so arrows of its own.
bool meets_turn_lanes(const World& world, const LaidPiece& course, std::size_t port) {
    const std::optional<PiecePort> join = course.joins[port];
    const Area* area = join ? world.find(join->piece)->piece->area() : nullptr;
    return area != nullptr && std::ranges::count(area->arrows, join->port, &AreaArrow::port) > 0;
}

void add_arrows(Mesh& mesh, const World& world, const LaidPiece& course, std::size_t port, Range limits) {
    if (meets_turn_lanes(world, course, port))
        return;
    const double towards = port == end_port ? 1 : -1;
    for (const double before : {12.0, 42.0}) {
        const double s = course.piece->port_s(port) - towards * before;
        if (s < limits.low || s >= limits.high || !covers(course.standing, Range{s, s}.widened(5)))
            continue;
        for (const LaneArrow& arrow : lane_arrows(world, course, port))
            add_arrow(mesh, arrow, [&](Vec2 local) {
                return road_point(*course.piece, 0, s + towards * local.x, arrow.t + towards * local.y).position +
                       Vec3{0, 0, paint_lift};
            });
    }
}

/// On the plane of an area.
Vec3 painted_at(const Piece& area, Vec2 local) {
    return area.placement.to_world(area.area()->point(local)) + Vec3{0, 0, paint_lift};
}

void add_zebra(Mesh& mesh, const Piece& area, const Crosswalk& crosswalk) {
    const Vec2 from = area.placement.to_local(crosswalk.ends[0].plan());
    const Vec2 to = area.placement.to_local(crosswalk.ends[1].plan());
    const Placement place(at_height(from, 0), heading_of(to - from));
    const double length = distance(from, to);
    const int stripes = static_cast<int>(length);
    for (int stripe = 0; stripe < stripes; ++stripe) {
        const auto at = [&](double along, double aside) {
            return painted_at(
                area, place.to_world(Vec2{(length - stripes) / 2 + stripe + along, aside * crosswalk_width / 2}));
        };
        add_face(mesh, {at(0.25, 1), at(0.25, -1), at(0.75, -1), at(0.75, 1)}, {{232, 232, 226}, Layer::marking});
    }
}

void add_area_paint(Mesh& mesh, const Piece& area) {
    for (const Crosswalk& crosswalk : crosswalks_of(area, 0))
        if (crosswalk.is_marked)
            add_zebra(mesh, area, crosswalk);
    for (const AreaArrow& arrow : area.area()->arrows) {
        const Placement place(at_height(arrow.pose.position, 0), arrow.pose.heading);
        add_arrow(mesh, {0, arrow.turns, arrow.straight},
                  [&](Vec2 local) { return painted_at(area, place.to_world(local)); });
    }
}

} // namespace

void add_junction_paint(RoadPart& part, const Furnishing& at) {
    if (!at.shows_signs())
        return;
    if (at.piece().course())
        for (const std::size_t port : {begin_port, end_port})
            add_arrows(part.mesh, at.ground.world(), at.laid, port, at.piece().stretch(at.stretch).s);
    if (at.piece().area())
        add_area_paint(part.mesh, at.piece());
}

} // namespace roadloom
