#pragma once

#include <string>

namespace roadloom {

/// OpenDRIVE for a town of `size` by `size` junctions, 400 m apart, with two lanes each way and lights.
std::string grid_map(int size);

} // namespace roadloom
