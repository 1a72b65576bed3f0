#include "network/roads/junction_lines.hpp"

namespace roadloom {
namespace {

constexpr double line_probe = 1.2;     // m from a line into the lane beside it
constexpr double least_parallel = 0.9; // the cosine of the angle between the two

/// 1 where the traffic at a place goes along `way`, -1 against it, and 0 where there is none that does either.
int traffic_sense(const RoadModel& model, Vec2 place, Vec2 way) {
    int sense = 0;
    double straightest = least_parallel;
    for (const Road& road : model.roads) {
        const Foot foot = road.line->closest(place);
        const std::optional<LaneSlice> slice = road.lane_at(foot.s, foot.t);
        const double along = dot(road.line->at(foot.s).tangent, way);
        if (!slice || slice->lane->type != LaneType::driving || foot.distance > std::abs(foot.t) + 0.1 ||
            std::abs(along) <= straightest)
            continue;
        straightest = std::abs(along);
        sense = (along > 0) == road.runs_with_s(slice->lane->id) ? 1 : -1;
    }
    return sense;
}

MarkColour colour_between_lanes(const RoadModel& model, const Road& road, double s, double t,
                                const CountryMarkings& markings) {
    const Vec2 way = road.line->at(s).tangent;
    const int left = traffic_sense(model, road.point(s, t + line_probe).plan(), way);
    const int right = traffic_sense(model, road.point(s, t - line_probe).plan(), way);
    if (left != 0 && right != 0)
        return left == right ? markings.lane : markings.centre;
    if (left == right)
        return markings.edge;
    const Side as_driven = left > 0 || right < 0 ? Side::right : Side::left;
    return as_driven == road.drive_on ? markings.edge : markings.inner_edge;
}

} // namespace

void colour_junction_lines(RoadModel& model, const CountryMarkings& markings) {
    if (markings.centre == markings.edge && markings.lane == markings.edge && markings.inner_edge == markings.edge)
        return;
    for (Road& road : model.roads)
        for (std::size_t index = 0; index < road.sections.size(); ++index) {
            LaneSection& section = road.sections[index];
            const double s = road.section_range(index).middle();
            const auto paint = [&](Marking marking, std::optional<MarkColour>& colour, double t) {
                if (marking != Marking::none && !colour)
                    colour = colour_between_lanes(model, road, s, t, markings);
            };
            paint(section.centre_marking, section.centre_colour, road.lane_offset.at(s).value);
            for (const Side side : {Side::left, Side::right})
                for (Lane& lane : section.lanes[side])
                    if (const std::optional<LaneSlice> slice = road.lane(s, lane.id))
                        paint(lane.marking, lane.colour, side == Side::left ? slice->t.high : slice->t.low);
        }
}

} // namespace roadloom
