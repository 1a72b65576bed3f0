#include "scenario/compile/work_zone_plan.hpp"
#include "network/roads/blockages.hpp"

namespace roadloom {

const LaneClosure* closure_of(std::span<const ZonePlan> plans, const ObstacleSite& site, std::size_t road, double s,
                              const Lane& lane, const LaneClosure* except) {
    for (const ZonePlan& plan : plans)
        for (const LaneClosure& closure : plan.zone.closures)
            if (plan.road == road && &closure != except && closure.with_taper(plan.zone.runs_with_s).contains(s))
                if (const auto closed = closed_lane(site.road(road), closure, s); closed && closed->lane == &lane)
                    return &closure;
    return nullptr;
}

bool is_open(std::span<const ZonePlan> plans, const ObstacleSite& site, std::size_t road, double s,
             const LaneSlice& lane) {
    return lane.t.size() >= narrowest_open_lane && closure_of(plans, site, road, s, *lane.lane) == nullptr;
}

std::vector<LaneSlice> driving_lanes_beside(const Road& road, double s, LaneSlice lane, Side side) {
    std::vector<LaneSlice> lanes;
    for (auto next = lane_beside(road, s, lane, side);
         next && next->lane->type == LaneType::driving && (next->lane->id > 0) == (lane.lane->id > 0);
         next = lane_beside(road, s, *next, side))
        lanes.push_back(*next);
    return lanes;
}

bool can_take_turns(const ObstacleSite& site, std::size_t road, double s, const LaneSlice& lane) {
    const auto is_single = [&](Side side) {
        return std::ranges::count(site.road(road).section_at(s).lanes[side], LaneType::driving, &Lane::type) == 1;
    };
    const auto next = lane_beside(site.road(road), s, lane, lane.lane->id < 0 ? Side::left : Side::right);
    return site.node.course() != nullptr && lane.lane->type == LaneType::driving && is_single(Side::left) &&
           is_single(Side::right) && next && next->lane->type == LaneType::driving &&
           next->t.size() >= narrowest_open_lane;
}

} // namespace roadloom
