// The textures of surfaces and of the sky. All repeat.
#pragma once

#include "instantiation/mesh/mesh.hpp"
#include "osg_viewer/art/picture.hpp"

namespace roadloom {

inline constexpr int finish_pixels = 256;

/// Its first row is the lowest. The opacity channel says what a texel is: at 255 its colour scales the paint's, with
/// 128 for one; at 128 it is a colour of its own; at 0 it is glass.
Picture finish_picture(Finish finish);

/// Red is the clouds' thickness, and green their light.
Picture cloud_picture();

} // namespace roadloom
