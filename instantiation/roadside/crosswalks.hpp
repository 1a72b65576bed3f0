// Where people walk, and where they cross a road.
#pragma once

#include "instantiation/pieces/piece.hpp"

namespace roadloom {

struct Crosswalk {
    std::array<Vec3, 2> ends;                      ///< of its middle line, at the kerbs
    bool is_marked = false;                        ///< vehicles yield to people who wait at it
    std::optional<std::size_t> pedestrian_group{}; ///< of its lights: index into RoadModel::signal_groups
};

/// The stretches near a point whose pavements people may use. They may walk into any area.
std::vector<std::size_t> walked_stretches(const Piece& piece, Vec2 eye, double range);

/// With which a piece's pavements are filled.
double people_per_metre(const Piece& piece);

/// Where a stretch has a pavement on each side. An area has one on each arm, marked where it has pedestrians. A map
/// has those that its file paints, and plain ones where a road meets a junction. A slow course has one plain place.
std::vector<Crosswalk> crosswalks_of(const Piece& piece, std::size_t stretch);

/// The s of those that a map's file paints on a road.
std::vector<double> painted_crosswalks(const RoadFacts& facts);

} // namespace roadloom
