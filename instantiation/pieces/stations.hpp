// A road as a chain of straight chords, close enough to it to search by.
#pragma once

#include "instantiation/pieces/piece.hpp"

namespace roadloom {

/// A cut across a road, in the world.
struct Station {
    double s = 0; ///< m
    Vec2 position;
    Vec2 tangent;
    Range edges;            ///< m to the left, in plan
    double z = 0;           ///< m, on the reference line
    double cross_slope = 0; ///< rise over run
    double plan_share = 1;  ///< m in plan for each m of t
    double gradient = 0;

    Vec2 at(double left) const { return position + left * left_of(tangent); }
};

Station station_at(const Piece& piece, const Road& road, double s);

/// No edge of the road is further than this from the chord between two stations, m.
inline constexpr double chord_tolerance = 0.1;
inline constexpr double longest_chord = 25; ///< m

/// No edge of a road moves in or out by more than this between two stations, m. With more, the terrain takes a
/// taper's edge for open land, and sinks there under a bridge nearby.
inline constexpr double most_widening = 0.2;

/// The stations over a range of s, with both its ends.
std::vector<Station> stations(const Piece& piece, std::size_t road, Range s);

} // namespace roadloom
