// What the driver's car touches.
#pragma once

#include "instantiation/frame.hpp"
#include "instantiation/pieces/obstacles.hpp"
#include "landscape/outline.hpp"

namespace roadloom {

class Contacts {
public:
    /// Those with vehicles, people, animals and obstacles that begin in this frame. It must be given every step's.
    std::vector<Collision> begun_in(const Frame& frame);
    /// In that frame.
    bool is_touching() const { return !touching_.empty() || !touched_obstacles_.empty(); }

private:
    /// The figures of one layer that the car could reach before the next tick.
    struct Nearby {
        std::shared_ptr<const CrowdTick> of;
        Crowd crowd;
    };

    void add_obstacles(const Frame& frame, std::vector<Collision>& begun);

    std::array<Nearby, 3> nearby_; // of all layers but the birds'
    std::vector<Collision> touching_;
    NearObstacles obstacles_;
    std::vector<std::string> touched_obstacles_;
    std::optional<DriverState> before_; // a step ago
};

} // namespace roadloom
