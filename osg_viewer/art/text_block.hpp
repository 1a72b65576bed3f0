// Lines of UTF-8 text in any script. All lengths are in pixels.
#pragma once

#include "osg_viewer/art/font.hpp"
#include "osg_viewer/art/paragraph.hpp"
#include "osg_viewer/art/picture.hpp"

#include <climits>

namespace roadloom {

/// The room that something may take.
struct Room {
    int width = INT_MAX;
    int height = INT_MAX;
};

/// `start` is the side on which a paragraph's script begins.
enum class Alignment { centre, start };

class TextBlock {
public:
    /// Wrapped to the room's width. To fit, it shrinks as far as `smallest`; then words are split.
    TextBlock(Font& font, std::string_view text, int size, Room room, int smallest);

    int size() const { return size_; }
    int width() const { return width_; }
    int height() const { return static_cast<int>(lines_.size()) * line_height(); }

    /// In the middle of the picture but for `shift`, unless it is too tall: then it is cut at the bottom.
    void draw(Picture& picture, Colour ink, Vec2 shift = {}, Alignment alignment = Alignment::centre) const;

private:
    struct Line {
        std::size_t paragraph = 0;
        std::size_t first = 0; ///< of its characters
        std::size_t count = 0;
        std::vector<SetGlyph> glyphs{};
        int width = 0;
    };

    int line_height() const;
    int pixels(double length) const;
    /// Returns whether all words stay whole.
    bool wrap(std::size_t number, int widest);

    Font& font_;
    std::vector<Paragraph> paragraphs_;
    bool has_tall_script_ = false;
    int size_;
    int width_ = 0;
    std::vector<Line> lines_;
};

} // namespace roadloom
