// Who plays a part: a vehicle that comes into being out of view, or one that is in the way already.
#pragma once

#include "traffic_gpu/population.hpp"
#include "traffic_gpu/staging/part.hpp"

namespace roadloom::traffic {

/// What may come and go unseen.
struct Wings {
    Vec2 eye;
    double visibility = 0; ///< m
    bool is_before_first_frame = false;

    /// m beyond the view.
    double depth(Vec2 point) const { return distance(point, eye) - visibility; }
    bool hides(const Sighting& seen) const;
};

/// Whether the driver is near enough for the part to be got ready.
bool is_coming_up(const Part& part, const DriverOnWay& driver, double visibility);

/// Reserves the lanes in which ambient vehicles would be in the part's way. `own` is its vehicle, if it has one.
void make_room_for(const Part& part, const Handover* own, const DriverOnWay& driver, const LaneNetwork& network,
                   LaneGuidance& guidance);

/// The first vehicle ahead of the driver, if it would part them from the part's own, and queue behind that. Else null.
const Sighting* vehicle_in_between(const Part& part, const DriverOnWay& driver, std::span<const Sighting> all);

/// A new vehicle for the part, if now is the time and there is a place. `in_the_way` gets those that must go for it.
std::optional<Newcomer> entrance(const Part& part, const DriverOnWay& driver, const LaneNetwork& network,
                                 const Wings& wings, std::span<const Sighting> all, std::vector<Index>& in_the_way);

} // namespace roadloom::traffic
