#include "instantiation/mesh/furniture_mesh.hpp"

#include "base/ranges.hpp"
#include "instantiation/mesh/map_furniture.hpp"
#include "instantiation/mesh/road_mesh.hpp"
#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/roadside/crosswalks.hpp"

namespace roadloom {
namespace {

constexpr Paint galvanised{{168, 172, 176}};
constexpr Paint housing{{34, 36, 38}};
constexpr Paint white_plastic{{240, 240, 236}};
constexpr Paint reflector{{235, 235, 225}, Layer::verge, Finish::reflector};
constexpr Paint arrow_paint{{240, 240, 235}, Layer::marking};

// All in m.
constexpr double delineator_spacing = 50;
constexpr double pier_spacing = 25;
constexpr double sign_size = 0.9;
constexpr double coarsest_furnished = 30; // of `cell`

/// Calls `visit(s)` in the middle of each period of `spacing` m that lies in the ranges.
template <typename Visit>
void every(double spacing, const std::vector<Range>& ranges, Visit visit) {
    for (const Range range : ranges)
        for (auto n = std::llround(range.low / spacing); (static_cast<double>(n) + 0.5) * spacing < range.high; ++n)
            visit((static_cast<double>(n) + 0.5) * spacing);
}

void add_sign_post(RoadPart& part, const SignPost& post) {
    const Placement place(post.foot, post.heading);
    double top = 2 + sign_size * static_cast<double>(post.signs.size());
    add_pole(part.mesh, place.to_world(Vec3{0.06, 0, 0}), {-1, top - 0.3});
    for (const RoadSign& sign : post.signs) {
        const double size = sign.kind == SignKind::give_way || sign.kind == SignKind::crossroads ? 1.2 : 1;
        part.signs.push_back(sign_board(sign, place, size * Vec2{sign_size, sign_size}, top));
        top -= size * sign_size;
    }
}

void add_delineator(Mesh& mesh, const Placement& place) {
    add_box(mesh, place, {-0.05, -0.06, -0.3}, {0.05, 0.06, 1}, white_plastic);
    for (const double side : {-1.0, 1.0}) {
        const auto add_patch = [&](double half_width, Range z, Paint paint) {
            const auto at = [&](double y, double height) {
                return place.to_world(side * Vec3{0.051, y, side * height});
            };
            add_face(mesh,
                     {at(-half_width, z.low), at(half_width, z.low), at(half_width, z.high), at(-half_width, z.high)},
                     paint);
        };
        add_patch(0.06, {0.6, 0.85}, {housing.colour, Layer::verge});
        add_patch(0.022, {0.64, 0.81}, {reflector.colour, Layer::pavement, reflector.finish});
    }
}

void add_delineators(Mesh& mesh, const Piece& piece, const std::vector<Range>& ranges) {
    const CrossSection& section = piece.course()->cross_section;
    for (const Side side : {Side::left, Side::right}) {
        const std::vector<Strip>& strips = section.strips[side];
        if (std::ranges::count(strips, LaneType::pavement, &Strip::type) > 0)
            continue;
        every(delineator_spacing, ranges, [&](double s) {
            const RoadPoint foot = road_point(piece, 0, s, asphalt_edge(section, side) + sign_of(side) * 0.55);
            add_delineator(mesh, {foot.position, foot.heading});
        });
    }
}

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

/// None stands on or beside a road below.
void add_pier(Mesh& mesh, Ground& ground, const Piece& piece, std::size_t index, double s) {
    const Range t = piece.roads()[index].edges(s);
    const RoadPoint top = road_point(piece, index, s, t.middle());
    const Placement place(top.position, top.heading);
    double depth = 0;
    for (int probe = 0; probe < 15; ++probe) {
        const auto [across, along] = std::div(probe, 3);
        const Vec2 point = place.to_world(Vec2{3.0 * (along - 1), (across - 2) * (t.size() / 8 + 1)});
        const double z = ground.at(point).z;
        if (const auto road = ground.nearest_road(point, z);
            road && road->distance == 0 && road->position.h > -1 && top.position.z - z > 1)
            return;
        depth = std::max(depth, top.position.z - z);
    }
    if (depth > 1.5)
        add_box(mesh, place, {-0.5, -t.size() / 4, -depth - 5}, {0.5, t.size() / 4, -0.8},
                {{164, 162, 156}, Layer::base, Finish::concrete});
}

/// One head by the kerb, and one on an arm over the lanes.
void add_signals(RoadPart& part, const LaidPiece& area, const AreaEntry& entry, const SignPost& post) {
    const Placement place(post.foot + at_height(1.5 * direction(post.heading), 0), post.heading);
    const Side side = area.piece->network->drive_on;
    const double arm = -sign_of(side) * (1.1 + std::abs(asphalt_edge(entry.cross_section, side)) / 2);
    add_pole(part.mesh, place.origin(), {-1, 6}, 0.08);
    add_box(part.mesh, place, {-0.05, std::min(arm, 0.0), 5.8}, {0.05, std::max(arm, 0.0), 5.92}, galvanised);
    for (const Vec3 head : {Vec3{-0.3, 0, 2.7}, Vec3{-0.27, arm, 5.6}})
        add_signal_head(part, {area.piece->id, area.piece->area()->signal_group_at(entry.port)},
                        {place.to_world(head), post.heading});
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

void furnish_stretch(RoadPart& part, Ground& ground, const LaidPiece& laid, std::size_t stretch, double cell) {
    const Piece& piece = *laid.piece;
    const Stretch own = piece.stretch(stretch);
    const Range limits = own.s;
    every(pier_spacing, parts_within(laid.bridges_on(own.road), limits),
          [&](double s) { add_pier(part.mesh, ground, piece, own.road, s); });
    if (piece.map()) {
        add_structures(part.mesh, piece, own, cell);
        if (cell <= coarsest_furnished)
            add_map_signals(part, piece, own);
        return;
    }
    if (cell > coarsest_furnished)
        return;
    if (cell <= coarsest_furnished / 2)
        add_delineators(part.mesh, piece, parts_within(laid.grounded(), limits));
    for (const std::size_t port : {begin_port, end_port}) {
        add_arrows(part.mesh, ground.world(), laid, port, limits);
        if (limits.contains(piece.port_s(port)))
            if (const std::optional<SignPost> post = limit_post(ground.world(), laid, port))
                add_sign_post(part, *post);
    }
}

void furnish_area(RoadPart& part, const LaidPiece& area, double cell) {
    if (cell > coarsest_furnished)
        return;
    for (const Crosswalk& crosswalk : crosswalks_of(*area.piece, 0))
        if (crosswalk.is_marked)
            add_zebra(part.mesh, crosswalk);
    for (const AreaEntry& entry : area.piece->area()->entries) {
        const SignPost post = entry_post(*area.piece, entry);
        if (area.piece->area()->control == Control::signals)
            add_signals(part, area, entry, post);
        else if (!post.signs.empty())
            add_sign_post(part, post);
    }
}

} // namespace

SignBoard sign_board(RoadSign sign, const Placement& place, Vec2 size, double top) {
    const auto at = [&](double right, double up) {
        return place.to_world(Vec3{0, size.x * (0.5 - right), top - size.y * (1 - up)});
    };
    return {std::move(sign), {at(0, 0), at(1, 0), at(1, 1), at(0, 1)}};
}

void add_pole(Mesh& mesh, Vec3 foot, Range z, double radius) {
    add_revolved(mesh, {foot, 0}, {{z.low, radius}, {z.high, radius}}, 5, galvanised);
}

void add_signal_head(RoadPart& part, SignalId id, const Placement& place) {
    constexpr std::array<Colour, 3> unlit{{{16, 44, 30}, {64, 46, 14}, {64, 18, 16}}};
    add_box(part.mesh, place, {0, -0.19, -0.5}, {0.22, 0.19, 0.5}, housing);
    for (int lamp = 0; lamp < 3; ++lamp) {
        const auto at = [&](double y, double z) {
            return place.to_world(Vec3{-0.002, 0.11 * y, 0.11 * z + SignalHead::lamp_spacing * (lamp - 1)});
        };
        add_face(part.mesh, {at(0.5, -0.87), at(-0.5, -0.87), at(-1, 0), at(-0.5, 0.87), at(0.5, 0.87), at(1, 0)},
                 {unlit.at(static_cast<std::size_t>(lamp)), Layer::verge});
    }
    part.signals.push_back({id, place.origin(), place.heading()});
}

RoadPart road_part(Ground& ground, const LaidPiece& laid, std::size_t stretch, double cell) {
    RoadPart part{laid.piece->area() ? area_mesh(ground, *laid.piece, cell)
                                     : stretch_mesh(ground, laid, stretch, cell)};
    if (laid.piece->area())
        furnish_area(part, laid, cell);
    else
        furnish_stretch(part, ground, laid, stretch, cell);
    return part;
}

} // namespace roadloom
