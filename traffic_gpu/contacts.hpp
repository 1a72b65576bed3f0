// What the driver's car touches.
#pragma once

#include "instantiation/frame.hpp"
#include "landscape/outline.hpp"

namespace roadloom {

class Contacts {
public:
    /// Those with vehicles, people and animals that begin in this frame.
    std::vector<Collision> begun_in(const Frame& frame);
    /// In that frame.
    bool is_touching() const { return !touching_.empty(); }

private:
    /// The figures of one layer that the car could reach before the next tick.
    struct Nearby {
        std::shared_ptr<const CrowdTick> of;
        Crowd crowd;
    };

    std::array<Nearby, 3> nearby_; // of all layers but the birds'
    std::vector<Collision> touching_;
};

} // namespace roadloom
