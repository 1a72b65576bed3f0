#include "base/text.hpp"
#include "instantiation/mesh/map_furniture.hpp"
#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/mesh/triangulation.hpp"
#include "instantiation/mesh/tunnel_mesh.hpp"
#include "instantiation/roadside/map_objects.hpp"

namespace roadloom {
namespace {

constexpr Paint cast_stone{{172, 170, 162}, Layer::base, Finish::concrete};
constexpr Paint flat_roof{{96, 94, 90}, Layer::base, Finish::concrete};
constexpr Paint turf{Cover{}.colour, Layer::base, Finish::grass};
constexpr double lowest_object = 0.05; // m: what is flatter is paint or a patch
constexpr double footing = 0.5;        // m that an object on the ground reaches into it

Paint paint_of_type(const std::string& given) {
    const std::string type = lower_case(given);
    if (type == "building")
        return {{214, 206, 190}, Layer::base, Finish::plaster_bay};
    if (type == "vegetation" || type == "tree")
        return {{70, 104, 50}, Layer::base, Finish::leaves};
    if (type == "pole" || type == "streetlamp" || type == "railing" || type == "gantry")
        return {{168, 172, 176}};
    return cast_stone;
}

void add_prism(Mesh& mesh, const Piece& map, std::size_t road, const MapObject& object) {
    const std::vector<Vec2> corners = corners_of(object);
    const Placement place = placement_of(map, road, object);
    const Paint paint = paint_of_type(object.type);
    const Range z{object.above < footing ? -footing : 0, object.height};
    const auto at = [&](std::size_t corner, double height) {
        return place.to_world(at_height(corners[corner % corners.size()], height));
    };
    for (std::size_t i = 0; i < corners.size(); ++i)
        add_face(mesh, {at(i, z.low), at(i + 1, z.low), at(i + 1, z.high), at(i, z.high)}, paint);
    const Paint lid = paint.finish == Finish::plaster_bay ? flat_roof : paint;
    for (const auto& [a, b, c] : polygon_triangles(corners)) {
        add_face(mesh, {at(a, z.high), at(b, z.high), at(c, z.high)}, lid);
        if (z.low == 0)
            add_face(mesh, {at(c, 0), at(b, 0), at(a, 0)}, lid);
    }
}

/// A point given as (t, height). Beyond the road's edges the height counts from the nearer edge.
Vec3 corner_at(const Road& road, const Station& station, Vec2 corner) {
    const double on_road = station.edges.clamp(station.plan_share * corner.x) / station.plan_share;
    return at_height(station.at(station.plan_share * corner.x), surface_at(road, station, on_road).z + corner.y);
}

/// Sweeps a line across the road, given as (t, height) from left to right as seen from its front, along the stations.
template <typename Cut>
void sweep(Mesh& mesh, const Road& road, const std::vector<Station>& cuts, Paint paint, Cut cut_at) {
    std::vector<std::vector<Rung>> strips(cut_at(cuts.front()).size() - 1);
    for (const Station& station : cuts) {
        const auto cut = cut_at(station);
        for (std::size_t i = 0; i < strips.size(); ++i)
            strips[i].push_back({corner_at(road, station, cut.at(i)), corner_at(road, station, cut.at(i + 1))});
    }
    for (const std::vector<Rung>& rungs : strips)
        add_quadstrip(mesh, rungs, paint);
}

/// An upright face across the road. Its corners are (t, height), anticlockwise as seen when looking along s.
void add_end_face(Mesh& mesh, const Road& road, const Station& station, const std::array<Vec2, 4>& corners,
                  Paint paint) {
    const auto at = [&](std::size_t i) { return corner_at(road, station, corners.at(i)); };
    add_face(mesh, {at(0), at(1), at(2), at(3)}, paint);
    add_face(mesh, {at(3), at(2), at(1), at(0)}, paint);
}

void add_map_rail(Mesh& mesh, const Piece& map, const Stretch& part, const MapRail& rail, double cell) {
    const Road& road = map.roads()[part.road];
    const auto cut_at = [&](const Station& station) {
        const Range t = rail_across(rail, station.s);
        const double base = rail_value(rail, rail.above, station.s);
        const Range z{base < lowest_object ? base - footing : base, base + rail_value(rail, rail.height, station.s)};
        return std::array<Vec2, 5>{
            {{t.high, z.low}, {t.high, z.high}, {t.low, z.high}, {t.low, z.low}, {t.high, z.low}}};
    };
    const std::vector<Station> cuts = subdivide_road(map, road, part.s, cell, 3);
    sweep(mesh, road, cuts, paint_of_type(rail.type), cut_at);
    for (const Station& end : {cuts.front(), cuts.back()})
        if (const auto cut = cut_at(end); end.s == rail.s.low || end.s == rail.s.high)
            add_end_face(mesh, road, end, {cut[0], cut[3], cut[2], cut[1]}, paint_of_type(rail.type));
}

/// A map's tunnel stands on the terrain, under a mound of its own.
void add_mound(Mesh& mesh, const Piece& map, const Stretch& part, Range tunnel, double cell) {
    const Road& road = map.roads()[part.road];
    const std::vector<Station> cuts = subdivide_road(map, road, part.s, cell, 3);
    const Range t = BoreWalls(map, part.road, {tunnel, tunnel}).at(cuts.front()).widened(tunnel_shell);
    constexpr double top = tunnel_crown + tunnel_shell + 0.4;
    constexpr double deep = -2;
    const std::array<Vec2, 4> mound{
        {{t.high + mound_width - 1, deep}, {t.high, top}, {t.low, top}, {t.low - mound_width + 1, deep}}};
    sweep(mesh, road, cuts, turf, [&](const Station&) { return mound; });
    for (const Station& end : {cuts.front(), cuts.back()}) {
        if (end.s != tunnel.low && end.s != tunnel.high)
            continue;
        add_end_face(mesh, road, end, {mound[0], {t.high, deep}, mound[1], mound[1]}, cast_stone);
        add_end_face(mesh, road, end, {{{t.low, deep}, mound[3], mound[2], mound[2]}}, cast_stone);
    }
}

} // namespace

void add_structures(Mesh& mesh, const Piece& map, const Stretch& stretch, double cell) {
    const RoadFacts& facts = map.map()->facts[stretch.road];
    const double least_height = std::max(lowest_object, cell / 20 - 0.5); // far off, low things are less than a pixel
    for (const MapObject& object : facts.objects)
        if (belongs_to(map, stretch, object.s) && object.height >= least_height && !scenery_kind(object))
            add_prism(mesh, map, stretch.road, object);
    for (const MapRail& rail : facts.rails)
        if (const Range s = rail.s.within(stretch.s);
            s.size() > 0 && std::max(rail.height.low, rail.height.high) >= lowest_object)
            add_map_rail(mesh, map, {stretch.road, s}, rail, cell);
    for (const Range tunnel : facts.tunnels)
        if (const Range s = tunnel.within(stretch.s); s.size() > 0)
            add_mound(mesh, map, {stretch.road, s}, tunnel, cell);
}

} // namespace roadloom
