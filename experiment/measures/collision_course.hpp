// The time to collision with all but the vehicle that the driver follows. docs/driving.md defines it.
#pragma once

#include "experiment/measures/predicted_path.hpp"
#include "instantiation/ground/ground.hpp"

#include <map>

namespace roadloom {

class CollisionCourse {
public:
    static constexpr double horizon = 10; ///< s that it looks ahead

    /// s; infinite where the car hits nobody within the horizon. It must be given every step's frame.
    double time_to_collision(const Frame& frame, bool by_road, Ground& ground);

private:
    /// A vehicle a step ago.
    struct Earlier {
        std::uint32_t id = 0;
        double heading = 0; // rad
        double speed = 0;   // m/s
    };

    /// The figures of a tick that a car within `leeway` m of `centre` could meet, counting its own way to them.
    struct Nearby {
        std::shared_ptr<const CrowdTick> tick;
        Vec2 centre;
        double leeway = 0;
        std::vector<const Figure*> figures;
    };

    const std::vector<const Figure*>& figures_near(const Frame& frame, CrowdLayer layer);
    const PredictedPath& path(const Frame& frame, bool by_road);
    double time_to_vehicle(const Frame& frame, const VehicleState& vehicle, const PredictedPath& path) const;

    PredictedPath path_;
    std::optional<std::uint64_t> path_step_; // it is followed only while somebody is near
    double earlier_time_ = 0;                // s
    std::vector<Earlier> earlier_;           // of those within reach; sorted by id
    std::vector<Earlier> present_;
    std::map<CrowdLayer, Nearby> nearby_;
};

} // namespace roadloom
