// The ambient vehicles and pedestrians of one drive.
#pragma once

#include "instantiation/frame.hpp"
#include "traffic_gpu/pedestrians/kernels/walkways.hpp"
#include "traffic_gpu/pedestrians/pedestrians.hpp"
#include "traffic_gpu/traffic_options.hpp"
#include "traffic_gpu/vehicles/driver_lanes.hpp"
#include "traffic_gpu/vehicles/kernels/engines.hpp"
#include "traffic_gpu/vehicles/lanes/lane_cache.hpp"
#include "traffic_gpu/vehicles/population.hpp"
#include "traffic_gpu/vehicles/vehicle_list.hpp"

namespace roadloom {

/// A step is its calls from move() to walk(), in this order. Whoever directs actors takes their turn in between.
class Traffic {
public:
    Traffic(const Network& network, const TrafficOptions& options, Key key, double rate, Following following);
    Traffic(const Traffic&) = delete;
    Traffic& operator=(const Traffic&) = delete;

    /// To the frame's time, signals and driver. `actors` are the vehicles that the caller moves itself.
    void move(const Frame& frame, Following following, const DriverIntent* intent,
              std::span<const traffic::HostMotion> actors);
    /// Follows the frame's world. Returns whether lanes have changed. A drive's first step begins with it.
    bool update_lanes(const Frame& frame);
    /// Whether this is one of the steps in which vehicles enter, and guidance is renewed.
    bool is_replenishing() const;
    /// That which evens out the density around the driver, and what gantries show.
    traffic::LaneGuidance ambient_guidance(const Frame& frame) const;
    void guide(const traffic::LaneGuidance& guidance);
    /// The first call fills all lanes: at once in a drive's first frame, and over some steps after an edit.
    void populate(const Frame& frame);
    /// Reads the vehicles in view from the device, or with `all`, those beyond it too.
    const traffic::StepReport& read(const Frame& frame, bool all);
    /// Those in view at the last read(), sorted by id.
    void list_vehicles(const Frame& frame, std::vector<VehicleState>& into);
    std::optional<VehicleAhead> vehicle_ahead() const;
    /// After the vehicles, which people go by. Vehicles learn of it in the next step.
    Crowd walk(const Frame& frame);

    const traffic::LaneNetwork& lanes() const { return network_; }
    traffic::Engine& engine() { return *engine_; }
    traffic::Population& population() { return population_; }
    const traffic::StepContext& context() const { return input_.context; }
    const traffic::StepReport& report() const { return report_; }
    /// Where the front of the driver's car is.
    const traffic::DriverSlot& driver() const { return input_.driver.at(driver_lanes_.own_slot()); }
    const traffic::DriverLanes& driver_lanes() const { return driver_lanes_; }
    TrafficCounts counts() const;
    /// Of the state of all vehicles and pedestrians, in view or not.
    std::uint64_t checksum() const;

    /// It must be within the limits. Returns whether that vehicle is in view.
    bool set_personality(std::uint32_t id, const Personality& personality);

private:
    traffic::Job renew(traffic::RoundView view, bool is_start);
    std::uint32_t replenishing_steps() const;

    TrafficOptions options_;
    std::unique_ptr<traffic::Engine> engine_;
    traffic::LaneNetwork network_;
    traffic::Population population_;
    traffic::DriverLanes driver_lanes_{network_};
    traffic::NearZone near_zone_;
    std::optional<traffic::Pedestrians> pedestrians_; // from the first piece that has some
    std::vector<traffic::HostMotion> steered_;
    traffic::StepInput input_;
    traffic::StepReport report_;
    traffic::VehicleList vehicle_list_;
    traffic::Rounds rounds_; // after all that its job works on
    bool is_populated_ = false;
    bool has_met_other_density_ = false;
    double listed_within_ = HUGE_VAL; // m, where the report reaches beyond the view
};

} // namespace roadloom
