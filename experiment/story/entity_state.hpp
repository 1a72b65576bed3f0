// An entity of a storyboard that is being played.
#pragma once

#include "instantiation/pieces/piece.hpp"
#include "scenario/model/entity.hpp"

namespace roadloom {

struct EntityState {
    bool is_present = false;
    bool is_visible = true;
    /// An action that steers turns `traffic` into `actions`, and AmbientAction turns it back.
    Controller controller = Controller::actions;
    bool is_released = false; ///< AmbientAction has ended

    // In the world. The caller sets these, and `on_road`, before each step for all that actions do not control.
    Vec3 position;           ///< m, of its reference point, on the ground
    double heading = 0;      ///< rad
    double pitch = 0;        ///< rad, nose up positive
    double roll = 0;         ///< rad, left side up positive
    double speed = 0;        ///< m/s, negative in reverse
    double acceleration = 0; ///< m/s^2 in the last step
    std::optional<RoadPosition>
        on_road; ///< on or beside which it is; found from `position` where the caller gives none

    /// m/s^2 that the caller allows in the next step, whatever the actions ask: so it runs into nobody.
    double allowed_acceleration = HUGE_VAL;
    Sides<bool> has_free_lane{true, true}; ///< beside it; the caller says
    /// An action has set its speed since it came. Under the traffic, `acceleration` is then what it asks for.
    bool has_own_speed = false;
    double travelled = 0; ///< m
    Fittings fittings = 0;
};

} // namespace roadloom
