// An area that passes over another road.
#pragma once

#include "instantiation/pieces/piece.hpp"

namespace roadloom {

struct Deck {
    explicit Deck(const Piece& area);

    /// Whether a point in the world lies within the slab, at least `inset` m from its sides.
    bool holds(Vec2 point, double inset) const;

    const Piece* piece;
    /// Of its slab, which is the convex hull of its roads. Anticlockwise, in the area's own frame.
    std::vector<Vec2> corners;
};

} // namespace roadloom
