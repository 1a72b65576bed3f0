// What a replay shows besides the driver and the roads, in few bytes. Places are kept to 1 cm and angles to 1 mrad.
#pragma once

#include "instantiation/frame.hpp"

#include <span>

namespace roadloom {

struct SceneRecord {
    std::uint64_t step = 0;
    Weather weather;
    std::string message;
    std::vector<VehicleState> vehicles; ///< sorted by id
};

/// Keeps the vehicles that are nearest to a point.
void keep_nearest(SceneRecord& scene, Vec2 point, std::size_t most);

std::string packed(std::span<const SceneRecord> scenes);

/// Throws a std::exception where the bytes are faulty.
std::vector<SceneRecord> unpacked_scenes(std::string_view bytes);

} // namespace roadloom
