#include "instantiation/mesh/lane_symbols.hpp"

#include "instantiation/mesh/furnishing.hpp"
#include "network/courses/lane_facts.hpp"
#include "network/roads/lane_ends.hpp"

namespace roadloom {
namespace {

constexpr Paint lane_symbol_paint{{232, 232, 226}, Layer::marking};
constexpr double symbol_spacing = 50;    // m
constexpr double symbol_lift = 0.01;     // m; the road's quads may lie above its true surface
constexpr double bay_line_width = 0.12;  // m
constexpr double merge_arrow_time = 1.5; // s at the limit from arrow to arrow
constexpr int merge_arrow_count = 3;
constexpr double furthest_merge_arrow = 3000; // m from the end of its lane: the longest taper, and the arrows before it

/// Paints on a road, in a frame with x the way that a lane's traffic goes and y to its left. m.
class SymbolPainter {
public:
    SymbolPainter(Mesh& mesh, const Piece& piece, double s, double t, bool with_s)
        : mesh_(mesh), piece_(piece), s_(s), t_(t), way_(with_s ? 1 : -1) {}

    /// The pen is `pen.x` long and `pen.y` wide, as symbols are drawn out for a driver's flat view.
    void line(std::span<const Vec2> points, Vec2 pen) const {
        for (std::size_t i = 1; i < points.size(); ++i) {
            const Vec2 step = points[i] - points[i - 1];
            const Vec2 round{step.x / pen.x, step.y / pen.y};
            const Vec2 along = 0.5 / norm(round) * round;
            const auto at = [&](Vec2 point, Vec2 offset) {
                return place(point + Vec2{pen.x * offset.x, pen.y * offset.y});
            };
            const Vec2 aside = left_of(along);
            const Vec2 over = 0.5 * along; // so that corners close
            add_quadstrip(mesh_,
                          std::array{Rung{at(points[i - 1], aside - over), at(points[i - 1], -1 * (aside + over))},
                                     Rung{at(points[i], aside + over), at(points[i], over - aside)}},
                          lane_symbol_paint);
        }
    }

    void line(std::initializer_list<Vec2> points, Vec2 pen) const { line(std::span(points), pen); }

    void oval(Vec2 middle, Vec2 radii, Vec2 pen) const {
        std::array<Vec2, 13> points;
        for (std::size_t i = 0; i < points.size(); ++i) {
            const Vec2 way = direction(2 * pi * static_cast<double>(i) / (points.size() - 1));
            points.at(i) = middle + Vec2{radii.x * way.x, radii.y * way.y};
        }
        line(points, pen);
    }

    void arrow_head(Vec2 base, Vec2 tip, double width) const {
        const Vec2 half = width / 2 / distance(base, tip) * left_of(tip - base);
        add_face(mesh_, {place(base + half), place(base - half), place(tip)}, lane_symbol_paint);
    }

private:
    Vec3 place(Vec2 point) const {
        return road_point(piece_, 0, s_ + way_ * point.x, t_ + way_ * point.y).position + Vec3{0, 0, symbol_lift};
    }

    Mesh& mesh_;
    const Piece& piece_;
    double s_;
    double t_;
    double way_;
};

void paint_bicycle(const SymbolPainter& painter) {
    constexpr Vec2 pen{0.1, 0.045};
    for (const double y : {-0.3, 0.3})
        painter.oval({-0.4, y}, {0.4, 0.19}, pen);
    painter.line({{-0.4, -0.3}, {0.3, -0.12}, {0.3, 0.2}, {-0.4, -0.02}, {-0.4, -0.3}}, pen);
    painter.line({{-0.4, -0.02}, {0.55, -0.15}}, pen);
    painter.line({{0.55, -0.22}, {0.55, -0.07}}, pen);
    painter.line({{-0.4, 0.3}, {0.7, 0.16}, {0.7, 0.06}}, pen);
}

void paint_bus(const SymbolPainter& painter) {
    constexpr Vec2 pen{0.4, 0.13};
    painter.line({{0, 0.95},
                  {0, 0.65},
                  {0.3, 0.52},
                  {1.1, 0.52},
                  {1.4, 0.65},
                  {1.4, 0.95},
                  {-1.4, 0.95},
                  {-1.4, 0.65},
                  {-1.1, 0.5},
                  {-0.3, 0.5},
                  {0, 0.65}},
                 pen);
    painter.line({{1.5, 0.22}, {-1.1, 0.22}, {-1.4, 0.1}, {-1.4, -0.1}, {-1.1, -0.22}, {1.5, -0.22}}, pen);
    painter.line({{1, -0.95},
                  {1.4, -0.83},
                  {1.4, -0.62},
                  {1.1, -0.5},
                  {0.4, -0.5},
                  {-0.4, -0.95},
                  {-1.1, -0.95},
                  {-1.4, -0.83},
                  {-1.4, -0.62},
                  {-1, -0.5}},
                 pen);
}

/// It bends towards the lane that goes on.
void paint_merge_arrow(const SymbolPainter& painter, Side towards) {
    const double y = sign_of(towards);
    painter.line({{-2.5, -0.45 * y}, {-1, -0.4 * y}, {0, -0.25 * y}, {1, 0.05 * y}}, {0.22, 0.22});
    painter.arrow_head({0.9, 0.02 * y}, {2.5, 0.6 * y}, 0.8);
}

bool is_own_place(Range range, double s) {
    return s >= range.low && s < range.high;
}

SymbolPainter painter_in(Mesh& mesh, const Piece& piece, int lane_id, double s) {
    return {mesh, piece, s, piece.road.lane(s, lane_id)->t.middle(), piece.road.runs_with_s(lane_id)};
}

void add_use_symbols(Mesh& mesh, const Piece& piece, Range range) {
    constexpr double narrowest_cycle_lane = 1.1; // m, that holds its symbol
    constexpr double narrowest_bus_lane = 2.5;   // m
    constexpr double symbol_room = 4;            // m
    const std::vector<BusStop>& stops = piece.model().facts.front().bus_stops;
    for (const BusStop& stop : stops)
        if (is_own_place(range, stop.s.middle()))
            paint_bus(painter_in(mesh, piece, stop.lane, stop.s.middle()));
    every(symbol_spacing, {range}, [&](double s) {
        if (s + symbol_room > piece.road.length())
            return;
        for (const Side side : {Side::left, Side::right})
            for (const Lane& lane : piece.road.section_at(s).lanes[side]) {
                const auto has_own = [&](const BusStop& stop) {
                    return stop.lane * lane.id > 0 && stop.s.widened(symbol_spacing / 2).contains(s);
                };
                const double width = lane.width.at(s).value;
                if (lane.type == LaneType::cycling && width >= narrowest_cycle_lane)
                    paint_bicycle(painter_in(mesh, piece, lane.id, s));
                if (lane.type == LaneType::bus && width >= narrowest_bus_lane && std::ranges::none_of(stops, has_own))
                    paint_bus(painter_in(mesh, piece, lane.id, s));
            }
    });
}

void add_merge_arrows(Mesh& mesh, const Piece& piece, Range range) {
    constexpr double narrowest = 2; // m
    const Road& road = piece.road;
    for (const LaneEnding& ending : lane_endings(road, range.widened(furthest_merge_arrow))) {
        const double spacing =
            merge_arrow_time * road.speed_limit_on(ending.lane > 0 ? Side::left : Side::right, ending.narrows);
        for (int arrow = 0; arrow < merge_arrow_count && ending.merges_to; ++arrow) {
            const double s = ending.narrows + (road.runs_with_s(ending.lane) ? -1 : 1) * arrow * spacing;
            const std::optional<int> id =
                is_own_place(range, s) ? road.follow(ending.lane, ending.narrows, s) : std::nullopt;
            if (id && road.lane(s, *id)->t.size() >= narrowest)
                paint_merge_arrow(painter_in(mesh, piece, *id, s), *ending.merges_to);
        }
    }
}

void add_bay_lines(Mesh& mesh, const Piece& piece, Range range) {
    const LanePlan& plan = piece.course()->lanes;
    for (const ParkingRow& row : plan.parking) {
        const std::vector<ParkingBay> bays = parking_bays(piece.road, plan, row, range);
        for (std::size_t i = 0; i < bays.size(); ++i) {
            const auto line_at = [&](double s) {
                const Range t = bays[i].t.widened(-bay_line_width / 2);
                SymbolPainter(mesh, piece, s, 0, true)
                    .line({{0, t.low}, {0, t.high}}, {bay_line_width, bay_line_width});
            };
            line_at(bays[i].s.low);
            if (i + 1 == bays.size() || bays[i + 1].number != bays[i].number + 1)
                line_at(bays[i].s.high);
        }
    }
}

} // namespace

void add_lane_symbols(Mesh& mesh, const Piece& course, Range s) {
    add_use_symbols(mesh, course, s);
    add_merge_arrows(mesh, course, s);
    add_bay_lines(mesh, course, s);
}

} // namespace roadloom
