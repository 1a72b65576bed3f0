#pragma once

#include "instantiation/pieces/world.hpp"

#include <span>

namespace roadloom {

/// A place where an unrolled route runs over ground that it has used already.
struct SelfOverlap {
    const Piece* earlier = nullptr;
    const Piece* later = nullptr;
    Vec2 place;
    double rise = 0; ///< m by which the later is higher
};

/// For each piece, one place where it overlaps an earlier one or itself, if there is any. Bridges do not count.
std::vector<SelfOverlap> self_overlaps(std::span<const LaidPiece> pieces);

} // namespace roadloom
