#include "instantiation/mesh/road_bed.hpp"

#include "instantiation/mesh/facet.hpp"
#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/pieces/structures.hpp"

#include <algorithm>

namespace roadloom {
namespace {

/// The part of a convex polygon that lies to the left of a line, in plan.
std::vector<Vec3> left_part(const std::vector<Vec3>& polygon, Vec2 from, Vec2 to) {
    std::vector<Vec3> part;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
        const Vec3 here = polygon[i];
        const Vec3 next = polygon[(i + 1) % polygon.size()];
        const double here_left = cross(to - from, here.plan() - from);
        const double next_left = cross(to - from, next.plan() - from);
        if (here_left >= 0)
            part.push_back(here);
        if ((here_left >= 0) != (next_left >= 0))
            part.push_back(lerp(here, next, here_left / (here_left - next_left)));
    }
    return part;
}

/// The most that the terrain rises above the bed where they overlap in plan, m; 0 where it does not.
double excess(const Facet& terrain, const Facet& bed) {
    std::vector<Vec3> overlap(terrain.corners.begin(), terrain.corners.end());
    for (std::size_t i = 0; i < 3; ++i)
        overlap = left_part(overlap, bed.corners[i].plan(), bed.corners[(i + 1) % 3].plan());
    double most = 0;
    for (const Vec3 corner : overlap)
        most = std::max(most, bed.height_of(corner));
    return most;
}

std::vector<Facet> facets_of(const RoadBed& bed) {
    std::vector<Facet> facets;
    for (const auto* strips : {&bed.grounded, &bed.bridges})
        for (const std::vector<Rung>& rungs : *strips)
            for (std::size_t i = 1; i < rungs.size(); ++i) {
                facets.emplace_back(rungs[i - 1].left, rungs[i - 1].right, rungs[i].right);
                facets.emplace_back(rungs[i - 1].left, rungs[i].right, rungs[i].left);
            }
    std::erase_if(facets, [](const Facet& facet) { return !facet.faces_up(); });
    return facets;
}

/// How far the surface dips below the banked plane, m.
double deepest_dip(const Road& road, const Station& station) {
    constexpr int probes = 16;
    double dip = 0;
    for (int i = 0; i <= probes && !road.is_plane(); ++i) {
        const double t = std::lerp(station.edges.low, station.edges.high, 1.0 * i / probes) / station.plan_share;
        dip = std::max(dip, -road.lift(station.s, t).value);
    }
    return dip;
}

std::vector<Rung> stretch_bed(const Piece& piece, const Road& road, Range s, double cell, double depth) {
    std::vector<Rung> rungs;
    for (Station station : subdivide_road(piece, road, s, cell)) {
        station.z -= depth + deepest_dip(road, station);
        rungs.push_back(rung_at(station));
    }
    return rungs;
}

/// The x that a convex outline covers at a y.
Range across_outline(const std::vector<Vec2>& corners, double y) {
    Range x{HUGE_VAL, -HUGE_VAL};
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const Vec2 from = corners[i];
        const Vec2 to = corners[(i + 1) % corners.size()];
        if (std::abs(from.y - y) < 1e-6)
            x = x.including(from.x);
        else if ((from.y < y) != (to.y < y) && std::abs(to.y - y) >= 1e-6)
            x = x.including(std::lerp(from.x, to.x, (y - from.y) / (to.y - from.y)));
    }
    return x;
}

std::vector<Rung> area_bed(const Piece& piece, double cell, double depth) {
    const Area& area = *piece.area();
    const std::vector<Vec2> corners = area.corners();
    std::vector<double> levels; // of y
    levels.reserve(corners.size());
    for (const Vec2 corner : corners)
        levels.push_back(corner.y);
    const auto [low, high] = std::ranges::minmax(levels);
    const int steps = static_cast<int>(std::ceil((high - low) / cell));
    for (int i = 1; i < steps; ++i)
        levels.push_back(low + (high - low) * i / steps);
    std::ranges::sort(levels);
    levels.erase(std::ranges::unique(levels, [](double a, double b) { return b - a < 1e-6; }).begin(), levels.end());
    std::vector<Rung> rungs;
    for (const double y : levels) {
        const Range x = across_outline(corners, y);
        rungs.push_back({piece.placement.to_world(area.point({x.low, y}) - Vec3{0, 0, depth}),
                         piece.placement.to_world(area.point({x.high, y}) - Vec3{0, 0, depth})});
    }
    return rungs;
}

/// Makes a line an edge of the terrain.
void add_rim(RoadBed& bed, Vec2 from, Vec2 to, double cell) {
    const int steps = 1 + static_cast<int>(2 * distance(from, to) / cell);
    for (int i = 0; i < steps; ++i)
        bed.rims.push_back({from + (1.0 * i / steps) * (to - from), from + ((i + 1.0) / steps) * (to - from)});
}

void add_area(RoadBed& bed, const LaidPiece& laid, double cell) {
    const Piece& piece = *laid.piece;
    (is_deck(laid) ? bed.bridges : bed.grounded).push_back(area_bed(piece, cell, bed.depth));
    const std::vector<Vec2>& outline = piece.area()->outline;
    for (std::size_t i = 0; i < outline.size() && !is_deck(laid); ++i)
        add_rim(bed, piece.placement.to_world(outline[i]), piece.placement.to_world(outline[(i + 1) % outline.size()]),
                cell);
}

/// The hill must not begin before the portal.
void add_portals(RoadBed& bed, const Piece& piece, Range stretch, double cell) {
    for (const Earthwork& work : earthworks_on(piece, stretch))
        for (const double s : {work.s.low, work.s.high})
            if (work.kind == Earthwork::Kind::hill && stretch.contains(s)) {
                const Station station = station_at(piece, piece.road, s);
                const Range t = station.edges.widened(berm);
                add_rim(bed, station.at(t.low), station.at(t.high), cell);
            }
}

void add_stretches(RoadBed& bed, const LaidPiece& laid, const Tile& tile, double cell) {
    const Piece& piece = *laid.piece;
    for (const std::size_t stretch : stretches_near(piece, tile.centre(), tile.radius() + 2 * piece.half_width())) {
        const auto [road, limits] = piece.stretch(stretch);
        for (const Range standing : parts_within(laid.standing_on(road), limits)) {
            for (const Range s : parts_within(in_the_open(laid, road), standing))
                bed.grounded.push_back(stretch_bed(piece, piece.roads()[road], s, cell, bed.depth));
            for (const Range s : parts_within(laid.bridges_on(road), standing))
                bed.bridges.push_back(stretch_bed(piece, piece.roads()[road], s, cell, bed.depth));
            add_portals(bed, piece, standing, cell);
        }
    }
}

} // namespace

RoadBed road_bed(const World& world, const Tile& tile, double cell) {
    RoadBed bed{2 * road_tolerance(cell), {}, {}, {}};
    for (const LaidPiece& laid : *world.pieces) {
        const Piece& piece = *laid.piece;
        if (const Area* area = piece.area(); !area)
            add_stretches(bed, laid, tile, cell);
        else if (tile.distance_to(piece.placement.origin().plan()) <= std::hypot(area->width, area->length) / 2)
            add_area(bed, laid, cell);
    }
    return bed;
}

void press_under(const RoadBed& bed, Mesh& terrain) {
    const std::vector<Facet> bed_facets = facets_of(bed);
    std::vector<double> drops(terrain.vertices.size());
    for (const auto& triangle : terrain.triangles) {
        const Facet facet(terrain.position(triangle[0]), terrain.position(triangle[1]), terrain.position(triangle[2]));
        double drop = 0;
        for (const Facet& bed_facet : bed_facets)
            if (facet.may_overlap(bed_facet))
                drop = std::max(drop, excess(facet, bed_facet));
        for (const std::uint32_t vertex : triangle)
            drops[vertex] = std::max(drops[vertex], drop);
    }
    for (std::size_t i = 0; i < drops.size(); ++i)
        terrain.vertices[i].position[2] -= static_cast<float>(drops[i]);
}

} // namespace roadloom
