// A wheel's centring force, through SDL.
#pragma once

#include <memory>

namespace roadloom {

/// What a wheel's motor is asked for. Places are on its axis, from -32768 to 32767.
struct Centring {
    int middle = 0;
    int place = 0;
    double strength = 0;      ///< from 0 to 1, at the axis's end
    bool is_inverted = false; ///< the wheel takes a constant force the other way round
};

/// From -1 to 1. A positive one pulls towards the axis's low end. `rate` is the place's change per s.
double centring_force(const Centring& centring, double rate);

class ForceFeedback {
public:
    /// Of an open joystick, by SDL's instance id. Nothing happens for one without a motor.
    explicit ForceFeedback(int joystick);
    ~ForceFeedback();

    /// Once a frame. A constant force ends by itself where that stops.
    void centre(const Centring& centring);

private:
    struct Motor;
    std::unique_ptr<Motor> motor_;
};

} // namespace roadloom
