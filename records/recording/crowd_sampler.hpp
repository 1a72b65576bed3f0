#pragma once

#include "instantiation/frame.hpp"
#include "records/packing/crowd_packing.hpp"

namespace roadloom {

struct CrowdSample {
    CrowdLayer layer = CrowdLayer::walkers;
    KeptTick kept;
    Vec2 driver;
};

/// Picks the ticks that a recording keeps. It copies no figure.
class CrowdSampler {
public:
    /// Call it after every step.
    void look(const Frame& frame, std::vector<CrowdSample>& samples);
    /// Call it after the last step. It adds the ticks that were skipped for coming too soon after a kept one.
    void finish(const Frame& frame, std::vector<CrowdSample>& samples);

private:
    struct Watch {
        std::shared_ptr<const CrowdTick> seen;
        std::optional<std::uint64_t> held_since; // the first step that needs a later tick than the last one kept
        double kept_time = 0;                    // s
        bool is_empty = true;                    // the last one kept
    };

    void take_new(CrowdLayer layer, const Frame& frame, std::vector<CrowdSample>& samples);
    void keep(CrowdLayer layer, std::shared_ptr<const CrowdTick> tick, const Frame& frame,
              std::vector<CrowdSample>& samples);

    std::array<Watch, crowd_layers> watches_;
};

} // namespace roadloom
