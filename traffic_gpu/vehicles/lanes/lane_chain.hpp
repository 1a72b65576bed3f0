// Lanes end to end, with one measure of distance along them all.
#pragma once

#include "traffic_gpu/vehicles/lanes/lane_network.hpp"

namespace roadloom::traffic {

struct LanePlace {
    Index lane = none;
    double s = 0; ///< m
};

/// A place in a chain, or in a lane that runs beside it.
struct ChainPosition {
    double along = 0;       ///< m
    int side_of_chain = -1; ///< inward or outward of the place; -1 for a place in the chain
};

/// It holds until the network's lanes change.
class LaneChain {
public:
    struct Link {
        Index lane = none;
        double start = 0; ///< m
    };

    LaneChain() = default;
    /// Of one lane, which starts at `start` m.
    LaneChain(const LaneNetwork& network, Index lane, double start) : network_(&network), links_{{lane, start}} {}

    bool empty() const { return links_.empty(); }
    const std::vector<Link>& links() const { return links_; }
    Range extent() const;

    void append(Index lane) { links_.push_back({lane, extent().high}); }
    /// Goes on to `until` m: into a lane that `is_wanted`, else as straight as it can. Where a lane is cut short,
    /// it goes on beside it.
    void extend(double until, const std::function<int(Index)>& is_wanted = nullptr);
    /// Likewise backward.
    void extend_back(double until);
    /// Makes the place at `along` m the zero.
    void move_zero(double along);

    std::optional<double> along(LanePlace place) const;
    std::optional<ChainPosition> abreast(LanePlace place) const;
    std::optional<LanePlace> place_at(double along) const;
    Vec2 point_at(double along) const;
    /// Which ways it takes at the forks from a lane on, as in a Manoeuvre.
    std::uint16_t ways_from(Index from) const;

private:
    const FlatLane& lane(Index index) const { return network_->lanes()[index]; }
    Index merged_into(Index index) const;
    Index straightest(const Links& among, const std::function<int(Index)>& is_wanted) const;

    const LaneNetwork* network_ = nullptr;
    std::vector<Link> links_;
};

} // namespace roadloom::traffic
