// How fast a way is driven, and so how long its stretches take.
#pragma once

#include "traffic_gpu/vehicles/lanes/lane_chain.hpp"

namespace roadloom::traffic {

/// A stretch of a way that has no lanes yet.
struct Leg {
    double length = 0; ///< m
    double speed = 0;  ///< m/s
    bool is_fork = false;
};

/// Beyond both ends, the speed stays as it is there.
class SpeedProfile {
public:
    SpeedProfile() = default;
    /// At `share` of what limits and bends allow, up to `top` m/s, with room to brake and to speed up between them.
    /// The legs follow the chain's end.
    SpeedProfile(const LaneNetwork& network, const LaneChain& chain, std::span<const Leg> legs, double share = 1,
                 double top = HUGE_VAL);

    /// m/s, never 0.
    double speed_at(double along) const;
    /// s; negative where `to` lies before `from`.
    double time(double from, double to) const { return time_at(to) - time_at(from); }
    /// The place that is reached so many s after `from`, m.
    double place_after(double from, double seconds) const;

private:
    struct Sample {
        double along = 0; ///< m
        double speed = 1; ///< m/s
        double time = 0;  ///< s from the first
    };

    /// The `wanted` field where the `given` one has that value; `slope` of the outermost sample holds beyond it.
    double look_up(double Sample::*given, double value, double Sample::*wanted, double (*slope)(const Sample&)) const;
    double time_at(double along) const;

    std::vector<Sample> samples_{Sample{}};
};

} // namespace roadloom::traffic
