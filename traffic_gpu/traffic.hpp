// All that uses the roads of one drive: ambient vehicles, pedestrians and actors.
#pragma once

#include "instantiation/frame.hpp"
#include "traffic_gpu/actors/stage_events.hpp"
#include "traffic_gpu/pedestrians/kernels/walkways.hpp"
#include "traffic_gpu/vehicles/driver_intent.hpp"
#include "traffic_gpu/vehicles/kernels/engines.hpp"
#include "traffic_gpu/vehicles/lanes/lane_cache.hpp"

namespace roadloom {

namespace traffic {
class Flocks;
}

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

class Traffic {
public:
    /// Populates a drive's first frame. One that an edit brings takes some steps for it. Actors read `variables`, or
    /// without them the first values.
    Traffic(const Network& network, const TrafficOptions& options, Key key, double rate, Following following,
            Frame& first, const VariableReader& variables = nullptr);
    ~Traffic();

    /// One step, to the frame's time, world and driver. It gets the vehicles and the people.
    void step(Frame& frame, Following following, const DriverIntent* intent);

    /// m/s^2: the most that the rules of the road allow the automatic driver now.
    double allowed_acceleration() const;
    TrafficCounts counts() const;
    /// Of the state of all vehicles and pedestrians, in view or not.
    std::uint64_t checksum() const;

    void command(const ActorCommand& command, const Frame& frame);
    /// Since the last call.
    std::vector<StageEvent> take_stage_events();

    /// It must be within the limits. Returns whether that vehicle is in view.
    bool set_personality(std::uint32_t id, const Personality& personality);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
