// The cells of pavements and crossings, in the world.
#pragma once

#include "instantiation/pieces/piece.hpp"
#include "traffic_gpu/pedestrians/kernels/walkways.hpp"

namespace roadloom::traffic {

struct Ribbon {
    Vec3 origin;
    int columns = 0;
    std::vector<WalkwayRow> rows;
    double length = 0; ///< m
};

/// One for each pavement in each lane section within a range of s.
std::vector<Ribbon> pavement_ribbons(const Piece& piece, std::size_t road, Range s);

inline constexpr int crossing_columns = 4;

/// Its first and last rows lie at the two points.
Ribbon crossing_ribbon(Vec3 from, Vec3 to);

inline Vec3 to_vector(const std::array<double, 3>& place) {
    return {place[0], place[1], place[2]};
}

} // namespace roadloom::traffic
