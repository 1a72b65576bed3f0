#pragma once

#include "network/roads/road_sign.hpp"
#include "osg_viewer/art/font.hpp"
#include "osg_viewer/art/picture.hpp"

namespace roadloom {

/// Transparent around the sign's outline, and its first row is the top one. One without a design is a board with its
/// text.
Picture face_of(Font& font, const RoadSign& sign);

} // namespace roadloom
