// Where flocks and herds would live beside a stretch, if there were no other road. Pure functions of the piece.
#pragma once

#include "instantiation/pieces/piece.hpp"
#include "landscape/outline.hpp"

namespace roadloom {

/// No part of a home range is further from its stretch, m.
inline constexpr double home_range_reach = 500;

/// The disc that one flock or herd keeps to.
struct HomeRange {
    Key key;
    FigureKind kind = FigureKind::crow;
    std::uint32_t count = 0;
    LandPoint place;     ///< of its centre, beside the stretch's road
    Outline disc;        ///< in the world
    bool is_low = false; ///< a flock that flies just over what stands there
};

/// A flock or a herd settles in the first of these that the world leaves room for.
using RangeChoices = std::vector<HomeRange>;

/// The view's birds are shared out among `road_in_view` m of road. Those that fall to built-up land are left out.
std::vector<RangeChoices> flock_home_ranges(const Piece& piece, std::size_t stretch, double road_in_view,
                                            double view_range);

std::vector<RangeChoices> herd_home_ranges(const Piece& piece, std::size_t stretch);

} // namespace roadloom
