#include "osg_viewer/art/text_block.hpp"

#include <algorithm>
#include <numeric>

namespace roadloom {
namespace {

/// From Hebrew to Khmer, marks pile up above and below the letters, so lines lie further apart.
bool is_of_tall_script(char32_t character) {
    return character >= U'\u0590' && character < U'\u1E00';
}

} // namespace

TextBlock::TextBlock(Font& font, std::string_view text, int size, Room room, int smallest)
    : font_(font), paragraphs_(paragraphs_of(text)), size_(std::max(size, 1)) {
    for (const Paragraph& paragraph : paragraphs_)
        has_tall_script_ = has_tall_script_ || std::ranges::any_of(paragraph.text, is_of_tall_script);
    for (;; size_ = size_ * 19 / 20) {
        lines_.clear();
        bool has_whole_words = true;
        for (std::size_t number = 0; number < paragraphs_.size(); ++number)
            has_whole_words = wrap(number, room.width) && has_whole_words;
        if (size_ <= std::max(smallest, 1) || (has_whole_words && height() <= room.height))
            break;
    }
    // Direction and joining hold within a line, so each is set by itself.
    for (Line& line : lines_) {
        const Paragraph& paragraph = paragraphs_[line.paragraph];
        line.glyphs = font.set(paragraph.text.substr(line.first, line.count), paragraph.is_right_to_left);
        for (const SetGlyph& glyph : line.glyphs)
            line.width += pixels(glyph.advance);
        width_ = std::max(width_, line.width);
    }
}

int TextBlock::line_height() const {
    return has_tall_script_ ? size_ * 3 / 2 : size_ * 13 / 10;
}

int TextBlock::pixels(double length) const {
    return static_cast<int>(std::lround(length * size_));
}

bool TextBlock::wrap(std::size_t number, int widest) {
    const auto& [text, ends, is_right_to_left] = paragraphs_[number];
    std::vector<int> reach(text.size() + 1); // from the paragraph's start to each character
    for (const SetGlyph& glyph : font_.set(text, is_right_to_left))
        reach[glyph.character + 1] += pixels(glyph.advance);
    std::partial_sum(reach.begin(), reach.end(), reach.begin());

    bool has_whole_words = true;
    std::size_t first = 0;
    do {
        std::size_t end = first;
        for (std::size_t at = first + 1; at <= text.size(); ++at) {
            if (end > first && text[at - 1] != U' ' && reach[at] - reach[first] > widest)
                break;
            if (ends[at] != LineEnd::never && (end == first || ends[at] >= ends[end]))
                end = at;
        }
        has_whole_words = has_whole_words && ends[end] == LineEnd::freely;
        std::size_t count = end - first;
        while (count > 0 && text[first + count - 1] == U' ')
            --count;
        lines_.push_back({number, first, count});
        first = end;
    } while (first < text.size());
    return has_whole_words;
}

void TextBlock::draw(Picture& picture, Colour ink, Vec2 shift, Alignment alignment) const {
    constexpr double half_capital = 0.35; // of the size
    int baseline = std::max((picture.height() - height()) / 2, 0) + line_height() / 2 + pixels(half_capital) +
                   static_cast<int>(shift.y);
    for (const Line& line : lines_) {
        const int slack = width_ - line.width;
        int pen = (picture.width() - width_) / 2 + static_cast<int>(shift.x);
        pen += alignment == Alignment::centre ? slack / 2 : paragraphs_[line.paragraph].is_right_to_left ? slack : 0;
        for (const SetGlyph& set : line.glyphs) {
            const Glyph& glyph = font_.glyph(set, size_);
            const int left = pen + pixels(set.right) + glyph.left;
            const int top = baseline - pixels(set.up) - glyph.top;
            for (int i = 0; i < glyph.width * glyph.height; ++i)
                if (glyph.coverage[i] > 0)
                    picture.paint(left + i % glyph.width, top + i / glyph.width, ink, glyph.coverage[i]);
            pen += pixels(set.advance);
        }
        baseline += line_height();
    }
}

} // namespace roadloom
