#include "records/exports/marked_road.hpp"

#include "network/roads/lane_paint.hpp"

namespace roadloom {
namespace {

constexpr double shortest_split = 0.01; // m from the end of a section

void split_section(Road& road, double s) {
    const std::size_t index = road.section_index(s);
    if (!road.section_range(index).widened(-shortest_split).contains(s))
        return;
    LaneSection later = road.sections[index];
    later.start = s;
    for (const Side side : {Side::left, Side::right}) {
        for (Lane& lane : road.sections[index].lanes[side])
            lane.links[end_port] = {lane.id};
        for (Lane& lane : later.lanes[side])
            lane.links[begin_port] = {lane.id};
    }
    road.sections.insert(road.sections.begin() + static_cast<std::ptrdiff_t>(index) + 1, std::move(later));
}

void close_lane(Road& road, const Road& open, const LaneClosure& closure) {
    const Range s = closure.with_taper(open.runs_with_s(closure.lane));
    split_section(road, s.low);
    split_section(road, s.high);
    for (std::size_t index = 0; index < road.sections.size(); ++index) {
        const double middle = road.section_range(index).middle();
        const std::optional<LaneSlice> closed = s.contains(middle) ? closed_lane(open, closure, middle) : std::nullopt;
        if (!closed)
            continue;
        const int id = closed->lane->id;
        Lane& lane = *std::ranges::find(road.sections[index].lanes[id > 0 ? Side::left : Side::right], id, &Lane::id);
        lane.given_type = "roadWorks";
    }
}

} // namespace

void paint_marks(Road& road, const Country& country) {
    for (std::size_t index = 0; index < road.sections.size(); ++index) {
        LaneSection& section = road.sections[index];
        section.centre_marks = painted_marks(country, road, index, 0);
        section.centre_marking = Marking::none;
        for (const Side side : {Side::left, Side::right})
            for (Lane& lane : section.lanes[side]) {
                lane.marks = painted_marks(country, road, index, lane.id);
                lane.marking = Marking::none;
            }
    }
}

Road marked_road(const Piece& piece, std::size_t index) {
    Road road = piece.roads()[index];
    paint_marks(road, *piece.network->country);
    for (const LaneClosure& closure : piece.model().facts[index].closures)
        close_lane(road, piece.roads()[index], closure);
    return road;
}

} // namespace roadloom
