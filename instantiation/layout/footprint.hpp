// The ground that roads cover, and where two of them overlap.
#pragma once

#include "instantiation/pieces/piece.hpp"

#include <array>

namespace roadloom {

/// One stretch of a course or a map, or an area, as convex quadrilaterals. They are a little too small,
/// so that roads which are joined, or run edge to edge, do not overlap.
struct Footprint {
    struct Quad {
        std::array<Vec2, 4> corners; ///< anticlockwise
        Stretch part;
        Vec2 centre;
        double radius = 0;
    };

    std::size_t stretch = 0;
    Range s; ///< in the piece's extent
    Vec2 centre;
    double radius = 0;
    double z = 0; ///< m, in its middle
    /// Made when they are first needed, as most of a map comes near no other road. Copies of a layout share them.
    mutable std::shared_ptr<const std::vector<Quad>> quads{};
};

Footprint footprint_of(const Piece& piece, std::size_t stretch);
const std::vector<Footprint::Quad>& quads_of(const Piece& piece, const Footprint& print);

/// A place where two roads overlap in plan, or touch at different heights.
struct Overlap {
    Range first_s;
    Range second_s;
    Range rise; ///< m by which the first is higher than the second
};

/// The two may be the same footprint of the same piece.
std::vector<Overlap> overlaps(const Piece& first, const Footprint& first_print, const Piece& second,
                              const Footprint& second_print);

} // namespace roadloom
