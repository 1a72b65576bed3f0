// The stop lines of the traffic lights on a driver's way.
#pragma once

#include "instantiation/pieces/world.hpp"

namespace roadloom {

struct LineAhead {
    PieceId piece = 0;
    std::size_t group = 0;                ///< index into RoadModel::signal_groups
    std::pair<std::size_t, double> place; ///< an area's port, or a road and its s
    double distance = 0;                  ///< m along the middle of the lane

    bool is_same_as(const LineAhead& other) const { return piece == other.piece && place == other.place; }
};

/// Both in the order of travel.
struct LinesAhead {
    std::vector<PieceId> pieces;
    std::vector<LineAhead> lines;
};

/// For `distance` m from a place. At a fork the way goes straight on, unless another exit comes sooner to one of the
/// `wanted` nodes.
LinesAhead lines_ahead(const World& world, const RoadPosition& near, Pose pose, double distance,
                       std::span<const std::string> wanted);

/// The group of the way across a junction that a driver has taken from a line, who is now at `position`.
std::size_t group_taken(const Piece& piece, const LineAhead& line, Vec2 position);

} // namespace roadloom
