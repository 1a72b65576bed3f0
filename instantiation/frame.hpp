// What a drive shows, and what it is told.
#pragma once

#include "base/fields.hpp"
#include "instantiation/actor_view.hpp"
#include "instantiation/crowd.hpp"
#include "instantiation/pieces/world.hpp"
#include "instantiation/presentation.hpp"
#include "instantiation/roadside/signals.hpp"
#include "instantiation/roadside/signs.hpp"
#include "instantiation/sight/sight.hpp"
#include "instantiation/vehicle_state.hpp"
#include "landscape/outline.hpp"

#include <string>

namespace roadloom {

/// The driver's car.
struct DriverState {
    Vec3 position;             ///< m: on the ground, under the middle of the car
    double heading = 0;        ///< rad
    double pitch = 0;          ///< rad, nose up positive
    double roll = 0;           ///< rad, left side up positive
    double speed = 0;          ///< m/s, negative in reverse
    double odometer = 0;       ///< m, forward and backward alike
    double steering_wheel = 0; ///< rad, left positive
};

inline Fields fields_of(DriverState& driver) {
    return {{"x", driver.position.x, "m"},
            {"y", driver.position.y, "m"},
            {"z", driver.position.z, "m", "Of the ground under the middle of the car"},
            {"heading", driver.heading, "rad"},
            {"pitch", driver.pitch, "rad", "Nose up is positive"},
            {"roll", driver.roll, "rad", "Left side up is positive"},
            {"speed", driver.speed, "m/s", "Negative in reverse"},
            {"odometer", driver.odometer, "m", "Forward and backward alike"},
            {"steering_wheel", driver.steering_wheel, "rad", "Left is positive"}};
}

/// The driver's hands and feet.
struct Controls {
    double steering_wheel = 0; ///< rad, left positive
    double throttle = 0;       ///< 0 to 1
    double brake = 0;          ///< 0 to 1
    bool reverse = false;      ///< the gear
};

inline Fields fields_of(Controls& controls) {
    return {{"steering_wheel", controls.steering_wheel, "rad", "Left is positive"},
            {"throttle", controls.throttle, "", "From 0 to 1"},
            {"brake", controls.brake, "", "From 0 to 1"},
            {"reverse", controls.reverse, "", "The gear"}};
}

inline Fields fields_of(RoadPosition& at) {
    return {{"piece", at.piece},
            {"road", at.road, "", "Among the piece's roads, from 0"},
            {"s", at.s, "m"},
            {"t", at.t, "m"},
            {"h", at.h, "m", "Above the surface"}};
}

inline Fields fields_of(Weather& weather) {
    static const std::array<std::string_view, 3> headlight_names{name_of(Headlights::automatic),
                                                                 name_of(Headlights::on), name_of(Headlights::off)};
    return {{"time_of_day", weather.time_of_day, "s", "After midnight"},
            Field("fog_density", weather.fog, "1/m").hidden(),
            computed("fog", weather.fog > 0 ? std::optional(1 / weather.fog) : std::nullopt, "m",
                     "The distance at which 5 % of contrast is left"),
            {"headlights", weather.headlights, Keywords{headlight_names}}};
}

/// An immutable picture of one step.
struct Frame {
    std::uint64_t step = 0;
    double time = 0;       ///< s
    double visibility = 0; ///< m
    Side drive_on = Side::right;
    Weather weather;
    World world;
    DriverState driver;
    Controls controls;                  ///< that led to this step
    RoadPosition driver_road;           ///< on the piece that the driver is on, or was on last
    std::string message;                ///< what a rule said, for as long as it should be shown
    std::vector<VehicleState> vehicles; ///< those in view, and some just beyond; sorted by id
    std::optional<VehicleAhead> ahead;
    Crowds crowds;
    std::vector<ActorView> actors; ///< in view or not
    SignalAspects signals;
    std::vector<SetLight> set_lights; ///< those that rules have taken off their plans
    std::vector<SignFace> signs;      ///< those that have been changed
    std::shared_ptr<const Presentation> presentation = no_presentation();

    RoadElement driver_element() const;
    Sight sight() const { return {driver.position.plan(), visibility}; }
    /// Null where it is not among them.
    const VehicleState* find_vehicle(std::optional<std::uint32_t> id) const;
    /// Null for an ambient one.
    const ActorView* actor_of(const VehicleState& vehicle) const;
    const ActorView* actor_of(const Figure& figure) const;
    std::vector<Figure> figures() const { return crowds.figures_at(time); }
};

/// The later frame, with the time, the driver and the vehicles of a moment between the two. `share` runs from 0 to 1.
Frame between(const Frame& before, const Frame& after, double share);

/// Where a vehicle model from outside puts the car. A height, pitch or roll that is NaN is taken from the ground.
struct CarPose {
    Vec3 position{0, 0, NAN}; ///< as in DriverState, like the rest
    double heading = 0;
    double pitch = NAN;
    double roll = NAN;
    double speed = 0;
};

/// What moves the car in a step: its pose if there is one, else the controls, else the automatic driver.
struct DriverInput {
    std::optional<Controls> controls; ///< beside a pose, they are only recorded and measured
    std::optional<CarPose> pose;
    LabInput lab{};
};

/// The car that the controls act on.
namespace car {
inline constexpr double length = 4.5;           ///< m
inline constexpr double width = 1.8;            ///< m
inline constexpr double wheelbase = 2.7;        ///< m
inline constexpr double steering_ratio = 15;    ///< of the steering wheel's angle to the road wheels'
inline constexpr double steering_lock = 3 * pi; ///< rad of the steering wheel, each way
inline constexpr double longest_move = 50;      ///< m in one step, so that the road is laid in time
} // namespace car

inline Outline outline_of(const DriverState& driver) {
    return {driver.position.plan(), direction(driver.heading), car::length / 2, car::width / 2};
}

} // namespace roadloom
