// What is painted within a course's lanes: bay lines, merge arrows, and the symbols of bus and cycle lanes.
#pragma once

#include "instantiation/mesh/mesh.hpp"
#include "instantiation/pieces/piece.hpp"

namespace roadloom {

/// Those whose middle lies in a range of s, short of its end.
void add_lane_symbols(Mesh& mesh, const Piece& course, Range s);

} // namespace roadloom
