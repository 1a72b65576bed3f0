#include "osg_viewer/art/page_picture.hpp"

#include "osg_viewer/art/choices.hpp"
#include "osg_viewer/art/collage.hpp"
#include "osg_viewer/art/icons.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

/// In shares of the screen's height.
struct PageStyle {
    Vec2 room;
    double gap;
    double title; // its size, as of the next three
    double text;
    double words; // at the choices
    double countdown;
    double key;
    double words_room;
};

constexpr PageStyle covering_style{{1.48, 0.94}, 0.03, 0.06, 0.042, 0.028, 0.13, 0.075, 0.12};
constexpr PageStyle compact_style{{1.2, 0.25}, 0.008, 0.028, 0.034, 0.021, 0.05, 0.045, 0.058};
constexpr double covering_text_width = 1.3;    // longer lines are hard to follow
constexpr Vec2 compact_picture_room{0.3, 0.1}; // beside the text
constexpr double compact_margin = 0.014;
constexpr std::uint8_t compact_opacity = 215;
constexpr double longest_countdown = 1e6; // s

class PagePainter {
public:
    PagePainter(Easel& easel, const ShownPage& page, const PageProgress& progress, ScreenScale scale)
        : easel_(easel), page_(page), progress_(progress), scale_(scale),
          style_(page.covers_road ? covering_style : compact_style), gap_(scale(style_.gap)) {}

    Picture covering() const {
        const int width = scale_(style_.room.x);
        // Its room does not depend on the text's length, so that it can be scaled before the page is due.
        const double picture_height = page_.question ? 0.18 : page_.text.empty() && !page_.counts_down ? 0.62 : 0.36;
        std::vector parts{title(width),   Picture(0, 0), easel_.picture(page_.picture, {width, scale_(picture_height)}),
                          choices(width), countdown(),   stacked({counter(), next_symbol()}, gap_ / 4)};
        parts[1] = text({scale_(covering_text_width), height_beside(parts)});
        return stacked(parts, gap_);
    }

    Picture compact() const {
        const int margin = scale_(compact_margin);
        const Picture side = stacked({counter(), next_symbol()}, gap_);
        const Picture& picture =
            easel_.picture(page_.picture, {scale_(compact_picture_room.x), scale_(compact_picture_room.y)});
        const int width = std::max(scale_(style_.room.x) - side.width() - picture.width(), 1);
        std::vector parts{title(width), Picture(0, 0), choices(width), countdown()};
        parts[1] = text({width, height_beside(parts)});
        return on_plate(abreast({picture, stacked(parts, gap_), side}, margin), margin, compact_opacity);
    }

private:
    /// What they leave for the text, which always gets a line.
    int height_beside(const std::vector<Picture>& parts) const {
        int rest = scale_(style_.room.y);
        for (const Picture& part : parts)
            rest -= part.height() > 0 ? part.height() + gap_ : 0;
        return std::max(rest, scale_(1.5 * style_.text));
    }

    Picture title(int width) const {
        const double size = page_.question ? 0.75 * style_.title : style_.title;
        const double lines = page_.covers_road && !page_.question ? 2.7 : 1.5; // times its size
        return text_picture(easel_.bold, page_.title, scale_(size), {width, scale_(lines * size)},
                            page_.question ? faint_page_ink : page_ink);
    }

    Picture text(Room room) const {
        if (!page_.question)
            return text_picture(easel_.regular, page_.text, scale_(style_.text), room, page_ink, Alignment::start);
        const std::string& asked = page_.question->text;
        return text_picture(easel_.bold, page_.text.empty() ? asked : page_.text + "\n" + asked, scale_(style_.text),
                            room, page_ink);
    }

    Picture choices(int width) const {
        if (!page_.question)
            return {0, 0};
        return choices_picture(easel_, *page_.question,
                               {width, scale_(style_.key), scale_(style_.words), scale_(style_.words_room)});
    }

    Picture countdown() const {
        const int seconds = progress_.countdown.value_or(0);
        return text_picture(easel_.bold, progress_.countdown ? fmt::format("{}:{:02}", seconds / 60, seconds % 60) : "",
                            scale_(style_.countdown), {}, page_ink);
    }

    Picture counter() const {
        if (!page_.question || page_.question->count <= 1)
            return {0, 0};
        return text_picture(easel_.regular, fmt::format("{} / {}", page_.question->number, page_.question->count),
                            scale_(style_.words), {}, faint_page_ink);
    }

    /// Its room is kept, so that nothing moves when it appears.
    Picture next_symbol() const {
        const int side = scale_(style_.key);
        return progress_.can_be_turned ? next_picture(selection_colour, side) : Picture(side, side, {{}, 0});
    }

    Easel& easel_;
    const ShownPage& page_;
    const PageProgress& progress_;
    ScreenScale scale_;
    const PageStyle& style_;
    int gap_;
};

} // namespace

PageProgress::PageProgress(const ShownPage& page, double time) {
    constexpr double rounding = 1e-6;                               // s
    const double left = page.ready_at - std::max(time, page.onset); // a picture may lie a little before its step
    if (page.counts_down && left < longest_countdown)
        countdown = static_cast<int>(std::ceil(std::max(left - rounding, 0.0)));
    can_be_turned = left <= rounding && (!page.question || page.question->selected);
}

Picture page_picture(Easel& easel, const ShownPage& page, const PageProgress& progress, ScreenScale scale) {
    const PagePainter painter(easel, page, progress, scale);
    return page.covers_road ? painter.covering() : painter.compact();
}

} // namespace roadloom
