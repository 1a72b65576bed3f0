// What marks out a course's lanes.
#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/mesh/lane_symbols.hpp"
#include "instantiation/mesh/road_subdivision.hpp"

namespace roadloom {

namespace {

constexpr Paint white_plastic{{240, 240, 236}};
constexpr Paint reflector{{235, 235, 225}, Layer::verge, Finish::reflector};
constexpr double delineator_spacing = 50; // m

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
    const auto needs_no_posts = [](const Lane& lane) {
        return lane.type == LaneType::pavement || lane.type == LaneType::parking;
    };
    for (const Side side : {Side::left, Side::right})
        every(delineator_spacing, ranges, [&](double s) {
            if (std::ranges::any_of(piece.road.section_at(s).lanes[side], needs_no_posts))
                return;
            const RoadPoint foot = road_point(piece, 0, s, piece.road.asphalt_edge(s, side) + sign_of(side) * 0.55);
            add_delineator(mesh, {foot.position, foot.heading});
        });
}

/// It stands with its back to the road's outer edge, and is open towards the road.
void add_bus_shelter(Mesh& mesh, const Piece& piece, const BusStop& stop) {
    constexpr Paint glazing{{150, 178, 186}};
    constexpr Paint bench{{138, 112, 82}, Layer::base, Finish::planks};
    constexpr double half_length = 2; // m
    constexpr double depth = 1.1;     // m
    constexpr double height = 2.3;    // m
    constexpr double kerb_room = 0.4; // m at least, from the asphalt
    const double s = stop.s.middle();
    const Side side = stop.lane > 0 ? Side::left : Side::right;
    const Range edges = piece.road.edges(s);
    const double back = std::max(side == Side::left ? edges.high : -edges.low,
                                 sign_of(side) * piece.road.asphalt_edge(s, side) + kerb_room + depth);
    const RoadPoint foot = road_point(piece, 0, s, sign_of(side) * back);
    const Placement place(foot.position, foot.heading + (side == Side::left ? pi : 0)); // y points at the road
    add_box(mesh, place, {-half_length - 0.1, -0.05, height}, {half_length + 0.1, depth + 0.2, height + 0.1}, housing);
    add_box(mesh, place, {-half_length, 0.02, 0.2}, {half_length, 0.05, height - 0.1}, glazing);
    add_box(mesh, place, {-1.2, 0.1, 0.42}, {1.2, 0.45, 0.48}, bench);
    for (const double x : {-half_length, half_length}) {
        add_box(mesh, place, {x - 0.015, 0.05, 0.2}, {x + 0.015, depth - 0.05, height - 0.1}, glazing);
        for (const double y : {0.04, depth - 0.04})
            add_box(mesh, place, {x - 0.04, y - 0.04, -0.3}, {x + 0.04, y + 0.04, height}, housing);
        add_box(mesh, place, {x / 2 - 0.03, 0.2, -0.3}, {x / 2 + 0.03, 0.35, 0.42}, housing);
    }
}

} // namespace

void add_lane_furniture(RoadPart& part, const Furnishing& at) {
    const Piece& piece = at.piece();
    if (!piece.course() || !at.shows_signs())
        return;
    const Range stretch = piece.stretch(at.stretch).s;
    if (at.shows_posts())
        add_delineators(part.mesh, piece, parts_within(at.laid.grounded(), stretch));
    for (const Range standing : parts_within(at.laid.standing, stretch)) {
        if (at.shows_posts())
            add_lane_symbols(part.mesh, piece, standing);
        for (const BusStop& stop : piece.model().facts.front().bus_stops)
            if (stop.s.middle() >= standing.low && stop.s.middle() < standing.high)
                add_bus_shelter(part.mesh, piece, stop);
    }
}

} // namespace roadloom
