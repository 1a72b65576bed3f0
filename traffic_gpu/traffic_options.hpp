// How ambient life is computed, and whether a network needs it.
#pragma once

#include "scenario/model/network.hpp"
#include "traffic_gpu/device/backend.hpp"
#include "traffic_gpu/vehicles/lanes/lane_cache.hpp"

#include <functional>

namespace roadloom {

namespace traffic {
class Engine;
class WalkingEngine;
class Flocks;
} // namespace traffic

/// It is `noexcept`, as g++ 12 warns wrongly of nested braces that may throw.
inline std::shared_ptr<traffic::LaneCache> new_lane_cache() noexcept {
    return std::make_shared<traffic::LaneCache>();
}

struct TrafficOptions {
    std::optional<std::size_t> vehicles; ///< to keep in the layout, in place of the scenario's densities
    traffic::Backend backend = traffic::Backend::cpu;
    unsigned threads = 0; ///< 0 to suit the machine; they never change a result
    std::function<std::unique_ptr<traffic::Engine>()> make_engine;         ///< in place of the back end, if set
    std::function<std::unique_ptr<traffic::WalkingEngine>()> make_walking; ///< likewise
    std::function<std::unique_ptr<traffic::Flocks>()> make_flocks;         ///< likewise, with its search set
    /// Drives with copies of these options share it.
    std::shared_ptr<traffic::LaneCache> lane_cache = new_lane_cache();
};

struct TrafficCounts {
    std::size_t present = 0;
    std::size_t entered = 0;
    std::size_t left = 0;
    std::size_t near = 0;
    bool lacks_lanes = false;      ///< vehicles are asked for, but no lane can take one
    std::size_t vehicle_bytes = 0; ///< on the device
    std::size_t lane_bytes = 0;
    std::size_t pedestrians = 0; ///< in view or not
};

/// Whether there is anything for a Traffic to do: vehicles, pedestrians, actors, or signals and stop signs for the
/// automatic driver.
bool needs_traffic(const Network& network, const TrafficOptions& options);

/// Does the costly work that a revision needs, so that no step has to. Any thread may call it during a drive that has
/// these options. It changes no result.
void prepare_traffic(const std::shared_ptr<const Network>& network, const TrafficOptions& options);

} // namespace roadloom
