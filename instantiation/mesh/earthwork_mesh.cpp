#include "instantiation/mesh/earthwork_mesh.hpp"

#include "instantiation/ground/earthworks.hpp"
#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/mesh/structure_parts.hpp"
#include "instantiation/mesh/tunnel_mesh.hpp"

#include <utility>

namespace roadloom {
namespace {

/// Calls `visit(laid, s)` for what has land of each stretch of a course with earthworks near the tile.
template <typename Visit>
void for_stretches_with_earthworks(const World& world, const Tile& tile, double beside, Visit visit) {
    for (const LaidPiece& laid : *world.pieces) {
        const Piece& piece = *laid.piece;
        if (!piece.course() || piece.model().facts.front().earthworks.empty())
            continue;
        for (const std::size_t stretch :
             stretches_near(piece, tile.centre(), tile.radius() + piece.half_width() + beside))
            visit(laid, piece.stretch(stretch).s);
    }
}

Vec2 beside_edge(const Station& station, Side side, double d) {
    return station.at(side == Side::left ? station.edges.high + d : station.edges.low - d);
}

/// At the stations of the road's own edges, so that those stay edges of the triangulation.
void add_crests(std::vector<Vec2>& points, const Piece& piece, Range open, double cell) {
    for (const Earthwork& work : earthworks_on(piece, open)) {
        if (work.kind != Earthwork::Kind::bank)
            continue;
        for (const Station& station : subdivide_road(piece, piece.road, open, cell))
            for (const Side side : {Side::left, Side::right})
                if (work.sides[side] && work.s.contains(station.s))
                    points.push_back(beside_edge(station, side, berm + 0.85 * bank_run * std::abs(work.height)));
    }
}

/// Along both walls, from where the lid has its full height.
void add_ridges(std::vector<Vec2>& points, const Piece& piece, Range stretch, double cell) {
    for (const Earthwork& work : earthworks_on(piece, stretch)) {
        const Range s = work.s.widened(-std::min(berm + lid_run, work.s.size() / 2.1)).within(stretch);
        if (work.kind != Earthwork::Kind::hill || s.size() <= 0)
            continue;
        for (const Station& station : subdivide_road(piece, piece.road, s, 2 * cell))
            for (const Side side : {Side::left, Side::right})
                points.push_back(beside_edge(station, side, 2 * (tunnel_margin + tunnel_shell)));
    }
}

struct Plane {
    Vec3 point;
    Vec3 outward;

    double beyond(Vec3 place) const { return dot(place - point, outward); }
};

/// The space between two stations of a bore, out to the middle of its shell.
using BoreCell = std::array<Plane, 6>;

BoreCell bore_cell(const Station& from, const Station& to) {
    const auto corners = [](const Station& station) {
        const Range t = station.edges.widened(tunnel_margin + tunnel_shell / 2);
        constexpr Range z{-1, tunnel_crown + tunnel_shell / 2};
        return std::array{in_section(station, {t.low, z.low}), in_section(station, {t.high, z.low}),
                          in_section(station, {t.high, z.high}), in_section(station, {t.low, z.high})};
    };
    const auto first = corners(from);
    const auto last = corners(to);
    BoreCell cell{{{first[0], at_height(-from.tangent, 0)}, {last[0], at_height(to.tangent, 0)}}};
    for (std::size_t i = 0; i < 4; ++i) {
        const std::size_t next = (i + 1) % 4;
        cell[i + 2] = {0.25 * (first[i] + first[next] + last[i] + last[next]),
                       cross(last[i] - first[next], last[next] - first[i])};
        if (cell[i + 2].beyond(lerp(first[0], last[2], 0.5)) > 0)
            cell[i + 2].outward = -1 * cell[i + 2].outward;
    }
    return cell;
}

/// A convex polygon of the terrain.
struct ShardCorner {
    Vec3 position;
    Vec3 normal;
};
using Shard = std::vector<ShardCorner>;

/// `side` is 1 for the part beyond the plane, and -1 for the other.
Shard part_of(const Shard& shard, const Plane& plane, double side) {
    Shard part;
    for (std::size_t i = 0; i < shard.size(); ++i) {
        const ShardCorner& here = shard[i];
        const ShardCorner& next = shard[(i + 1) % shard.size()];
        const double here_beyond = side * plane.beyond(here.position);
        const double next_beyond = side * plane.beyond(next.position);
        if (here_beyond > 0)
            part.push_back(here);
        if (const double share = here_beyond / (here_beyond - next_beyond); (here_beyond > 0) != (next_beyond > 0))
            part.push_back({lerp(here.position, next.position, share), lerp(here.normal, next.normal, share)});
    }
    return part;
}

/// What is left of it outside the cell. Nothing where the two do not meet.
std::optional<std::vector<Shard>> outside_of(const BoreCell& cell, Shard inside) {
    std::vector<Shard> outside;
    for (const Plane& plane : cell) {
        Shard rest = part_of(inside, plane, -1);
        if (rest.size() < 3)
            return std::nullopt;
        if (Shard part = part_of(inside, plane, 1); part.size() >= 3)
            outside.push_back(std::move(part));
        inside = std::move(rest);
    }
    return outside;
}

bool lies_beyond(const BoreCell& cell, const Shard& shard) {
    return std::ranges::any_of(cell, [&](const Plane& plane) {
        return std::ranges::all_of(shard, [&](const ShardCorner& each) { return plane.beyond(each.position) >= 0; });
    });
}

/// Nothing where it meets none of them.
std::optional<std::vector<Shard>> outside_of_all(const std::vector<BoreCell>& cells, const Shard& whole) {
    std::optional<std::vector<Shard>> shards;
    for (const BoreCell& cell : cells) {
        if (lies_beyond(cell, whole) || !outside_of(cell, whole))
            continue;
        std::vector<Shard> rest;
        for (const Shard& shard : shards.value_or(std::vector<Shard>{whole}))
            std::ranges::move(outside_of(cell, shard).value_or(std::vector<Shard>{shard}), std::back_inserter(rest));
        shards = std::move(rest);
    }
    return shards;
}

} // namespace

std::vector<Vec2> earthwork_vertices(const World& world, const Tile& tile, double cell) {
    std::vector<Vec2> points;
    for_stretches_with_earthworks(world, tile, hillside_run, [&](const LaidPiece& laid, Range stretch) {
        for (const Range open : parts_within(in_the_open(laid), stretch))
            add_crests(points, *laid.piece, open, cell);
        for (const Range s : parts_within(with_land(laid), stretch))
            add_ridges(points, *laid.piece, s, cell);
    });
    std::erase_if(points, [&](Vec2 point) { return !tile.contains(point); });
    return points;
}

void cut_out_tunnels(const World& world, const Tile& tile, double cell, Mesh& terrain) {
    std::vector<BoreCell> cells;
    for_stretches_with_earthworks(world, tile, tunnel_margin + tunnel_shell, [&](const LaidPiece& laid, Range stretch) {
        for (const Bore& bore : bores_on(world, laid, 0, stretch))
            for (const Range s : parts_within(laid.standing, stretch.within(bore.s))) {
                const std::vector<Station> cuts = bore_stations(*laid.piece, {0, s}, 2 * cell);
                for (std::size_t i = 1; i < cuts.size(); ++i)
                    cells.push_back(bore_cell(cuts[i - 1], cuts[i]));
            }
    });
    if (cells.empty())
        return;
    for (const auto& triangle : std::exchange(terrain.triangles, {})) {
        Shard whole;
        for (const std::uint32_t vertex : triangle) {
            const auto& [x, y, z] = terrain.vertices[vertex].normal;
            whole.push_back({terrain.position(vertex), {x, y, z}});
        }
        const std::optional<std::vector<Shard>> shards = outside_of_all(cells, whole);
        if (!shards)
            terrain.triangles.push_back(triangle);
        for (const Shard& shard : shards.value_or(std::vector<Shard>{})) {
            const auto first = static_cast<std::uint32_t>(terrain.vertices.size());
            for (const ShardCorner& corner : shard)
                if (const std::uint32_t added =
                        terrain.add_vertex(corner.position, corner.normal, terrain.vertices[triangle[0]].paint);
                    added >= first + 2)
                    terrain.triangles.push_back({first, added - 1, added});
        }
    }
}

} // namespace roadloom
