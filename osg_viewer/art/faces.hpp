// The face and the needle of the speedometer. Their first row is the top one.
#pragma once

#include "osg_viewer/art/font.hpp"
#include "osg_viewer/art/picture.hpp"

namespace roadloom {

/// The dial's scale runs over this angle, evenly about the top.
inline constexpr double dial_sweep = 1.5 * pi;

/// A scale from 0 to `top`, numbered every 20 units.
Picture dial_picture(Font& font, int pixels, int top);

/// It points up from the middle.
Picture needle_picture(int pixels);

} // namespace roadloom
