// From a wheel and pedals, or a gamepad, to the car's controls.
#pragma once

#include "instantiation/frame.hpp"
#include "osg_viewer/input/buttons.hpp"
#include "osg_viewer/input/calibration.hpp"

#include <set>

namespace roadloom {

struct DeviceInput {
    Controls controls; ///< `reverse` says whether the gear button is down
    /// Not empty in the one update that finds a device gone or back.
    std::string news;
    std::vector<TimedPress> presses{}; ///< since the last update
};

class DeviceDriver {
public:
    /// Without a calibration it takes any gamepad. Throws InputError where the devices are not there at the start.
    explicit DeviceDriver(std::optional<Calibration> calibration);

    /// `speed` in m/s. A device that is unplugged counts as let go. One of the scenario's `buttons` changes no gear.
    DeviceInput update(double speed, std::span<const Button> buttons = {});
    /// From the next update on, a wheel's motor pulls towards the car's angle while the automation steers.
    void follow(const Frame& frame);

private:
    /// The name of a device that is needed and not there.
    std::optional<std::string> missing(const Readings& readings) const;
    /// Whether its buttons are the scenario's. Those of a gear lever or of pedals have the same numbers.
    bool is_steered_with(const std::string& device, const Readings& readings) const;
    bool has_taken_gear(std::span<const Button> buttons, const Readings& readings) const;
    Controls calibrated(const Readings& readings, double speed);
    double pedal(const Travel& travel, const Readings& readings);

    Joysticks joysticks_;
    double pulled_to_ = 0; // rad to the left
    std::optional<Calibration> calibration_;
    std::optional<std::string> was_missing_;
    bool has_wheel_reported_ = false;
    std::set<const Travel*> were_up_; // the pedals that have been seen released
};

} // namespace roadloom
