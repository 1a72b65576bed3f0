// The symbols of displays and pages. Each is a square of `pixels`, and transparent around its outline.
#pragma once

#include "osg_viewer/art/picture.hpp"
#include "scenario/model/stimulus.hpp"

namespace roadloom {

Colour ink_of(DisplayColour colour);

Picture icon_picture(Icon icon, Colour ink, int pixels);

/// The Enter key's arrow, which says that a page can be turned.
Picture next_picture(Colour ink, int pixels);

} // namespace roadloom
