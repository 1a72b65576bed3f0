#include "network/roads/one_way_working.hpp"

namespace roadloom {

double swing_round(const Road& road, const RoadFacts& facts, int lane, double s) {
    for (const LaneClosure& closure : facts.closures) {
        if (!closure.is_one_way_working || (closure.lane > 0) != (lane > 0))
            continue;
        const Range stretch = one_way_stretch(road, closure);
        if (!stretch.contains(s))
            continue;
        const std::vector<Lane>& others = road.section_at(s).lanes[lane > 0 ? Side::right : Side::left];
        const auto oncoming = std::ranges::find(others, LaneType::driving, &Lane::type);
        if (const std::optional<LaneSlice> own = road.lane(s, lane); own && oncoming != others.end())
            return (road.lane(s, oncoming->id)->t.middle() - own->t.middle()) *
                   smoothstep(std::min(s - stretch.low, stretch.high - s) / swing_length);
    }
    return 0;
}

} // namespace roadloom
