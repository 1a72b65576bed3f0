// The terrain beside and between roads.
//
// Three layers lie over each other. On top is the relief: each road's height curves, at the point's foot on it.
// Where that is missing (inside a bend, off a road's end, past the landscape's width) the level of the nearest
// road edges shows through, and that fades into the far ground at their reach. Every weight falls to zero before
// its term appears or vanishes, so the terrain is continuous by construction.
//
// Cuttings, embankments and valleys are a part of the relief. A tunnel's hill is added on top of all three layers.
#pragma once

#include "instantiation/ground/paving.hpp"

#include <functional>

namespace roadloom {

/// The terrain at a point that lies on no grounded road. `far_ground` is called only where that shows through.
SurfacePoint terrain(const Cell& cell, Vec2 point, const std::function<Sloped()>& far_ground);

} // namespace roadloom
