#pragma once

#include "base/vector.hpp"
#include "instantiation/personality.hpp"
#include "scenario/model/crowd_settings.hpp"

#include <optional>

namespace roadloom {

/// An ambient vehicle in one frame.
struct VehicleState {
    std::uint32_t id = 0; ///< from 1, and never used twice in a drive
    VehicleKind kind = VehicleKind::saloon;
    std::int8_t indicator = 0; ///< 1 left, -1 right
    bool brakes = false;
    Vec3 position;      ///< m: on the road, under the middle of its box
    double heading = 0; ///< rad
    double pitch = 0;   ///< rad, nose up positive
    double roll = 0;    ///< rad, left side up positive
    double speed = 0;   ///< m/s
    Personality personality;

    const char* indicator_name() const { return indicator > 0 ? "left" : indicator < 0 ? "right" : "off"; }
};

/// The experimenter changes how a vehicle drives.
struct PersonalitySet {
    std::uint32_t vehicle = 0;
    Personality personality;
};

/// The driver's car has touched a vehicle or a figure.
struct Collision {
    std::uint32_t id = 0;
    double speed = 0; ///< m/s, of the one against the other
    std::optional<FigureKind> figure;
};

/// The vehicle that the driver follows.
struct VehicleAhead {
    std::uint32_t id = 0;
    double gap = 0;    ///< m along the lane, from bumper to bumper
    double length = 0; ///< m
    double speed = 0;  ///< m/s
};

} // namespace roadloom
