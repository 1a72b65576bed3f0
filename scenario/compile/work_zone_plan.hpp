// Work zones while they are laid out and checked.
#pragma once

#include "network/roads/work_zone.hpp"
#include "scenario/compile/road_objects.hpp"

namespace roadloom {

/// The lanes of one direction that one or more entries close over the same stretch.
struct ZonePlan {
    WorkZoneDescription given; ///< with only those lanes
    std::size_t road = 0;
    WorkZone zone; ///< its closures go with the given lanes

    /// The s at which traffic comes to it.
    double entry() const {
        return zone.runs_with_s ? given.from.value : just_within({given.from.value, given.to.value}, given.to.value);
    }
    const Source& entry_source() const { return (zone.runs_with_s ? given.from : given.to).source; }
    std::string_view entry_key() const { return zone.runs_with_s ? "from" : "to"; }
    double travel() const { return zone.runs_with_s ? 1 : -1; }
    /// An index into the zone's closures.
    std::size_t one_way_closure() const {
        return static_cast<std::size_t>(std::ranges::find_if(zone.closures, &LaneClosure::is_one_way_working) -
                                        zone.closures.begin());
    }
};

/// The closure that takes a lane at s, by its taper too. Null where there is none.
const LaneClosure* closure_of(std::span<const ZonePlan> plans, const ObstacleSite& site, std::size_t road, double s,
                              const Lane& lane, const LaneClosure* except = nullptr);
/// Whether a lane is wide enough at s, and not closed.
bool is_open(std::span<const ZonePlan> plans, const ObstacleSite& site, std::size_t road, double s,
             const LaneSlice& lane);
/// The lanes of the same direction on one side of a lane, from the nearest on, while they are for driving.
std::vector<LaneSlice> driving_lanes_beside(const Road& road, double s, LaneSlice lane, Side side);
/// Whether a lane of a course is the only one of its direction, and lies next to the only oncoming one.
bool can_take_turns(const ObstacleSite& site, std::size_t road, double s, const LaneSlice& lane);

void refuse_last_lane(const ObstacleSite& site, const ZonePlan& plan, const Given<int>& lane, double s);
/// An error for each zone that overlaps another, or that traffic cannot pass.
void check_work_zones(std::span<const ZonePlan> plans, const ObstacleSite& site);

} // namespace roadloom
