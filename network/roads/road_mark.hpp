// Painted lines.
#pragma once

#include "base/range.hpp"
#include "network/roads/cross_section.hpp"

#include <array>
#include <string>
#include <vector>

namespace roadloom {

enum class MarkColour { white, yellow, blue, green, red, orange, violet, black };
inline constexpr std::array<std::string_view, 8> mark_colour_names{"white", "yellow", "blue",   "green",
                                                                   "red",   "orange", "violet", "black"};

/// One line of paint, solid or in dashes.
struct Stroke {
    double t = 0;     ///< m from the lane's line to its middle, left positive
    double width = 0; ///< m
    double start = 0; ///< m of s, where its first dash begins
    double dash = 0;  ///< m
    double gap = 0;   ///< m; 0 in a solid line
};

/// The lines that a scenario's marking stands for, m. line_paint_of() knows a country's.
inline std::vector<Stroke> strokes_of(Marking marking, double width = 0.15, double dash = 4, double gap = 8) {
    switch (marking) {
    case Marking::solid:
        return {{0, width}};
    case Marking::dashed:
        return {{0, width, 0, dash, gap}};
    case Marking::double_solid:
        return {{-width, width}, {width, width}};
    default:
        break;
    }
    return {};
}

/// A marking as a map describes it.
struct RoadMark {
    Range s;          ///< m
    std::string type; ///< OpenDRIVE's word, such as "solid broken"
    MarkColour colour = MarkColour::white;
    std::vector<Stroke> strokes;
};

} // namespace roadloom
