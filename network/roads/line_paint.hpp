// How a country paints a road's lines.
#pragma once

#include "network/roads/country.hpp"
#include "network/roads/road.hpp"

namespace roadloom {

/// Urban with a pavement; else a motorway with a median; else urban up to 60 km/h.
RoadKind road_kind(const Road& road, const LaneSection& section);

struct LinePaint {
    MarkColour colour = MarkColour::white;
    std::vector<Stroke> strokes;
};

/// For a marking on a lane's outer line. Lane 0 stands for the centre line.
LinePaint line_paint_of(const Country& country, const Road& road, const LaneSection& section, int lane, Marking marking,
                        bool is_in_works = false);

} // namespace roadloom
