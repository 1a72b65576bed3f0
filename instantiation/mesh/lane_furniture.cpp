// What marks out a course's lanes.
#include "base/ranges.hpp"
#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/mesh/map_furniture.hpp"
#include "instantiation/mesh/road_mesh.hpp"
#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/roadside/crosswalks.hpp"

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

} // namespace

void add_lane_furniture(RoadPart& part, const Furnishing& at) {
    if (at.piece().course() && at.shows_posts())
        add_delineators(part.mesh, at.piece(), parts_within(at.laid.grounded(), at.piece().stretch(at.stretch).s));
}

} // namespace roadloom
