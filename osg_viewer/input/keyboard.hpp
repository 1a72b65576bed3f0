// From keys that are only on or off to a steering wheel and pedals.
#pragma once

#include "instantiation/frame.hpp"

namespace roadloom {

/// The keys that are down.
struct Keys {
    bool left = false;
    bool right = false;
    bool throttle = false;
    bool brake = false;
    bool gear = false;
};

/// How far a key or a stick turns the steering wheel at a speed in m/s, rad.
double steering_limit(double speed);

/// Both steer, and the pedal that is further down counts. The gear is the keyboard's.
Controls together(const Controls& keyboard, const Controls& devices);

class KeyboardDriver {
public:
    /// A held key turns the wheel, the less the faster the car goes; the wheel centres when it is let go.
    /// Each press of the gear key changes between forward and reverse. `speed` in m/s, `elapsed` in s.
    Controls update(const Keys& keys, double speed, double elapsed);

private:
    Controls controls_;
    bool gear_was_down_ = false;
};

} // namespace roadloom
