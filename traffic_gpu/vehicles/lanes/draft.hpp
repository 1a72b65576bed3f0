// A set of lanes in the making.
#pragma once

#include "traffic_gpu/vehicles/lanes/lane_set.hpp"

namespace roadloom::traffic {

/// A point on a lane's middle.
struct Sample {
    Vec3 place;
    double bank = 0;  ///< rad, left side up
    double width = 0; ///< m in plan
    double limit = 0; ///< m/s
    double swing = 0; ///< as in Knot
};

struct DraftLane {
    std::vector<Sample> samples;
    FlatLane flat;        ///< fit_shape() fills in what follows from the samples
    std::size_t road = 0; ///< lanes of one road outside junctions are never in each other's way
    Side drive_on = Side::right;
    bool in_junction = false;
    bool waits_at_start = false; ///< its line, if it needs one, is at its start
    int rank = 0;                ///< the lower gives way
    std::vector<Index> oncoming; ///< the lanes that a turning place gives way to
    bool is_circulatory = false; ///< it is known to be part of a roundabout's ring
    std::optional<LightSource> light;
    std::optional<double> signed_line; ///< m along it, where a light or a sign stands away from any junction
};

struct LaneSetDraft {
    std::vector<DraftLane> lanes;
    std::vector<Seam> seams;

    Index add(DraftLane lane) {
        lanes.push_back(std::move(lane));
        return static_cast<Index>(lanes.size() - 1);
    }
    void link(Index from, Index to);
    /// `inner` and `outer` run side by side.
    void pair_up(Index inner, Index outer, bool is_solid);
};

/// Along a lane over a range of s within one section, in the direction of travel.
std::vector<Sample> sample_lane(const Road& road, const Lane& lane, Range s);

/// A loop from one lane into that of the other direction, which lies in the `turning_room` beyond `s`.
DraftLane turning_lane(const Road& road, double s, const Lane& from, const Lane& to);

/// Makes cubic pieces of a lane's samples, and adds their knots.
void fit_shape(DraftLane& lane, std::vector<Knot>& knots);

/// Finds the zones of a fitted draft, who gives way in each, and where lines are needed.
std::vector<Zone> find_zones(std::vector<DraftLane>& lanes, const std::vector<Knot>& knots);

/// Joins lanes that follow each other one to one within junctions, and leaves out those of next to no length.
void simplify(LaneSetDraft& draft);

LaneSet finish(LaneSetDraft draft, bool with_zones);

double length_of(const DraftLane& lane);

/// rad to the left, from its start to its end.
double turn_of(const DraftLane& lane);

} // namespace roadloom::traffic
