#include "network/roads/lane_paint.hpp"

#include "network/roads/line_paint.hpp"

namespace roadloom {
namespace {

/// OpenDRIVE names two lines from the inside out, and on the centre line from left to right.
std::string_view mark_type_of(Marking marking, int lane_id) {
    if (marking == Marking::solid_dashed || marking == Marking::dashed_solid)
        return is_solid_from(marking, lane_id > 0 ? Side::right : Side::left) ? "solid broken" : "broken solid";
    return marking == Marking::solid ? "solid" : marking == Marking::dashed ? "broken" : "solid solid";
}

/// A double line, dashed on the side from which it may be crossed.
LinePaint one_sided_line(const Country& country, const Road& road, const LaneSection& section, int lane_id,
                         Marking marking) {
    LinePaint paint = line_paint_of(country, road, section, lane_id, Marking::double_solid);
    const Stroke dashed = line_paint_of(country, road, section, lane_id, Marking::dashed).strokes.front();
    for (Stroke& stroke : paint.strokes)
        if (!is_solid_from(marking, stroke.t > 0 ? Side::left : Side::right))
            stroke = {stroke.t, stroke.width, dashed.start, dashed.dash, dashed.gap};
    return paint;
}

} // namespace

std::vector<RoadMark> painted_marks(const Country& country, const Road& road, std::size_t section, int lane_id) {
    const LaneSection& own = road.sections[section];
    const Lane* lane = own.find(lane_id);
    const Marking marking = lane != nullptr ? lane->marking : own.centre_marking;
    if (marking == Marking::none)
        return lane != nullptr ? lane->marks : own.centre_marks;
    LinePaint paint = marking == Marking::solid_dashed || marking == Marking::dashed_solid
                          ? one_sided_line(country, road, own, lane_id, marking)
                          : line_paint_of(country, road, own, lane_id, marking);
    return {{road.section_range(section), std::string(mark_type_of(marking, lane_id)),
             (lane != nullptr ? lane->colour : own.centre_colour).value_or(paint.colour), std::move(paint.strokes)}};
}

} // namespace roadloom
