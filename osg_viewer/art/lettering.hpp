// Pictures of text, which is UTF-8. All lengths are in pixels.
#pragma once

#include "osg_viewer/art/text_block.hpp"

#include <optional>
#include <string_view>

namespace roadloom {

/// Its middle lies `shift` to the right of the picture's, and below it.
void draw_text(Picture& picture, Font& font, std::string_view text, int size, Colour ink, Vec2 shift);

/// White text on a translucent dark panel that just holds it. With a `tallest`, it shrinks to fit.
Picture label_picture(Font& font, std::string_view text, int size, int widest, std::optional<int> tallest = {});

/// On nothing, and shrunk to fit. That of an empty text has no pixels.
Picture text_picture(Font& font, std::string_view text, int size, Room room, Colour ink,
                     Alignment alignment = Alignment::centre);

/// The size, up to the given one, at which a text fits.
int fitting_size(Font& font, std::string_view text, int size, Room room);

/// A road sign's face, with the text as large as fits.
Picture sign_picture(Font& font, std::string_view text);

} // namespace roadloom
