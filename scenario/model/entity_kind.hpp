// What an entity is, and what it can show.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace roadloom {

// clang-format off
enum class EntityKind : std::uint8_t { hatchback, saloon, estate, van, truck, bus, motorcycle, bicycle, object,
                                       adult, child, deer, cow, sheep };
// clang-format on

inline constexpr std::array<std::string_view, 14> entity_names{"hatchback", "saloon",     "estate",  "van",    "truck",
                                                               "bus",       "motorcycle", "bicycle", "object", "adult",
                                                               "child",     "deer",       "cow",     "sheep"};

constexpr bool walks(EntityKind kind) {
    return kind >= EntityKind::adult;
}

/// m
struct BoxSize {
    double length = 0;
    double width = 0;
    double height = 0;

    friend bool operator==(BoxSize, BoxSize) = default;
};

/// What an action can switch on and off. `beacon` is an emergency vehicle's flashing light.
// clang-format off
enum class Fitting : std::uint8_t { left_indicator, right_indicator, hazard_lights, brake_lights, headlights, high_beam,
                                    beacon, siren, horn, left_door, right_door };
// clang-format on

inline constexpr std::array<std::string_view, 11> fitting_names{
    "left", "right", "hazard", "brake", "low_beam", "high_beam", "beacon", "siren", "horn", "left_door", "right_door"};

/// A bit for each Fitting.
using Fittings = std::uint16_t;

constexpr Fittings bit_of(Fitting fitting) {
    return static_cast<Fittings>(1U << static_cast<unsigned>(fitting));
}

} // namespace roadloom
