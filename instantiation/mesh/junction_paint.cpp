// Arrows and zebras.
#include "base/ranges.hpp"
#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/mesh/map_furniture.hpp"
#include "instantiation/mesh/road_mesh.hpp"
#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/roadside/crosswalks.hpp"

namespace roadloom {

namespace {

constexpr Paint arrow_paint{{240, 240, 235}, Layer::marking};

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

void add_arrows(Mesh& mesh, const World& world, const LaidPiece& course, std::size_t port, Range limits) {
    const double towards = port == end_port ? 1 : -1;
    for (const double before : {12.0, 42.0}) {
        const double s = course.piece->port_s(port) - towards * before;
        if (s < limits.low || s >= limits.high || !covers(course.standing, Range{s, s}.widened(5)))
            continue;
        for (const LaneArrow& arrow : lane_arrows(world, course, port))
            add_arrow(mesh, arrow, [&](Vec2 local) {
                return road_point(*course.piece, 0, s + towards * local.x, arrow.t + towards * local.y).position +
                       Vec3{0, 0, 0.01};
            });
    }
}

void add_zebra(Mesh& mesh, const Crosswalk& crosswalk) {
    const auto [from, to] = crosswalk.ends;
    const Placement place(from, heading_of((to - from).plan()));
    const double length = norm(to - from);
    const int stripes = static_cast<int>(length);
    for (int stripe = 0; stripe < stripes; ++stripe) {
        const auto at = [&](double along, double aside) {
            return place.to_world(Vec3{(length - stripes) / 2 + stripe + along, aside * crosswalk_width / 2, 0.01});
        };
        add_face(mesh, {at(0.25, 1), at(0.25, -1), at(0.75, -1), at(0.75, 1)}, {{232, 232, 226}, Layer::marking});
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
        for (const Crosswalk& crosswalk : crosswalks_of(at.piece(), 0))
            if (crosswalk.is_marked)
                add_zebra(part.mesh, crosswalk);
}

} // namespace roadloom
