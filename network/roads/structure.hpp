// Where a road cuts through the land, or stands above it.
#pragma once

#include "base/range.hpp"
#include "network/roads/cross_section.hpp"

namespace roadloom {

/// Land that a structure raises or lowers along a course.
struct Earthwork {
    enum class Kind {
        bank,   ///< beside a cutting or an embankment
        valley, ///< under a bridge
        hill,   ///< over a tunnel
    };

    Range s;           ///< m; it may reach past the end of a piece
    double height = 0; ///< m of the land above the road; negative beside an embankment and in a valley
    Kind kind = Kind::bank;
    Sides<bool> sides{true, true};
};

// The section of every tunnel, m.
inline constexpr double tunnel_margin = 0.6; ///< from the road's edge to the wall
inline constexpr double tunnel_crown = 6.5;  ///< above the road
inline constexpr double tunnel_shell = 0.8;  ///< the thickness of walls and roof
inline constexpr double least_cover = 10;    ///< from the road to the ground above it

/// m from the road's edge at which a bank begins.
inline constexpr double berm = 1;
/// The width of a bank for each m of its height. It is 1 in 1.33 at its steepest.
inline constexpr double bank_run = 2;

} // namespace roadloom
