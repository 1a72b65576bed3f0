// The kinds of vehicle, moving or stopped.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace roadloom {

/// Only actors are of the kinds after `truck`. An `object` is a thing that an actor stands for, such as a ball or a
/// box.
enum class VehicleKind : std::uint8_t { hatchback, saloon, estate, van, truck, bus, motorcycle, bicycle, object };

inline constexpr std::array<std::string_view, 9> vehicle_names{"hatchback", "saloon",     "estate",  "van",   "truck",
                                                               "bus",       "motorcycle", "bicycle", "object"};

constexpr std::string_view name_of(VehicleKind kind) {
    return vehicle_names[static_cast<std::size_t>(kind)];
}

struct VehicleBuild {
    float length;       ///< m
    float width;        ///< m
    float height;       ///< m
    float acceleration; ///< m/s^2
    float top_speed;    ///< m/s
};

constexpr VehicleBuild build_of(VehicleKind kind) {
    switch (kind) {
    case VehicleKind::hatchback:
        return {4.1F, 1.75F, 1.47F, 1.7F, 45};
    case VehicleKind::saloon:
        return {4.5F, 1.8F, 1.43F, 1.8F, 50};
    case VehicleKind::estate:
        return {4.7F, 1.85F, 1.6F, 1.7F, 48};
    case VehicleKind::van:
        return {5.4F, 2, 2.3F, 1.3F, 38};
    case VehicleKind::bus:
        return {10, 2.5F, 3.1F, 1, 27};
    case VehicleKind::motorcycle:
        return {2.2F, 0.8F, 1.5F, 2.5F, 50};
    case VehicleKind::bicycle:
        return {1.8F, 0.6F, 1.75F, 0.8F, 6};
    case VehicleKind::object:
        return {0.5F, 0.5F, 0.5F, 1, 50};
    case VehicleKind::truck:
        break;
    }
    return {10, 2.5F, 3.6F, 0.9F, 24};
}

} // namespace roadloom
