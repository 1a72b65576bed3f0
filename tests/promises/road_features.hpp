// Random keys for all that can be put on a course or a junction.
#pragma once

#include "tests/promises/dice.hpp"

#include <string>
#include <vector>

namespace roadloom::promises {

struct RoadToFurnish {
    std::string cross_section; ///< a built-in one
    int limit = 0;             ///< km/h
    int length = 0;            ///< m, at least
};

/// Each key has ", " before it. Changing lanes, work zones, things on the road, structures, lights and signs.
std::string course_features(const RoadToFurnish& road, Dice& dice);

/// Likewise: angles, a slope, turn lanes, zebras and islands. `arms` are its ports, and a roundabout has a ring.
std::string junction_features(const std::vector<std::string>& arms, bool has_ring, Dice& dice);

} // namespace roadloom::promises
