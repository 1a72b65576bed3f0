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

} // namespace roadloom
