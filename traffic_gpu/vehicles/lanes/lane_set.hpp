// The lanes of an area, a map or a short part of a course, in its node's own frame. Indices count within the set.
#pragma once

#include "instantiation/pieces/piece.hpp"
#include "traffic_gpu/vehicles/kernels/lanes.hpp"

namespace roadloom::traffic {

/// A place where lanes go on into another set.
struct Seam {
    std::optional<std::size_t> port;
    double s = 0;              ///< m along a course, where it is no port
    bool is_high = false;      ///< the set lies before that s
    std::vector<Index> ends;   ///< the lanes that end here
    std::vector<Index> starts; ///< and those that start here
};

/// The light that a lane obeys: that of an area's port, or a signal on a map's road.
struct LightSource {
    Index lane = none;
    std::size_t port_or_road = 0;
    const MapSignal* signal = nullptr;
};

struct LaneSet {
    std::vector<FlatLane> lanes;
    std::vector<Knot> knots;
    std::vector<Zone> zones;
    std::vector<Seam> seams;
    std::vector<LightSource> lights;
};

/// m before a road's end at which vehicles can turn round.
inline constexpr double turning_room = 22;

/// A part of a course. Where an end is that of all that stands, it has a turning place.
struct CoursePart {
    Range s;
    std::array<bool, 2> is_end{}; ///< low and high

    friend bool operator==(const CoursePart&, const CoursePart&) = default;
};

/// The parts of what stands of a course that come near a range of s. They are short, so that those which a closure
/// changes lie out of view.
std::vector<CoursePart> course_parts(Range standing, Range near);

LaneSet course_lanes(const Road& road, const CoursePart& part);
LaneSet area_lanes(const Area& area, Side drive_on);
LaneSet map_lanes(const Map& map);

} // namespace roadloom::traffic
