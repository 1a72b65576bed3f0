#pragma once

#include "instantiation/pieces/piece.hpp"

namespace roadloom {

/// One of a piece's roads as a map would have it: each marking is a mark in the country's paint, and a closed lane has
/// lane sections of its own, from the beginning of its taper, in which its type is roadWorks.
Road marked_road(const Piece& piece, std::size_t index);

/// Turns a road's markings into marks.
void paint_marks(Road& road, const Country& country);

} // namespace roadloom
