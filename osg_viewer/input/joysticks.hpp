// Wheels, pedals and gamepads, through SDL. They may come and go at any time.
#pragma once

#include "osg_viewer/input/force_feedback.hpp"

#include <chrono>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace roadloom {

/// A gamepad's left stick, triggers and top face button.
struct PadReading {
    double steering = 0; ///< from -1 on the right to 1 on the left
    double throttle = 0; ///< 0 to 1
    double brake = 0;    ///< 0 to 1
    bool gear = false;
    std::optional<int> gear_button; ///< its number among the device's buttons
};

struct DeviceReading {
    std::vector<int> axes; ///< from -32768 to 32767
    std::vector<bool> buttons;
    std::optional<PadReading> pad; ///< where SDL knows the device as a gamepad
};

/// By name. A second device of the same name has " #2" after it.
using Readings = std::map<std::string, DeviceReading>;

struct DevicePress {
    std::string device;
    int button = 0;
    std::chrono::steady_clock::time_point moment;
};

class ButtonWatch;

class Joysticks {
public:
    /// Throws DisplayError where SDL cannot look for devices.
    Joysticks();
    ~Joysticks();

    Readings read();
    /// Those since the last call, of the devices that `read` has found. The first call starts to watch for them.
    std::vector<DevicePress> take_presses();

    /// Pulls a wheel towards its middle. Nothing happens without force feedback.
    void centre(const std::string& device, const Centring& centring);

    /// An ending for a message about a missing device, where pedals are plugged in that SDL hides. Else empty.
    std::string advice_on_hidden_pedals() const;

private:
    struct Device;

    void find_devices();

    std::map<std::string, std::unique_ptr<Device>> devices_;
    std::unique_ptr<ButtonWatch> watch_;
};

} // namespace roadloom
