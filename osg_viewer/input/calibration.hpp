// Which axes are the wheel and the pedals, and how far they go.
#pragma once

#include "base/range.hpp"
#include "base/vector.hpp"
#include "osg_viewer/input/joysticks.hpp"

#include <filesystem>
#include <functional>

namespace roadloom {

/// An axis or a button.
struct Binding {
    std::string device;
    int index = 0;

    friend bool operator==(const Binding&, const Binding&) = default;
};

/// An axis's travel in one direction.
struct Travel {
    Binding axis;
    int rest = 0;
    int full = 0;

    /// Nothing where the device is not there.
    std::optional<int> place(const Readings& readings) const;
    /// From 0 at rest to 1 at full travel, and 0 where the device is not there.
    double share(const Readings& readings) const;
    /// The place for such a share.
    int place_at(double part) const { return rest + static_cast<int>(std::min(part, 1.0) * (full - rest)); }

    friend bool operator==(const Travel&, const Travel&) = default;
};

inline constexpr Range wheel_range_limits{pi / 6, 20 * pi}; ///< rad

struct Calibration {
    Travel left;
    Travel right;
    Travel throttle;
    Travel brake;
    std::optional<Binding> gear; ///< a button
    double range = 5 * pi;       ///< rad from lock to lock
    double force = 0.6;          ///< of the centring spring, from 0 to 1
    bool inverts_force = false;

    friend bool operator==(const Calibration&, const Calibration&) = default;
};

/// roadloom/controls.yaml in the user's folder of settings.
std::filesystem::path usual_calibration_file();

/// `ask` shows a request and returns once it is followed. Throws InputError where nothing moves.
Calibration calibrate(Joysticks& joysticks, const std::function<void(const std::string&)>& ask);

/// These throw InputError. A failed write leaves the earlier file as it was.
Calibration read_calibration(const std::filesystem::path& file);
void write_calibration(const Calibration& calibration, const std::filesystem::path& file);

} // namespace roadloom
