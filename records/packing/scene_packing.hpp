// What a replay shows besides the driver, the roads and the crowds, in few bytes. A scene is a Frame of which only
// the members in frame_contents.hpp count.
#pragma once

#include "instantiation/frame.hpp"

#include <span>

namespace roadloom {

/// Keeps the vehicles that are nearest to the driver.
void keep_nearest_vehicles(Frame& scene, std::size_t most);

/// The numbers in lists are rounded to their fields' resolutions.
std::string packed(std::span<const Frame> scenes);

/// Throws a std::exception where the bytes are faulty.
std::vector<Frame> unpacked_scenes(std::string_view bytes);

} // namespace roadloom
