// The ways to the roads and junctions ahead, with the fewest changes of lane and then the shortest. Where the lanes
// end, they go on from piece to piece, so that an actor can be got ready long before its own piece has lanes.
#pragma once

#include "experiment/actors/speed_profile.hpp"

namespace roadloom::traffic {

struct Approach {
    /// To the road or junction, through that and on, or as far as there are lanes. It counts from the start of the
    /// first.
    LaneChain way;
    std::vector<Leg> legs;                 ///< from the end of the lanes to a piece that lies beyond them
    std::optional<std::size_t> entry_port; ///< of such a piece
};

class Approaches {
public:
    /// From a lane, for up to `furthest` m. `forks` are the lanes that the driver is known to take.
    Approaches(const LaneNetwork& network, const World& world, Index from, double furthest,
               const FixedList<Index, 12>& forks);

    bool reaches(RoadElement goal) const { return entries_.contains(goal) || far_entries_.contains(goal.piece); }
    /// m to one that it reaches, or to its piece where that has no lanes yet.
    double distance_to(RoadElement goal) const;
    /// To one that it reaches.
    Approach to(RoadElement goal) const;

private:
    struct Step {
        Index before = none;
        bool is_change = false; ///< `before` lies beside it
    };

    /// A way that has left the lanes, as it comes to a piece.
    struct FarEntry {
        Index last_lane = none;
        std::vector<Leg> legs;
        std::size_t port = 0;
        double distance = 0; ///< m
    };

    /// A lane from whose end on there are no more.
    struct LastLane {
        Index lane = none;
        int changes = 0;
        double end = 0; ///< m
    };

    void go_beyond(const World& world, std::span<const LastLane> last_lanes);
    /// The lanes that lead to one, without that.
    std::vector<Index> lanes_before(Index lane) const;

    const LaneNetwork& network_;
    double furthest_;
    FixedList<Index, 12> forks_;
    std::vector<std::optional<Step>> steps_;                  ///< by lane
    std::map<RoadElement, std::pair<Index, double>> entries_; ///< the first lane, and the m to it
    std::map<PieceId, FarEntry> far_entries_;
};

} // namespace roadloom::traffic
