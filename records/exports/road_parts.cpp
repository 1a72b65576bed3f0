#include "records/exports/road_parts.hpp"

#include "network/geometry/line_builder.hpp"

namespace roadloom {
namespace {

/// What holds over a range of s, moved so that the range starts at `start`.
std::vector<Cubic> moved_cubics(const Profile& profile, Range s, double start) {
    std::vector<Cubic> cubics = profile.over(s);
    for (Cubic& cubic : cubics)
        cubic.start = start + (cubic.start - s.low);
    return cubics;
}

/// The same curve, with its arc length counted from `along` m further on.
CubicPart advanced(CubicPart part, double along) {
    auto& k = part.parameter;
    for (std::size_t done = 1; done < k.size(); ++done)
        for (std::size_t power = k.size() - 1; power >= done; --power)
            k.at(power - 1) += along * k.at(power);
    return part;
}

Segment placed_segment(Segment segment, Range s, const Placement& placement) {
    const Range kept = segment.s.within(s);
    const LinePoint start = segment.at(kept.low);
    if (segment.cubic) {
        CubicPart part = advanced(*segment.cubic, kept.low - segment.s.low);
        const auto [a, b, c, d] = part.curve;
        part.curve = {placement.to_world(a), placement.turn(b), placement.turn(c), placement.turn(d)};
        segment.cubic = std::make_shared<const CubicPart>(part);
    }
    segment.end_curvature = segment.curvature_at(kept.high);
    segment.start = {placement.to_world(start.position), placement.turn(start.tangent),
                     start.heading + placement.heading(), start.curvature};
    segment.s = {kept.low - s.low, kept.high - s.low};
    return segment;
}

ReferenceLine placed_line(const ReferenceLine& line, Range s, const Placement& placement) {
    std::vector<Segment> segments;
    for (const Segment& segment : line.segments())
        if (segment.s.within(s).size() > 0 || line.length() == 0)
            segments.push_back(placed_segment(segment, s, placement));
    return ReferenceLine(std::move(segments));
}

/// `s` is the part of their section that is kept, and it moves by `shift`.
void move_marks(std::vector<RoadMark>& marks, Range s, double shift) {
    std::erase_if(marks, [&](const RoadMark& mark) { return mark.s.within(s).size() <= 0; });
    for (RoadMark& mark : marks) {
        mark.s = {std::max(mark.s.low, s.low) + shift, std::min(mark.s.high, s.high) + shift};
        for (Stroke& stroke : mark.strokes)
            stroke.start += shift;
    }
}

/// Adds the sections within a range of a road's s, moved so that the range starts at `start`.
void add_sections(std::vector<LaneSection>& sections, const Road& road, Range s, double start) {
    const double shift = start - s.low;
    for (std::size_t index = road.section_index(s.low); index <= road.section_index(s.high); ++index) {
        const Range kept = road.section_range(index).within(s);
        if (kept.size() <= 0 && s.size() > 0)
            continue;
        LaneSection& section = sections.emplace_back(road.sections[index]);
        section.start = kept.low + shift;
        move_marks(section.centre_marks, kept, shift);
        for (const Side side : {Side::left, Side::right})
            for (Lane& lane : section.lanes[side]) {
                move_marks(lane.marks, kept, shift);
                for (Profile* profile : {&lane.width, &lane.inner_height, &lane.outer_height, &lane.speed_limit})
                    if (!profile->cubics().empty())
                        *profile = Profile(moved_cubics(*profile, kept, section.start));
            }
    }
}

} // namespace

Road placed_part(const Road& road, Range s, const Placement& placement) {
    Road part = road;
    part.line = std::make_shared<const ReferenceLine>(placed_line(*road.line, s, placement));
    for (Profile* profile : {&part.elevation, &part.superelevation, &part.lane_offset})
        *profile = Profile(moved_cubics(*profile, s, 0));
    part.elevation = weighted_sum(part.elevation, Profile(placement.origin().z), 1);
    for (ShapeCut& cut : part.shape)
        cut.s -= s.low;
    part.sections.clear();
    add_sections(part.sections, road, s, 0);
    return part;
}

Road joined_roads(std::span<const Road> roads) {
    Road whole = roads.front();
    whole.sections.clear();
    LineBuilder line;
    std::vector<double> starts;
    for (const Road& road : roads) {
        starts.push_back(line.length());
        add_sections(whole.sections, road, {0, road.length()}, line.length());
        line.copy(*road.line);
        whole.has_raised_lanes = whole.has_raised_lanes || road.has_raised_lanes;
    }
    whole.line = std::make_shared<const ReferenceLine>(std::move(line).finish());
    for (const auto profile : {&Road::elevation, &Road::superelevation, &Road::lane_offset}) {
        std::vector<Cubic> all;
        for (std::size_t i = 0; i < roads.size(); ++i)
            std::ranges::copy(moved_cubics(roads[i].*profile, {0, roads[i].length()}, starts[i]),
                              std::back_inserter(all));
        whole.*profile = Profile(std::move(all));
    }
    return whole;
}

} // namespace roadloom
