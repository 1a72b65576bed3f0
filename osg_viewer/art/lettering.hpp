// Pictures of text. It is UTF-8 and is set from left to right, one character after the other.
#pragma once

#include "osg_viewer/art/font.hpp"
#include "osg_viewer/art/picture.hpp"

#include <string_view>

namespace roadloom {

/// Its middle lies `shift` to the right of the picture's, and below it. All in pixels.
void draw_text(Picture& picture, Font& font, std::string_view text, int size, Colour ink, Vec2 shift);

/// White text on a translucent dark panel that just holds it. `size` and `widest` are in pixels.
Picture label_picture(Font& font, std::string_view text, int size, int widest);

/// A road sign's face, with the text as large as fits.
Picture sign_picture(Font& font, std::string_view text);

} // namespace roadloom
