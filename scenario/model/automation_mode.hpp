#pragma once

#include <array>
#include <string_view>

namespace roadloom {

/// What the automation of the participant's car does. `stopping` is the minimum-risk manoeuvre.
enum class AutomationMode { off, cruise, centring, assisted, full, stopping };
inline constexpr std::array<std::string_view, 6> automation_mode_names{"off",      "cruise", "centring",
                                                                       "assisted", "full",   "stopping"};

inline bool steers(AutomationMode mode) {
    return mode != AutomationMode::off && mode != AutomationMode::cruise;
}

inline bool sets_speed(AutomationMode mode) {
    return mode != AutomationMode::off && mode != AutomationMode::centring;
}

} // namespace roadloom
