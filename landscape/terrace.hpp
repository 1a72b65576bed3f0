// Houses that stand wall to wall. Each fills its plot, which is no rectangle in a bend or at a corner.
#pragma once

#include "landscape/outline.hpp"
#include "landscape/polygon.hpp"

#include <optional>

namespace roadloom {

/// Its `length` and `width` are those of a rectangle inside its walls, so that neighbours' outlines never overlap.
struct TerraceHouse {
    ObjectLook look;
    Pose pose; ///< the street lies to its left
};

/// Nothing where the plot is too small, too large or not convex.
std::optional<TerraceHouse> house_on(const Polygon& plot, double heading, ObjectLook look);

/// The corners of a house's walls.
Polygon plot_of(const ObjectLook& look, Pose pose);

/// The rectangle around them.
Outline outline_around(const ObjectLook& look, Pose pose);

} // namespace roadloom
