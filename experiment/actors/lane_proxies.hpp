// How the traffic knows of an entity that actions move: an unseen vehicle stands for it in each lane that it takes up,
// or is about to.
#pragma once

#include "traffic_gpu/vehicles/lanes/lane_chain.hpp"
#include "traffic_gpu/vehicles/population.hpp"

namespace roadloom::traffic {

/// An entity as it will be after the next step.
struct ProxiedBody {
    Outline outline;
    double z = 0;  ///< m
    Vec2 velocity; ///< m/s
    bool is_wheeled = false;
};

/// What proxies work on in one step.
struct ProxyScene {
    const LaneNetwork& network;
    Engine& engine;
    Population& population;
    const StepContext& context;
    const StepReport& report;
    std::vector<HostMotion>& orders; ///< for the next step
};

class LaneProxies {
public:
    /// The vehicle that the entity has been so far becomes its first proxy.
    void adopt(std::uint32_t id, Index slot) { proxies_.push_back({id, slot, true}); }
    void follow(const ProxiedBody& body, const ProxyScene& scene);
    void clear(const ProxyScene& scene);
    /// Lets in an ordinary vehicle in the body's place, with the request's id, kind and personality. Returns whether it
    /// is in a lane that runs its way.
    bool hand_over(const ProxiedBody& body, SpawnRequest vehicle, const ProxyScene& scene);
    /// After the network's lanes have changed.
    void forget_lanes() { looked_from_.reset(); }

    bool empty() const { return proxies_.empty(); }
    bool has(std::uint32_t id) const { return std::ranges::count(proxies_, id, &Proxy::id) > 0; }
    /// m/s^2 with which one at that speed can still stop for those ahead, and for a line.
    double allowed_acceleration(double speed, const StepReport& report) const;

private:
    struct Proxy {
        std::uint32_t id = 0;
        Index slot = 0;
        bool runs_along = false; ///< the entity goes the lane's way
    };

    /// The body, as it lies in one lane.
    struct Footing {
        LanePlace front;
        double length = 0; ///< m of the lane that it covers
        double speed = 0;  ///< m/s along the lane
        double misfit = 0; ///< m, from the lane's middle and direction
        bool runs_along = false;
    };

    void look_around(Vec2 place, const LaneNetwork& network);
    std::vector<Footing> footings_of(const ProxiedBody& body, const LaneNetwork& network);
    bool lead(Proxy& proxy, std::vector<Footing>& footings, const ProxyScene& scene) const;

    std::vector<Proxy> proxies_;
    std::vector<LanePlace> nearby_; // each with the s that was last nearest
    std::optional<Vec2> looked_from_;
};

} // namespace roadloom::traffic
