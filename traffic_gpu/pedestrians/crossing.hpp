// Takes people and vehicles over one crossing in turn. People step onto it only when every vehicle can stop, and
// vehicles are held until the last of them is over.
#pragma once

#include "instantiation/frame.hpp"
#include "traffic_gpu/pedestrians/crossed_lanes.hpp"
#include "traffic_gpu/pedestrians/kernels/walkways.hpp"

namespace roadloom::traffic {

/// Who is at a crossing in one tick.
struct CrossingDemand {
    bool waits = false;
    bool crosses = false;
};

class Crossing {
public:
    Crossing(const Patch& strip, bool is_marked, std::optional<SignalId> light = {})
        : strip_(strip), is_marked_(is_marked), light_(light) {}

    /// Whether it lies far off, and its next tick would be the costly one that finds its lanes.
    bool can_put_off(CrossingDemand demand, const Frame& frame) const;
    /// Returns whether its holds have changed.
    bool tick(CrossingDemand demand, const Frame& frame, const LaneNetwork& network,
              std::span<const VehiclePose> poses);
    LaneGuidance holds(const LaneNetwork& network);
    Access access() const;

private:
    enum class Phase { idle, asking, open, clearing };

    const CrossedLanes& lanes(const LaneNetwork& network);
    bool may_start(const Frame& frame, const LaneNetwork& network);
    bool has_green(const Frame& frame) const;
    bool has_red(const Frame& frame) const;
    bool fears(const DriverState& driver) const;

    Patch strip_;
    bool is_marked_;
    std::optional<SignalId> light_;     // for the people
    std::optional<CrossedLanes> lanes_; // found when they are first needed
    Phase phase_ = Phase::idle;
    double until_ = 0;         // s: the end of this phase at the earliest, or of asking at the latest
    double waiting_since_ = 0; // s
};

} // namespace roadloom::traffic
