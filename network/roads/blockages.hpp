// The parts of lanes that cannot be driven on, or only slowly.
#pragma once

#include "network/roads/lane_graph.hpp"
#include "network/roads/road_model.hpp"

namespace roadloom {

/// m; a lane that opens or ends is driven on where it is wider.
inline constexpr double narrowest_open_lane = 2.6;

/// A hump, a pothole, or the swing into one-way working or out of it.
struct Bump {
    Range s;          ///< m
    double speed = 0; ///< m/s at which it is taken
};

/// Of one road. It refers to the road and the model. Each query is for the lane that has an id in a range of s.
class Blockages {
public:
    /// `road` is the model's of that index, or a piece's form of it.
    Blockages(const Road& road, const RoadModel& model, std::size_t index);

    /// Whether no query can find anything.
    bool empty() const { return facts_.closures.empty() && obstacles().empty() && !has_tapers_; }
    /// Where the lane is closed, obstructed or too narrow. The parts are sorted, and lie apart and within `s`.
    std::vector<Range> closed_parts(int lane, Range s) const;
    /// Whether it is a driving lane, and not in such a part.
    bool is_open(int lane, double s) const;
    /// Where something stands on its outer line, which is in the way only of those who change lanes.
    std::vector<Range> obstructed_line(int lane, Range s) const;
    std::vector<Bump> bumps(int lane, Range s) const;

private:
    std::span<const Obstacle> obstacles() const { return facts_.junction ? in_junction_ : facts_.obstacles; }
    std::span<const Obstacle> obstacles_near(Range s) const;
    Range path_at(int lane, double s) const;
    std::vector<Range> closed_in_section(std::size_t section, int lane, Range s) const;

    const Road& road_;
    const RoadFacts& facts_;
    std::vector<Obstacle> in_junction_; // those of all the junction's roads, in this one's s and t
    bool has_tapers_;                   // a rigid model's lanes are cut to their width when it is compiled
};

/// Lowers the limit of a lane's samples at its bumps.
void slow_for_bumps(GraphLane& lane, const Blockages& blockages);

/// Ends the lanes of a rigid model before its closures and obstacles.
void block_lanes(LaneGraph& graph, const RoadModel& model);

} // namespace roadloom
