// A piece's tunnels, decks and earthworks, as far as they stand.
#pragma once

#include "instantiation/pieces/world.hpp"

namespace roadloom {

/// Over a tunnel the land uses of both sides meet, and leave out the first so many m, which belong to a roadside.
inline constexpr double roadside_belt = 15;

/// Whether it is an area that passes over another road.
inline bool is_deck(const LaidPiece& laid) {
    return laid.piece->area() != nullptr && !laid.bridges.empty();
}

/// The ranges of a road's s that have land. Beside what is grounded, that is the valley under a course's own bridges.
std::vector<Range> with_land(const LaidPiece& laid, std::size_t road = 0);

/// What stands of a course and is neither in a tunnel nor on a bridge. Of a map, all that is grounded.
std::vector<Range> in_the_open(const LaidPiece& laid, std::size_t road = 0);

/// Those that reach into a range of a course's s, cut down to its length.
std::vector<Earthwork> earthworks_on(const Piece& piece, Range s);

/// One piece's part of a tunnel.
struct Bore {
    Range s;       ///< m
    Range portals; ///< their s; infinite where the tunnel runs on in the next piece

    /// m from the nearer portal; negative outside.
    double depth_at(double at) const { return std::min(at - portals.low, portals.high - at); }
};

/// Those that reach into a range of a road's s.
std::vector<Bore> bores_on(const World& world, const LaidPiece& laid, std::size_t road, Range s);

} // namespace roadloom
