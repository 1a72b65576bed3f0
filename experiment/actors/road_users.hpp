// All others who use the roads of one drive: ambient traffic, and the actors among it.
#pragma once

#include "experiment/actors/crossers.hpp"
#include "experiment/actors/heeding.hpp"
#include "experiment/actors/stories.hpp"
#include "experiment/actors/vehicle_actors.hpp"
#include "traffic_gpu/traffic.hpp"

namespace roadloom {

class RoadUsers {
public:
    /// Populates a drive's first frame. One that an edit brings takes some steps for it. Actors read `variables`, or
    /// without them the first values. With `moves_driver`, a storyboard may drive the car.
    RoadUsers(const Network& network, const TrafficOptions& options, Key key, double rate, Following following,
              Frame& first, const VariableReader* variables = nullptr, bool moves_driver = false);

    /// One step, to the frame's time, world, signals and driver. It gets the vehicles and the people.
    void step(Frame& frame, Following following, const DriverIntent* intent, std::span<const Press> presses = {});

    Traffic& traffic() { return traffic_; }
    const Traffic& traffic() const { return traffic_; }
    /// m/s^2: the most that the rules of the road allow the automatic driver now, at that speed.
    double allowed_acceleration(double speed, Heeding heeding) const;

    void command(const ActorCommand& command, const Frame& frame);
    /// Since the last call.
    std::vector<StageEvent> take_events();
    traffic::Stories& stories() { return stories_; }

private:
    void guide(const Frame& frame, bool lanes_changed);
    void show(Frame& frame, std::span<const Press> presses);
    void show_figures(Frame& frame);

    Traffic traffic_;
    traffic::VehicleActors vehicles_;
    traffic::Crossers crossers_;
    traffic::Stories stories_;
    std::vector<traffic::HostMotion> orders_;
    Crowd figures_;
    bool holds_have_changed_ = false;
};

} // namespace roadloom
