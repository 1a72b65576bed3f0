#pragma once

#include "instantiation/frame.hpp"

namespace roadloom {

inline constexpr double earshot = 150;       ///< m
inline constexpr double horn_earshot = 600;  ///< m
inline constexpr std::size_t most_heard = 8; ///< vehicles, and horns

/// In the axes of the driver's car: x forward, y left, z up.
struct HeardVehicle {
    std::uint32_t id = 0;
    VehicleKind kind = VehicleKind::saloon;
    Vec3 position; ///< m
    Vec3 velocity; ///< m/s, over the ground
};

enum class HornKind { horn, bell, siren };

/// Likewise.
struct HeardHorn {
    std::uint32_t id = 0; ///< of its actor
    HornKind kind = HornKind::horn;
    Vec3 position;
    Vec3 velocity;
};

/// What can be heard of a frame.
struct SoundScene {
    double time = 0;  ///< s
    double speed = 0; ///< m/s, negative in reverse
    double throttle = 0;
    std::vector<HeardVehicle> vehicles; ///< the nearest first
    std::shared_ptr<const Presentation> presentation = no_presentation();
    std::vector<HeardHorn> horns{}; ///< the nearest first
};

SoundScene sound_scene_of(const Frame& frame);

} // namespace roadloom
