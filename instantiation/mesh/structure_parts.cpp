#include "instantiation/mesh/structure_parts.hpp"

#include "instantiation/mesh/road_subdivision.hpp"

namespace roadloom {

void add_beam(Mesh& mesh, Vec3 from, Vec3 to, double width, Range z, Paint paint) {
    const Vec2 aside = width / 2 / distance(from.plan(), to.plan()) * left_of((to - from).plan());
    const auto outline = [&](double height) {
        return std::array{from + at_height(-aside, height), to + at_height(-aside, height),
                          to + at_height(aside, height), from + at_height(aside, height)};
    };
    const auto bottom = outline(z.low);
    const auto top = outline(z.high);
    for (std::size_t i = 0; i < 4; ++i)
        add_face(mesh, {bottom[i], bottom[(i + 1) % 4], top[(i + 1) % 4], top[i]}, paint);
    add_face(mesh, {top[0], top[1], top[2], top[3]}, paint);
    add_face(mesh, {bottom[3], bottom[2], bottom[1], bottom[0]}, paint);
}

void add_walkways(Mesh& mesh, const Piece& piece, const Stretch& part, double cell, Range limits) {
    const Road& road = piece.roads()[part.road];
    for (std::size_t index = road.section_index(part.s.low); index <= road.section_index(part.s.high); ++index) {
        const Range s = part.s.within(road.section_range(index));
        if (s.size() <= 1e-6)
            continue;
        const std::vector<Station> cuts = subdivide_road(piece, road, s, cell, 3);
        for (const Side side : {Side::left, Side::right})
            for (const Lane& lane : road.sections[index].lanes[side]) {
                if (lane.type != LaneType::verge && lane.type != LaneType::median)
                    continue;
                sweep_section(mesh, cuts, fair_concrete, [&](const Station& cut) {
                    const Range t = road.lane(just_within(s, cut.s), lane.id)->t;
                    const Range across{limits.clamp(cut.plan_share * t.low), limits.clamp(cut.plan_share * t.high)};
                    const double lift = road.is_plane() ? 0 : road.lift(just_within(s, cut.s), t.middle()).value;
                    const double top = lift + std::min(walkway_height, across.size());
                    return std::array<Vec2, 4>{
                        {{across.high, -0.2}, {across.high, top}, {across.low, top}, {across.low, -0.2}}};
                });
            }
    }
}

} // namespace roadloom
