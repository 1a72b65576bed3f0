#pragma once

#include "network/maps/map.hpp"

namespace roadloom {

/// Mends what the reader accepts and the standard forbids: roads without length, links to lanes without width, and
/// roads that branch outside a junction. It links the lanes that lie in line.
void make_valid(Map& map);

} // namespace roadloom
