// The lanes that are driven on, how they are linked, and who gives way. Courses, areas and maps each compile to one,
// in their node's own frame.
#pragma once

#include "network/roads/road.hpp"

#include <cstdint>
#include <functional>

namespace roadloom {

using LaneIndex = std::uint32_t;
inline constexpr LaneIndex no_lane = ~LaneIndex{0};
inline constexpr std::size_t most_lane_links = 6; ///< at one end of a lane; further ones are left out

/// Indices of a lane's two neighbours.
namespace lane_side {
inline constexpr int inward = 0;
inline constexpr int outward = 1;
} // namespace lane_side

/// m before a road's end at which vehicles can turn round.
inline constexpr double turning_room = 22;

/// The largest vehicle that lanes make room for, m.
namespace design_vehicle {
inline constexpr float length = 10;
inline constexpr float width = 2.5F;
} // namespace design_vehicle

/// A point on a lane's middle.
struct LaneSample {
    Vec3 place;
    double bank = 0;  ///< rad, left side up
    double width = 0; ///< m in plan
    double limit = 0; ///< m/s
    double swing = 0; ///< m to the left by which the design vehicle keeps clear of the oncoming lane in a tight bend
};

struct GraphLane {
    std::vector<LaneSample> samples; ///< in the direction of travel
    std::size_t road = 0;            ///< lanes of one road outside junctions are never in each other's way
    std::array<double, 2> road_s{};  ///< m of that road's s, at its start and at its end
    Side drive_on = Side::right;
    int id = 0; ///< of that road's lane; 0 for a turning place
    bool in_junction = false;
    bool is_turning_place = false;
    bool may_cover_pavement = false; ///< of another road, though it is straight

    // Links.
    std::vector<LaneIndex> next;
    std::vector<LaneIndex> previous;
    std::array<LaneIndex, 2> beside{no_lane, no_lane};
    LaneIndex crossed_by = no_lane;  ///< a turning place that lies across it
    LaneIndex shared_with = no_lane; ///< in one-way working, the oncoming lane that lies in its place
    std::vector<LaneIndex> oncoming; ///< the lanes that a turning place gives way to
    std::int8_t turn = 0;            ///< 1 where it turns off left, -1 right
    std::uint8_t appeal = 1;         ///< its weight at a fork
    std::uint8_t branch = 0;         ///< not 0 in a lane that opens for a turn or an exit: a number for the draw
    bool is_pocket = false;          ///< a branch so short that it is entered just before a junction
    bool is_cut_short = false;       ///< a closure, an obstacle or a course's taper ends it

    // Rules.
    std::array<bool, 2> is_solid{}; ///< the line to each neighbour
    int rank = 0;                   ///< the lower gives way
    std::vector<LaneIndex>
        yields_to; ///< of its own rank; between lanes that do not name each other, their angle decides
    bool must_stop = false;
    bool waits_at_start = false;       ///< its stop line, if it needs one, is at its start
    bool is_circulatory = false;       ///< it is known to be part of a roundabout's ring
    std::optional<std::size_t> light;  ///< index into RoadModel::signal_groups
    std::optional<double> signed_line; ///< m along it, where a light or a sign stands away from any junction
    double kept_clear = 0;             ///< m beyond that line in which nobody may come to stand
};

/// A place where lanes go on into another graph.
struct Seam {
    std::optional<std::size_t> port;
    double s = 0;                  ///< m along a course, where it is no port
    bool is_high = false;          ///< the graph lies before that s
    std::vector<LaneIndex> ends;   ///< the lanes that end here
    std::vector<LaneIndex> starts; ///< and those that start here
};

struct LaneGraph {
    std::vector<GraphLane> lanes;
    std::vector<Seam> seams;

    LaneIndex add(GraphLane lane) {
        lanes.push_back(std::move(lane));
        return static_cast<LaneIndex>(lanes.size() - 1);
    }
    void link(LaneIndex from, LaneIndex to);
    /// `inner` and `outer` run side by side.
    void pair_up(LaneIndex inner, LaneIndex outer, bool is_solid);
};

/// A lane of the road with that index, over a range of s within one section. `aside` gives the m of t by which it
/// runs beside the lane's middle at an s.
GraphLane graph_lane(const Road& road, std::size_t index, const Lane& lane, Range s,
                     const std::function<double(double)>& aside = nullptr);

/// A loop from one lane into that of the other direction, which lies in the `turning_room` beyond `s`.
GraphLane turning_lane(const Road& road, std::size_t index, double s, const Lane& from, const Lane& to);

/// Joins lanes that follow each other one to one within junctions, and leaves out those of next to no length.
void simplify(LaneGraph& graph);

/// Takes out the lanes without samples, which nothing is linked to.
void close_ranks(LaneGraph& graph);

/// The ends of a range and the cuts within it, sorted. A cut within `least` m of another or of an end is left out.
std::vector<double> cuts_between(Range s, std::vector<double> cuts, double least);

double length_of(const GraphLane& lane);
/// rad to the left, from its start to its end.
double turn_of(const GraphLane& lane);

} // namespace roadloom
