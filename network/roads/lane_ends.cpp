#include "network/roads/lane_ends.hpp"

namespace roadloom {
namespace {

constexpr double taper_search_step = 1; // m
constexpr double no_lane_width = 1e-3;  // m

/// Goes back from where a lane ends for as long as it widens.
void find_taper(const Road& road, LaneEnding& ending) {
    const double back = road.runs_with_s(ending.lane) ? -taper_search_step : taper_search_step;
    for (double width = -1;;) {
        const double s = ending.narrows + back;
        const std::optional<int> id = road.follow(ending.lane, ending.narrows, s);
        const double wider = id && s >= 0 && s <= road.length() ? road.lane(s, *id)->t.size() : -1;
        if (wider <= width + 1e-9)
            return;
        width = wider;
        ending.lane = *id;
        ending.narrows = s;
    }
}

/// Whether a lane has no successor at one end of its section. At an end of the road, whether it has no width.
bool stops_at(const Road& road, std::size_t section, const Lane& lane, std::size_t end) {
    const bool is_last = section == (end == begin_port ? 0 : road.sections.size() - 1);
    return is_last ? lane.width.at(road.s_of(end)).value < no_lane_width : lane.links.at(end).empty();
}

/// The side of the nearest lane that goes on, across driving lanes that end there too.
std::optional<Side> merging_side(const Road& road, std::size_t index, int lane_id, std::size_t end) {
    const LaneSection& section = road.sections[index];
    const int outward = lane_id > 0 ? 1 : -1;
    for (const int step : {-outward, outward})
        for (const Lane* next = section.find(lane_id + step); next != nullptr && next->type == LaneType::driving;
             next = section.find(next->id + step))
            if (!stops_at(road, index, *next, end))
                return step == outward ? road.drive_on : opposite(road.drive_on);
    return std::nullopt;
}

} // namespace

std::vector<LaneEnding> lane_endings(const Road& road, Range s) {
    std::vector<LaneEnding> endings;
    const std::size_t first = road.section_index(s.low);
    for (std::size_t index = first > 0 ? first - 1 : 0; index <= road.section_index(s.high); ++index)
        for (const std::size_t end : {begin_port, end_port}) {
            const Range range = road.section_range(index);
            const double at = end == end_port ? range.high : range.low;
            for (const Lane& lane :
                 road.sections[index].lanes[end == end_port ? road.drive_on : opposite(road.drive_on)]) {
                if (lane.type != LaneType::driving || !s.contains(at) || !stops_at(road, index, lane, end))
                    continue;
                endings.push_back({lane.id, just_within(range, at), at, merging_side(road, index, lane.id, end)});
                find_taper(road, endings.back());
            }
        }
    return endings;
}

} // namespace roadloom
