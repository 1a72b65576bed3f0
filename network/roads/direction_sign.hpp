// Lays out destinations and their arrows on a board.
#pragma once

#include "network/roads/country.hpp"

namespace roadloom {

enum class DirectionArrow { straight, left, right, bear_left, bear_right, down, none };

/// The places that lie one way.
struct Direction {
    std::vector<std::string> places;
    DirectionArrow arrow = DirectionArrow::straight;
};

/// With a row for each direction, from the top down. One that hangs overhead has larger letters.
RoadSign direction_sign(const std::vector<Direction>& directions, const DirectionStyle& style, bool is_overhead);

} // namespace roadloom
