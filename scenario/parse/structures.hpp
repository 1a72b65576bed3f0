// Tunnels, bridges, cuttings and embankments.
#pragma once

#include "base/name_table.hpp"

namespace roadloom {

struct StructuresDescription {};

} // namespace roadloom
