#include "osg_viewer/art/lettering.hpp"

#include <algorithm>

namespace roadloom {
namespace {

constexpr int tallest_label = 2048;
constexpr int smallest_text = 6; // what does not fit even so is cut

} // namespace

void draw_text(Picture& picture, Font& font, std::string_view text, int size, Colour ink, Vec2 shift) {
    TextBlock(font, text, size, {picture.width()}, size).draw(picture, ink, shift);
}

Picture label_picture(Font& font, std::string_view text, int size, int widest, std::optional<int> tallest) {
    const int margin = (size + 3) / 4;
    const int height = std::max(tallest.value_or(tallest_label), 1);
    const TextBlock block(font, text, size, {widest - 4 * margin, height - 2 * margin}, tallest ? smallest_text : size);
    Picture picture(std::min(block.width() + 4 * margin, std::max(widest, 1)),
                    std::min(block.height() + 2 * margin, height), {{}, 140});
    block.draw(picture, {255, 255, 255});
    return picture;
}

Picture text_picture(Font& font, std::string_view text, int size, Room room, Colour ink, Alignment alignment) {
    if (text.empty())
        return {0, 0};
    const TextBlock block(font, text, size, room, smallest_text);
    const int overhang = (block.size() + 7) / 8; // of some letters, beyond their advance
    Picture picture(block.width() + 2 * overhang, std::min(block.height(), std::max(room.height, 1)), {{}, 0});
    block.draw(picture, ink, {}, alignment);
    return picture;
}

int fitting_size(Font& font, std::string_view text, int size, Room room) {
    return TextBlock(font, text, size, room, smallest_text).size();
}

Picture sign_picture(Font& font, std::string_view text) {
    constexpr Colour ink{14, 14, 14};
    constexpr Range border{9, 16}; // from the edge
    constexpr int margin = 28;
    constexpr int largest = 150;
    constexpr int smallest = 24;
    Picture picture(512, 256, {{250, 204, 26}});
    for (int y = 0; y < picture.height(); ++y)
        for (int x = 0; x < picture.width(); ++x)
            if (border.contains(std::min({x, y, picture.width() - 1 - x, picture.height() - 1 - y})))
                picture.paint(x, y, ink);
    TextBlock(font, text, largest, {picture.width() - 2 * margin, picture.height() - 2 * margin}, smallest)
        .draw(picture, ink);
    return picture;
}

} // namespace roadloom
