#pragma once

#include "osg_viewer/art/easel.hpp"
#include "osg_viewer/art/screen_scale.hpp"

namespace roadloom {

/// The part of the screen that the displays of one place share.
Room room_for(DisplayPlace place, ScreenScale scale);

/// Its icon, picture and text side by side on a dark plate. The text shrinks to keep it within `widest` pixels, as far
/// as the others leave it room.
Picture display_card(Easel& easel, const Display& display, ScreenScale scale, int widest);

} // namespace roadloom
