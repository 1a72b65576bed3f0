// The driver's ways to the pieces ahead, with the fewest changes of lane and then the shortest.
#pragma once

#include "traffic_gpu/staging/lane_chain.hpp"

namespace roadloom::traffic {

class Approaches {
public:
    /// From the driver's lane, for up to `furthest` m. `forks` are the lanes that the driver is known to take.
    Approaches(const LaneNetwork& network, Index from, double furthest, const Few<Index, 12>& forks);

    bool reaches(PieceId piece) const { return entries_.contains(piece); }
    /// To a piece that it reaches, through that and on. It counts from the start of the driver's lane.
    LaneChain through(PieceId piece) const;

private:
    struct Step {
        Index before = none;
        bool is_change = false; ///< `before` lies beside it
    };

    const LaneNetwork& network_;
    double furthest_;
    Few<Index, 12> forks_;
    std::vector<std::optional<Step>> steps_; ///< by lane
    std::map<PieceId, Index> entries_;
};

} // namespace roadloom::traffic
