// Where the vehicles of two lanes could touch.
#pragma once

#include "traffic_gpu/vehicles/lanes/draft.hpp"

namespace roadloom::traffic {

struct LaneOverlap {
    std::array<Index, 2> lanes{};
    std::array<Range, 2> s; ///< m along each
    /// Where the overlap begins and where it ends: the first lane's s less that of the nearest point on the second.
    std::array<double, 2> shifts{};
    std::array<double, 2> gaps{}; ///< m between those points
    double widest_angle = 0;      ///< rad between the two directions
    double side = 0;              ///< positive where the second comes from the left of the first
};

/// Each pair once. Lanes that follow each other, and those of one road, are left out.
std::vector<LaneOverlap> find_overlaps(const std::vector<DraftLane>& lanes, const std::vector<Knot>& knots);

struct PlanPoint {
    Vec3 place;
    Vec2 tangent;
};

PlanPoint plan_point(const FlatLane& lane, const Knot* knots, double s);

} // namespace roadloom::traffic
