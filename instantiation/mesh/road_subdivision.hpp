// The places along a road at which its quadstrips have vertices (Mark et al., section 4.1).
#pragma once

#include "instantiation/mesh/mesh.hpp"
#include "instantiation/pieces/stations.hpp"

#include <vector>

namespace roadloom {

/// On the road's banked plane, `left` m from the reference line in plan. Its cut leans as in Road::point().
inline Vec3 point_at(const Station& station, double left) {
    const double up = left * station.cross_slope / std::sqrt(1 + station.gradient * station.gradient);
    return at_height(station.at(left) - up * station.gradient * station.tangent, station.z + up);
}

/// On the road's surface.
inline Vec3 surface_at(const Road& road, const Station& station, double t) {
    return point_at(station, station.plan_share * t) + Vec3{0, 0, road.is_plane() ? 0 : road.lift(station.s, t).value};
}

inline Vec3 edge_at(const Station& station, Side side) {
    return point_at(station, side == Side::left ? station.edges.high : station.edges.low);
}

inline Rung rung_at(const Station& station) {
    return {edge_at(station, Side::left), edge_at(station, Side::right)};
}

/// How far a road's quadstrips may stray from it where the landscape's quads are `cell` m wide, m.
inline double road_tolerance(double cell) {
    return cell / 400;
}

/// Stations over a range of s, with both its ends and the start of every lane section. They are closer where the
/// road bends or twists and where `cell` is smaller, and hold all the stations of any larger `cell`.
/// They are at most `longest` cells apart.
std::vector<Station> subdivide_road(const Piece& piece, const Road& road, Range s, double cell, double longest = 0.5);

/// The parts of some ranges that lie within `limits`.
std::vector<Range> parts_within(std::span<const Range> ranges, Range limits);

} // namespace roadloom
