// Where people cross a road.
#pragma once

#include "instantiation/pieces/piece.hpp"

namespace roadloom {

inline constexpr double crosswalk_width = 2.4; ///< m

struct Crosswalk {
    std::array<Vec3, 2> ends; ///< of its middle line, at the kerbs
    bool is_marked = false;   ///< vehicles yield to people who wait at it
};

/// Between the pavements of a junction's arms. They are marked where the piece has pedestrians.
std::vector<Crosswalk> area_crosswalks(const Piece& area);

/// Of a stretch with a pavement on each side. A map has those that its file paints, and plain ones where a road meets
/// a junction. A slow course has one plain place in each stretch.
std::vector<Crosswalk> stretch_crosswalks(const Piece& piece, std::size_t stretch);

/// The s of those that a map's file paints on a road.
std::vector<double> painted_crosswalks(const RoadFacts& facts);

} // namespace roadloom
