#include "osg_viewer/art/display_card.hpp"

#include "osg_viewer/art/collage.hpp"
#include "osg_viewer/art/icons.hpp"

namespace roadloom {
namespace {

/// In shares of the screen's height.
struct CardStyle {
    Vec2 room;
    double icon;
    double text;
    std::uint8_t opacity; // of the plate
};

constexpr CardStyle head_up_style{{1.1, 0.18}, 0.11, 0.05, 195};
constexpr CardStyle dashboard_style{{0.9, 0.15}, 0.085, 0.04, 225};
constexpr double card_margin = 0.014;
constexpr double narrowest_card_text = 0.16;
constexpr int widest_card_picture = 3; // times its height

const CardStyle& card_style(DisplayPlace place) {
    return place == DisplayPlace::dashboard ? dashboard_style : head_up_style;
}

} // namespace

Room room_for(DisplayPlace place, ScreenScale scale) {
    return {scale(card_style(place).room.x), scale(card_style(place).room.y)};
}

Picture display_card(Easel& easel, const Display& display, ScreenScale scale, int widest) {
    const CardStyle& style = card_style(display.place);
    const int margin = scale(card_margin);
    const int height = std::max(scale(style.room.y) - 2 * margin, 1);
    const Picture symbols = abreast({easel.icon(display.icon, display.colour, scale(style.icon)),
                                     easel.picture(display.picture, {widest_card_picture * height, height})},
                                    margin);
    const Room rest{std::max(widest - symbols.width() - 4 * margin, scale(narrowest_card_text)), height};
    const Picture text = text_picture(easel.bold, display.text, scale(style.text), rest, ink_of(display.colour));
    return on_plate(abreast({symbols, text}, margin), margin, style.opacity);
}

} // namespace roadloom
