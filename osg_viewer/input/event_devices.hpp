// Direct access to Linux's evdev devices, for what SDL does not offer.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace roadloom {

struct EventDevice {
    std::filesystem::path node; ///< such as /dev/input/event7
    std::string name;
    unsigned vendor = 0;
    unsigned product = 0;
    /// It is on USB, has the axes X, Y and Z and no button, and does not call itself an accelerometer. udev and SDL
    /// take it for one all the same.
    bool looks_like_pedals = false;
};

/// As sysfs lists them, which needs no right to open them.
std::vector<EventDevice> event_devices(const std::filesystem::path& listing = "/sys/class/input");

/// Linux drops or smooths an axis's changes of up to twice its fuzz, which for a HID device is 1/256 of the range.
/// This sets it to 0, until the device is plugged in again.
void clear_fuzz(const std::filesystem::path& node);

} // namespace roadloom
