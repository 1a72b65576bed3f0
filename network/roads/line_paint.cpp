#include "network/roads/line_paint.hpp"

#include <algorithm>

namespace roadloom {
namespace {

constexpr double fastest_street = 60.5 / 3.6; // m/s
constexpr double fastest_rural = 100.5 / 3.6;

enum class LineRole { centre, lane, edge, inner_edge };

bool has_type(const LaneSection& section, int lane, LaneType type) {
    const Lane* found = section.find(lane);
    return found != nullptr && found->type == type;
}

LineRole role_of(const LaneSection& section, int lane, Marking marking) {
    const int left = lane >= 0 ? lane + 1 : lane;
    const int right = lane > 0 ? lane : lane - 1;
    const bool drives_left = has_type(section, left, LaneType::driving);
    const bool drives_right = has_type(section, right, LaneType::driving);
    if (drives_left && drives_right)
        return lane == 0 ? LineRole::centre : LineRole::lane;
    if (!drives_left && !drives_right) // as in an area, whose lines lie on roads of their own
        return marking == Marking::solid    ? LineRole::edge
               : marking == Marking::dashed ? LineRole::lane
                                            : LineRole::centre;
    return std::abs(lane) < std::abs(drives_left ? left : right) ? LineRole::inner_edge : LineRole::edge;
}

MarkColour colour_of(const CountryMarkings& markings, LineRole role) {
    return std::array{markings.centre, markings.lane, markings.edge, markings.inner_edge}.at(
        static_cast<std::size_t>(role));
}

} // namespace

RoadKind road_kind(const Road& road, const LaneSection& section) {
    const auto has = [&](LaneType type) {
        return std::ranges::count(section.lanes.left, type, &Lane::type) +
                   std::ranges::count(section.lanes.right, type, &Lane::type) >
               0;
    };
    if (has(LaneType::pavement) || (road.speed_limit < fastest_street && !has(LaneType::median)))
        return RoadKind::urban;
    // The roads that carry an area's lines have only some of the strips.
    const bool is_fast_part = !has(LaneType::driving) && (has(LaneType::shoulder) || road.speed_limit > fastest_rural);
    return has(LaneType::median) || is_fast_part ? RoadKind::motorway : RoadKind::rural;
}

LinePaint line_paint_of(const Country& country, const Road& road, const LaneSection& section, int lane, Marking marking,
                        bool is_in_works) {
    const CountryMarkings& markings = country.markings;
    const LineMeasures& measures = markings.measures.at(static_cast<std::size_t>(road_kind(road, section)));
    const LineRole role = role_of(section, lane, marking);
    const double width = role == LineRole::centre || role == LineRole::lane ? measures.width : measures.edge_width;
    return {is_in_works && markings.works ? *markings.works : colour_of(markings, role),
            strokes_of(marking, width, measures.dash, measures.gap)};
}

} // namespace roadloom
