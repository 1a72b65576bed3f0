#include "osg_viewer/input/event_devices.hpp"

#include <fcntl.h>
#include <linux/input.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace roadloom {
namespace {

/// Of a mask, which sysfs gives as words from the highest to the lowest, it is the lowest word.
unsigned long last_hex_in(const std::filesystem::path& file) {
    std::ifstream words(file);
    unsigned long last = 0;
    for (unsigned long word = 0; words >> std::hex >> word;)
        last = word;
    return last;
}

bool looks_like_pedals(const std::filesystem::path& device) {
    constexpr unsigned long three_axes = 1U << ABS_X | 1U << ABS_Y | 1U << ABS_Z;
    return last_hex_in(device / "id/bustype") == BUS_USB && last_hex_in(device / "properties") == 0 &&
           (last_hex_in(device / "capabilities/ev") & 1U << EV_KEY) == 0 &&
           (last_hex_in(device / "capabilities/abs") & three_axes) == three_axes;
}

} // namespace

std::vector<EventDevice> event_devices(const std::filesystem::path& listing) {
    std::vector<EventDevice> devices;
    std::error_code has_none;
    for (const std::filesystem::path& entry : std::filesystem::directory_iterator(listing, has_none)) {
        if (!entry.filename().string().starts_with("event"))
            continue;
        const std::filesystem::path device = entry / "device";
        devices.push_back({.node = "/dev/input" / entry.filename(),
                           .vendor = static_cast<unsigned>(last_hex_in(device / "id/vendor")),
                           .product = static_cast<unsigned>(last_hex_in(device / "id/product")),
                           .looks_like_pedals = looks_like_pedals(device)});
        std::getline(std::ifstream(device / "name"), devices.back().name);
    }
    std::ranges::sort(devices, {}, &EventDevice::node);
    return devices;
}

void clear_fuzz(const std::filesystem::path& node) {
    const int device = open(node.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (device < 0)
        return;
    for (unsigned axis = 0; axis < ABS_MT_SLOT; ++axis) // one that the device lacks has no fuzz
        if (input_absinfo info{}; ioctl(device, EVIOCGABS(axis), &info) >= 0 && info.fuzz != 0) {
            info.fuzz = 0;
            ioctl(device, EVIOCSABS(axis), &info);
        }
    close(device);
}

} // namespace roadloom
