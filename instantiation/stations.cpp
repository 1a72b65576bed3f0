#include "instantiation/stations.hpp"

namespace roadloom {
namespace {

constexpr double sharpest_chord = 0.15; // rad
constexpr double shortest_chord = 0.05; // m

bool is_one_chord(const Road& road, Range s, double half_width) {
    if (s.size() > longest_chord + 1e-6)
        return false;
    const Range curvature = road.line->curvature_over(s);
    const double turn = s.size() * std::max(-curvature.low, curvature.high);
    const double sagitta = (s.size() + half_width * turn) * turn / 8;
    return s.size() < shortest_chord || (turn <= sharpest_chord && sagitta <= chord_tolerance);
}

void add_stations(const Piece& piece, const Road& road, Range s, std::vector<Station>& found) {
    if (is_one_chord(road, s, found.back().edges.size())) {
        found.push_back(station_at(piece, road, s.high));
        return;
    }
    add_stations(piece, road, {s.low, s.middle()}, found);
    add_stations(piece, road, {s.middle(), s.high}, found);
}

} // namespace

Station station_at(const Piece& piece, const Road& road, double s) {
    const LinePoint point = road.line->at(s);
    return {s,
            piece.placement.to_world(point.position),
            piece.placement.turn(point.tangent),
            road.edges(s),
            piece.placement.origin().z + road.elevation.at(s).value,
            road.cross_slope.at(s).value};
}

std::vector<Station> stations(const Piece& piece, std::size_t road, Range s) {
    std::vector<Station> found{station_at(piece, piece.roads()[road], s.low)};
    add_stations(piece, piece.roads()[road], s, found);
    return found;
}

} // namespace roadloom
