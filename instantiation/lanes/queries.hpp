// The questions that users ask of a world, so that the command line, the C API and Python answer alike.
#pragma once

#include "instantiation/ground/ground.hpp"
#include "instantiation/lanes/road_names.hpp"
#include "instantiation/roadside/variable_signs.hpp"

namespace roadloom {

/// False for what is not finite, too.
inline bool may_be_asked(Vec2 point) {
    return std::abs(point.x) <= furthest_query && std::abs(point.y) <= furthest_query;
}

/// The surface nearest to the height `z`, or without one the lowest.
inline GroundSample ground_at(Ground& ground, Vec2 point, std::optional<double> z) {
    return z ? ground.at(at_height(point, *z)) : ground.lowest_at(point);
}

struct LaneAnswer {
    const Lane* lane = nullptr;
    bool runs_with_s = false;
    double t_centre = 0;    ///< m
    double width = 0;       ///< m
    double speed_limit = 0; ///< m/s; infinite where there is none
};

/// A place along a laid road, and what lies across it.
class RoadCut {
public:
    /// Nothing where there is no road, or it does not stand at that s. The faces must outlive it.
    static std::optional<RoadCut> of(const std::optional<LaidRoad>& road, double s, SignFaces faces = {});

    /// Nothing for a t that may not be asked.
    std::optional<RoadPoint> point(double t) const;
    /// Nothing where there is no such lane.
    std::optional<LaneAnswer> lane(long long id) const;

private:
    RoadCut(LaidRoad road, double s, SignFaces faces) : road_(road), s_(s), faces_(faces) {}

    LaidRoad road_;
    double s_;
    SignFaces faces_;
};

} // namespace roadloom
