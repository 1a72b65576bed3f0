// Where each camera stands, and what it takes in.
#pragma once

#include "instantiation/frame.hpp"
#include "instantiation/ground/ground.hpp"
#include "osg_viewer/view/view_options.hpp"

namespace roadloom {

struct Eye {
    Vec3 position; ///< m
    Axes axes;
    /// Of the picture: m in a parallel projection, else m at a distance of 1 m. x runs backward in a mirror.
    ScreenBox extent;
    Range depth;           ///< m ahead
    bool parallel = false; ///< the projection
};

/// One screen's or mirror's part of the window.
struct Pane {
    Eye eye;
    ScreenBox window; ///< shares
    bool shows_car = false;

    bool is_mirror() const { return eye.extent.x.size() < 0; }
};

/// Screens first. The ground must be that of the frame's world.
std::vector<Pane> panes_for(const Frame& frame, const ViewOptions& options, Ground& ground);

/// The part of the window where texts and the speedometer go: the screen that lies most nearly ahead.
ScreenBox main_window(const ViewOptions& options);

inline Axes vehicle_axes(const VehicleState& vehicle) {
    return Axes::turned(vehicle.heading, vehicle.pitch, vehicle.roll);
}

inline Axes car_axes(const DriverState& driver) {
    return Axes::turned(driver.heading, driver.pitch, driver.roll);
}

} // namespace roadloom
