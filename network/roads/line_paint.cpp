#include "network/roads/line_paint.hpp"

#include <algorithm>

namespace roadloom {
namespace {

constexpr double fastest_street = 60.5 / 3.6; // m/s

enum class LineRole { centre, lane, edge, inner_edge };

bool has_type(const LaneSection& section, int lane, LaneType type) {
    const Lane* found = section.find(lane);
    return found != nullptr && found->type == type;
}

LineRole role_of(const LaneSection& section, int lane) {
    const int left = lane >= 0 ? lane + 1 : lane;
    const int right = lane > 0 ? lane : lane - 1;
    const bool drives_left = has_type(section, left, LaneType::driving);
    const bool drives_right = has_type(section, right, LaneType::driving);
    if (drives_left && drives_right)
        return lane == 0 ? LineRole::centre : LineRole::lane;
    if (!drives_left && !drives_right)
        return LineRole::edge;
    return std::abs(lane) < std::abs(drives_left ? left : right) ? LineRole::inner_edge : LineRole::edge;
}

MarkColour colour_of(const CountryMarkings& markings, LineRole role) {
    return std::array{markings.centre, markings.lane, markings.edge, markings.inner_edge}.at(
        static_cast<std::size_t>(role));
}

} // namespace

RoadKind road_kind(const Road& road, const LaneSection& section) {
    if (road.speed_limit < fastest_street || std::ranges::any_of(section.lanes.left, is_footway) ||
        std::ranges::any_of(section.lanes.right, is_footway))
        return RoadKind::urban;
    return has_type(section, 1, LaneType::driving) || has_type(section, -1, LaneType::driving) ? RoadKind::rural
                                                                                               : RoadKind::motorway;
}

LinePaint line_paint_of(const Country& country, const Road& road, const LaneSection& section, int lane, Marking marking,
                        bool is_in_works) {
    const CountryMarkings& markings = country.markings;
    const LineMeasures& measures = markings.measures.at(static_cast<std::size_t>(road_kind(road, section)));
    const LineRole role = role_of(section, lane);
    const double width = role == LineRole::centre || role == LineRole::lane ? measures.width : measures.edge_width;
    return {is_in_works && markings.works ? *markings.works : colour_of(markings, role),
            strokes_of(marking, width, measures.dash, measures.gap)};
}

} // namespace roadloom
