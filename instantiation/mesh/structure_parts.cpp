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

void add_kerbed_strip(Mesh& mesh, std::span<const Station> stations,
                      const std::function<KerbedCut(const Station&)>& cut_at) {
    constexpr Range z{-0.2, 0.12}; // m
    const auto section_at = [&](const Station& station) {
        const auto [across, lift] = cut_at(station);
        const double top = lift + std::min(z.high, across.size()); // a lane that opens leaves no fin
        return std::array<Vec2, 4>{{{across.high, z.low}, {across.high, top}, {across.low, top}, {across.low, z.low}}};
    };
    sweep_section(mesh, stations, fair_concrete, section_at);
    const auto corner = [&](const Station& end, std::size_t index) {
        return in_section(end, section_at(end).at(index));
    };
    const Station& first = stations.front();
    const Station& last = stations.back();
    add_face(mesh, {corner(first, 0), corner(first, 3), corner(first, 2), corner(first, 1)}, fair_concrete);
    add_face(mesh, {corner(last, 3), corner(last, 0), corner(last, 1), corner(last, 2)}, fair_concrete);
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
                add_kerbed_strip(mesh, cuts, [&](const Station& cut) {
                    const Range t = road.lane(just_within(s, cut.s), lane.id)->t;
                    return KerbedCut{{limits.clamp(cut.plan_share * t.low), limits.clamp(cut.plan_share * t.high)},
                                     road.is_plane() ? 0 : road.lift(just_within(s, cut.s), t.middle()).value};
                });
            }
    }
}

} // namespace roadloom
