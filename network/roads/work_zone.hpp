// How a work zone is laid out: its taper, and where its cones, beacons and signs stand.
#pragma once

#include "network/roads/obstacle.hpp"
#include "network/roads/sign_site.hpp"

namespace roadloom {

/// The closed lanes of one direction at one place.
struct WorkZone {
    std::vector<LaneClosure> closures; ///< none for the traffic that meets one-way working from the other side
    bool runs_with_s = true;
    double approach_limit = 0;         ///< m/s before it
    std::optional<double> speed_limit; ///< m/s, where it has its own
    double spacing = 0;                ///< m from cone to cone, at most
    Range extent;                      ///< of s: from its first taper to its end, or from one stop line to the other
    bool has_lights = false;
};

/// m over which a lane of that width is closed at that speed limit, m/s: the merging taper of the MUTCD.
double merging_taper(double width, double speed_limit);
/// m from cone to cone.
double cone_spacing(double speed_limit);

/// The lane beside one at s, beyond edge strips and painted medians. Nothing at the road's edge.
std::optional<LaneSlice> lane_beside(const Road& road, double s, LaneSlice lane, Side side);

/// The beacons of one closure's taper, its barrier and its cones. Cones stand only towards lanes that are not among
/// `all`.
std::vector<Obstacle> devices_of(const Road& road, const LaneClosure& closure, double spacing,
                                 std::span<const LaneClosure> all);

/// From the sign that gives its limit to the one that ends it.
Range limited_stretch(const Road& road, const WorkZone& zone);
std::vector<SignSite> signs_of(const Road& road, const WorkZone& zone);

} // namespace roadloom
