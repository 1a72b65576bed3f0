// Completes a piece from the little that tells it from others of its node.
#pragma once

#include "instantiation/pieces/piece.hpp"

namespace roadloom {

/// The greatest reach that a piece of this node has by its own description, m.
double reach_of(const Node& node);

/// Gives a course its road and its land, by its key and its ends.
void shape_course(Piece& piece, std::shared_ptr<const ReferenceLine> line);

/// In the node's own frame. A course must have its road.
PortPose own_port(const Piece& piece, std::size_t port);

/// Gives a piece its place, and with that all that it still lacks. A course must have its road.
void put_at(Piece& piece, const Placement& placement);

} // namespace roadloom
