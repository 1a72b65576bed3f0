#pragma once

#include "instantiation/roadside/variable_signs.hpp"

namespace roadloom {

/// A rule has set a gantry. It has all that the gantry now shows.
struct GantrySet {
    std::string node;
    PieceId piece = 0;
    std::string name;
    std::optional<double> limit; ///< m/s
    std::optional<std::string> closed;
    std::optional<std::string> warning;
    std::optional<std::string> text;
};

inline Fields fields_of(GantrySet& set) {
    return {computed("event", "gantry"), {"node", set.node},
            {"piece", set.piece},        {"name", set.name},
            {"limit", set.limit, "m/s"}, {"closed", set.closed, "", "The lanes' numbers, parted by spaces"},
            {"warning", set.warning},    {"text", set.text}};
}

/// A pair of lane signs has lit up.
struct LaneAsked {
    std::string node;
    PieceId piece = 0;
    int sign = 0;      ///< from 1
    double s = 0;      ///< m, of the sign
    int lane = 0;      ///< its number on the road
    int from_lane = 0; ///< that the sign before asked for; for the first, the driver's
};

inline Fields fields_of(LaneAsked& asked) {
    return {computed("event", "lane_sign"), {"node", asked.node}, {"piece", asked.piece},
            {"sign", asked.sign},           {"s", asked.s, "m"},  {"lane", asked.lane},
            {"from_lane", asked.from_lane}};
}

} // namespace roadloom
