#pragma once

#include "network/maps/map.hpp"

namespace roadloom {

/// A map from flat_map() as OpenDRIVE 1.8. Where a lane offset steps or a cubic is stretched it is 1.6, if that
/// version holds all of it.
std::string opendrive_text(const Map& map);

} // namespace roadloom
