#pragma once

#include "network/geometry/line_builder.hpp"
#include "network/geometry/path.hpp"

namespace roadloom {

/// Continues a line with bends and straights that keep the stretch's rules. It begins and ends with a bend, so it
/// never lengthens a neighbouring straight. A stretch too short for two bends is straight.
void add_random_stretch(LineBuilder& line, const RandomStretch& stretch, Key key);

} // namespace roadloom
