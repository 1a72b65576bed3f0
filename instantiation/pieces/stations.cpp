#include "instantiation/pieces/stations.hpp"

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

bool keeps_its_width(const Piece& piece, const Road& road, const Station& from, Range s) {
    if (piece.area() || road.has_constant_lanes() || s.size() < shortest_chord)
        return true;
    return std::ranges::all_of(std::array{s.middle(), s.high}, [&](double at) {
        const Range edges = station_at(piece, road, at).edges;
        return std::max(std::abs(edges.low - from.edges.low), std::abs(edges.high - from.edges.high)) <= most_widening;
    });
}

void add_stations(const Piece& piece, const Road& road, Range s, std::vector<Station>& found) {
    const Range edges = found.back().edges;
    if (is_one_chord(road, s, edges.including(0).size()) && keeps_its_width(piece, road, found.back(), s)) {
        found.push_back(station_at(piece, road, s.high));
        return;
    }
    add_stations(piece, road, {s.low, s.middle()}, found);
    add_stations(piece, road, {s.middle(), s.high}, found);
}

} // namespace

Station station_at(const Piece& piece, const Road& road, double s) {
    const LinePoint point = road.line->at(s);
    const double bank = road.superelevation.at(s).value;
    const Vec2 across = bank == 0 ? Vec2{1, 0} : direction(bank);
    const Range edges = road.edges(s);
    const ProfileSample elevation = road.elevation.at(s);
    return {s,
            piece.placement.to_world(point.position),
            piece.placement.turn(point.tangent),
            {across.x * edges.low, across.x * edges.high},
            piece.placement.origin().z + elevation.value,
            across.y / across.x,
            across.x,
            elevation.slope};
}

std::vector<Station> stations(const Piece& piece, std::size_t road, Range s) {
    std::vector<Station> found{station_at(piece, piece.roads()[road], s.low)};
    add_stations(piece, piece.roads()[road], s, found);
    return found;
}

} // namespace roadloom
