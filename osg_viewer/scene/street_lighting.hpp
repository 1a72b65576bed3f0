#pragma once

#include "osg_viewer/scene/materials.hpp"

namespace roadloom {

/// Tells the shaders of the street lamps around and ahead of the driver. The furthest of them fade, so that none comes
/// on with a jump. `darkness` is 0 by day and 1 at night.
void set_street_lighting(osg::StateSet& states, const Frame& frame, double darkness);

} // namespace roadloom
