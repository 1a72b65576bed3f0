#include "traffic_gpu/pedestrians/ribbons.hpp"

namespace roadloom::traffic {
namespace {

constexpr double edge_clearance = 0.3; // m that a cell's middle keeps from a pavement's edges

std::array<float, 3> in_floats(Vec3 vector) {
    return {static_cast<float>(vector.x), static_cast<float>(vector.y), static_cast<float>(vector.z)};
}

void add_row(Ribbon& ribbon, Vec3 middle, Vec3 leftward, double width) {
    const Vec3 across = cell_width / norm(leftward) * leftward;
    const double half = (ribbon.columns - 1) / 2.0;
    WalkwayRow& row =
        ribbon.rows.emplace_back(WalkwayRow{in_floats(middle - half * across - ribbon.origin), in_floats(across)});
    for (int column = 0; column < ribbon.columns; ++column)
        if (std::abs(column - half) * cell_width + edge_clearance > width / 2)
            row.barred = static_cast<std::uint8_t>(row.barred | 1U << column);
}

/// One pavement, through as many lane sections as leave it in its place.
struct Footway {
    Range s;
    int lane = 0;      ///< its id
    double widest = 0; ///< m
};

/// Whether the lane of that id has the same edges on both sides of a section's start.
bool runs_on(const Road& road, int lane, double s) {
    constexpr double step = 0.001; // m
    const std::optional<LaneSlice> before = road.lane(s - step, lane);
    const std::optional<LaneSlice> after = road.lane(s + step, lane);
    return before && after && std::abs(before->t.low - after->t.low) + std::abs(before->t.high - after->t.high) < 0.02;
}

std::optional<Ribbon> lane_ribbon(const Piece& piece, std::size_t index, const Footway& footway) {
    const Road& road = piece.roads()[index];
    const auto [s, lane, widest] = footway;
    const double room = widest - 2 * edge_clearance;
    if (room < 0 || s.size() < 0.05)
        return std::nullopt;
    Ribbon ribbon{road_point(piece, index, s.middle(), 0).position,
                  std::min(1 + static_cast<int>(room / cell_width), most_columns),
                  {},
                  s.size()};
    const long rows = std::max(1L, std::lround(s.size() / cell_length));
    for (long row = 0; row < rows; ++row) {
        const double at = s.low + s.size() * (static_cast<double>(row) + 0.5) / static_cast<double>(rows);
        const LinePoint centre = road.line->at(at);
        const Range t = road.lane(at, lane).value_or(LaneSlice{}).t;
        const auto place = [&](double aside) {
            return piece.placement.to_world(road.point(centre, at, t.middle() + aside));
        };
        add_row(ribbon, place(0), place(0.01) - place(-0.01), t.size());
    }
    return ribbon;
}

} // namespace

std::vector<Ribbon> pavement_ribbons(const Piece& piece, std::size_t road, Range s) {
    const Road& its = piece.roads()[road];
    std::vector<Footway> footways;
    const auto add = [&](const Lane& lane, Range part) {
        const double widest = lane.width.bounds(part).high;
        const auto before = std::ranges::find_if(
            footways, [&](const Footway& each) { return each.lane == lane.id && each.s.high == part.low; });
        if (before != footways.end() && runs_on(its, lane.id, part.low))
            *before = {{before->s.low, part.high}, lane.id, std::max(before->widest, widest)};
        else
            footways.push_back({part, lane.id, widest});
    };
    for (std::size_t section = its.section_index(s.low); section <= its.section_index(s.high); ++section)
        for (const Side side : {Side::left, Side::right})
            for (const Lane& lane : its.sections[section].lanes[side])
                if (is_footway(lane))
                    add(lane, s.within(its.section_range(section)));
    std::vector<Ribbon> ribbons;
    for (const Footway& footway : footways)
        if (std::optional<Ribbon> ribbon = lane_ribbon(piece, road, footway))
            ribbons.push_back(std::move(*ribbon));
    return ribbons;
}

Ribbon crossing_ribbon(Vec3 from, Vec3 to) {
    Ribbon ribbon{lerp(from, to, 0.5), crossing_columns, {}, norm(to - from)};
    const long steps = std::max(1L, std::lround(ribbon.length / cell_length));
    for (long row = 0; row <= steps; ++row)
        add_row(ribbon, lerp(from, to, static_cast<double>(row) / static_cast<double>(steps)),
                at_height(left_of((to - from).plan()), 0), HUGE_VAL);
    return ribbon;
}

} // namespace roadloom::traffic
