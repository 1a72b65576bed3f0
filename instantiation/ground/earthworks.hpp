// How far structures raise or lower the land.
#pragma once

#include "instantiation/ground/sloped.hpp"
#include "network/roads/structure.hpp"

#include <span>

namespace roadloom {

/// How far from a road in the open it holds a tunnel's hill down, m. No piece reaches less far.
inline constexpr double hillside_run = 100;
/// m from such a road in which the ground rises over the bore. A portal's hood stands out by half of that.
inline constexpr double lid_run = 18;

/// Of a road's banks and valleys, `d` m from its edge, m. Each fades in and out within its own range of s.
Sloped earthwork_height(std::span<const Earthwork> works, Side side, Sloped s, Sloped d);

/// A tunnel's hill is two layers: a steep lid over the bore, which makes the portals, and the gentle rest.
struct Hill {
    double cover = 0;  ///< m
    double spread = 0; ///< m from the tunnel at which it ends

    /// m, at these distances from the tunnel and from the nearest road in the open.
    Sloped height(Sloped from_tunnel, Sloped from_road) const;
};

/// Within `reach` m of its road.
Hill hill_with(double cover, double reach);

} // namespace roadloom
