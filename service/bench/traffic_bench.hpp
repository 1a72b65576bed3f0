// The cost of traffic, and its flow on a ring.
#pragma once

#include "experiment/actors/road_users.hpp"

namespace roadloom {

/// Traffic that is watched from a field, with no driver on the road.
class DriverlessTraffic {
public:
    DriverlessTraffic(const std::shared_ptr<const Network>& network, const TrafficOptions& options, double rate,
                      Vec2 place, double visibility);

    void run(double seconds);
    const Frame& frame() const { return frame_; }
    Traffic& traffic() { return road_users_.traffic(); }

    Following following;

private:
    double rate_;
    SignalControl signals_;
    Frame frame_;
    RoadUsers road_users_;
};

struct TrafficFigures {
    std::size_t vehicles = 0;
    double step_ms = 0;       ///< of wall-clock time: the median of five runs' means
    double vehicle_bytes = 0; ///< on the device, for each vehicle
    double lane_bytes = 0;    ///< likewise
    double mean_speed = 0;    ///< m/s, of those in view at the end

    double updates_per_second() const { return 1000 * static_cast<double>(vehicles) / step_ms; }
};

/// On a whole map, after a minute in which queues form.
TrafficFigures measure_traffic(const std::shared_ptr<const Network>& map, const TrafficOptions& options, double rate);

struct FlowPoint {
    double density = 0; ///< vehicles per km
    double flow = 0;    ///< vehicles per hour
};

/// Cars on a ring of one lane with a limit of 120 km/h: the mean over five minutes, after five more.
FlowPoint measure_flow(double density, Following following = {});

} // namespace roadloom
