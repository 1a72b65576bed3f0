// Pictures of text. It is UTF-8 and is set from left to right, one character after the other.
#pragma once

#include "osg_viewer/font.hpp"
#include "osg_viewer/picture.hpp"

#include <string_view>

namespace roadloom {

/// White text on a translucent dark panel that just holds it. `size` and `widest` are in pixels.
Picture label_picture(Font& font, std::string_view text, int size, int widest);

/// A road sign's face, with the text as large as fits.
Picture sign_picture(Font& font, std::string_view text);

} // namespace roadloom
