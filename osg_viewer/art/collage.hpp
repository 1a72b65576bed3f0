// Pictures from pictures. All lengths are in pixels, and a picture without pixels takes no room.
#pragma once

#include "osg_viewer/art/picture.hpp"

namespace roadloom {

/// With its top left corner there. What lies outside is left out.
void lay_over(Picture& under, const Picture& over, int left, int top);

/// From the top down, and from left to right. They are centred on each other.
Picture stacked(const std::vector<Picture>& parts, int gap);
Picture abreast(const std::vector<Picture>& parts, int gap);

/// A rectangle with rounded corners.
Picture rounded_plate(int width, int height, Pixel fill, int radius);

/// On a translucent dark plate.
Picture on_plate(const Picture& content, int margin, std::uint8_t opacity);

/// With each new pixel the weighted mean of those around its place.
Picture resized(const Picture& picture, int width, int height);

} // namespace roadloom
