// The lanes that pass over a strip on which people cross, and whether their vehicles can stop for it.
#pragma once

#include "traffic_gpu/pedestrians/sweeps.hpp"

namespace roadloom::traffic {

class CrossedLanes {
public:
    CrossedLanes(const LaneNetwork& network, const Patch& strip);

    /// False once any of its lanes has gone.
    bool is_current(const LaneNetwork& network) const;
    bool is_reserved(const LaneNetwork& network) const;
    void hold(Hold::Kind kind, LaneGuidance& guidance) const;

    /// Whether no vehicle is on the strip, and each could stop before it and is more than `gap` s from it.
    bool is_clear(std::span<const VehiclePose> poses, Vec3 eye, double gap) const;

    bool has_signals() const { return !signals_.empty(); }
    /// Whether all who go straight over the strip, or wait at it, have red for that many seconds from now.
    /// Where their red is never so long, its beginning will do. Lights that are off stop nobody.
    bool has_red(const Frame& frame, double seconds) const;

private:
    struct Passage {
        Index lane;
        Range s; ///< of a front, while its vehicle is on the strip; beyond the lane for an approach
        std::array<double, 3> origin; ///< tells the lane from a later one in its place
    };

    void add_approaches(const LaneNetwork& network, Index lane, Range s);
    void add_signals(const LaneNetwork& network, Index lane, double from);
    bool will_be_red(double time) const;
    void measure_red();

    Patch strip_;
    std::vector<Passage> passages_;
    std::vector<Passage> approaches_; // with the passages; sorted by lane
    std::vector<LaneSignal> signals_;
    int longest_red_ = 0; // s, of all of them at once
};

} // namespace roadloom::traffic
