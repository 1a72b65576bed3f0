#include "instantiation/mesh/landscape_strips.hpp"

#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/pieces/structures.hpp"

#include <algorithm>

namespace roadloom {
namespace {

struct StripEdge {
    double d = 0; ///< m from the road's edge
    bool on_extreme = false;
};

/// Divides each slope, from one extreme to the next, into equal strips. Returns the edges within `wanted`.
std::vector<StripEdge> strip_edges(const ReliefSection& section, double strip_width, Range wanted) {
    std::vector<StripEdge> edges;
    double from = 0;
    const auto divide_up_to = [&](double to, bool extreme) {
        const long count = std::max(std::lround((to - from) / strip_width), 1L);
        for (long i = 1; i <= count && from <= wanted.high && to >= wanted.low; ++i)
            if (const double d = std::lerp(from, to, static_cast<double>(i) / static_cast<double>(count));
                wanted.contains(d))
                edges.push_back({d, extreme && i == count});
        from = to;
    };
    for (const double d : extremes(section.curve, section.width))
        if (d - from >= strip_width / 4)
            divide_up_to(d, true);
    if (section.width - from >= strip_width / 2)
        divide_up_to(section.width, false);
    return edges;
}

/// The s at which one side's quads meet: every height curve, and the road's stations that are far enough apart.
std::vector<double> thinned(std::span<const Station> stations, const Relief& relief, double least_length) {
    const Range run{stations.front().s, stations.back().s};
    std::vector<double> kept = relief.curve_positions(run);
    std::erase(kept, run.high);
    for (const Station& station : stations.first(stations.size() - 1))
        if (std::ranges::none_of(kept, [&](double s) { return std::abs(station.s - s) <= least_length; }))
            kept.push_back(station.s);
    return kept;
}

struct Collector {
    Ground& ground;
    const Tile& tile;
    const Subdivision& subdivision;
    std::vector<StripVertex> vertices;

    /// Height curves cross inside a bend and between roads. The nearest road's curve has the say there.
    bool owns(const Piece& piece, Vec2 point, double d) {
        const auto nearest = ground.nearest_road(point);
        return nearest && nearest->position.piece == piece.id && nearest->distance > 0.99 * d;
    }

    void add_height_curve(const Piece& piece, std::size_t road, Side side, double s) {
        const Station station = station_at(piece, piece.roads()[road], s);
        const Vec2 edge = edge_at(station, side).plan();
        const Vec2 outward = sign_of(side) * left_of(station.tangent);
        if (std::abs(cross(outward, tile.centre() - edge)) > tile.radius())
            return;
        const double middle = dot(outward, tile.centre() - edge);
        const Range wanted = Range{middle, middle}.widened(tile.radius());
        for (const auto [d, on_extreme] :
             strip_edges(piece.lands[road].relief[side].section(s), subdivision.strip_width, wanted))
            if (const Vec2 point = edge + d * outward; tile.contains(point) && owns(piece, point, d))
                vertices.push_back({point, on_extreme});
    }

    void add_stretches(const LaidPiece& laid) {
        const Piece& piece = *laid.piece;
        for (const std::size_t stretch : stretches_near(piece, tile.centre(), tile.radius() + piece.reach)) {
            const auto [road, limits] = piece.stretch(stretch);
            if (!piece.lands[road].exists)
                continue;
            for (const Range run : parts_within(with_land(laid, road), limits)) {
                const auto stations = subdivide_road(piece, piece.roads()[road], run, subdivision.road_cell);
                for (const Side side : {Side::left, Side::right})
                    for (const double s : thinned(stations, piece.lands[road].relief[side], subdivision.least_length))
                        add_height_curve(piece, road, side, s);
            }
        }
    }
};

} // namespace

std::vector<StripVertex> landscape_vertices(Ground& ground, const Tile& tile, const Subdivision& subdivision) {
    Collector collector{ground, tile, subdivision, {}};
    for (const LaidPiece& laid : *ground.world().pieces)
        collector.add_stretches(laid);
    return std::move(collector.vertices);
}

} // namespace roadloom
