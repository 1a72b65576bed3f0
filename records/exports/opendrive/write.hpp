#pragma once

#include "network/maps/map.hpp"

namespace roadloom {

/// A map from flat_map() as OpenDRIVE 1.8, or as 1.6 where a lane offset steps and that version holds all of it.
std::string opendrive_text(const Map& map);

} // namespace roadloom
