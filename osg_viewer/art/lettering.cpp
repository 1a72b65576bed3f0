#include "osg_viewer/art/lettering.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <map>
#include <string>

namespace roadloom {
namespace {

constexpr int tallest_label = 2048; // pixels

/// Centred lines, wrapped to a width. All in pixels.
class TextBlock {
public:
    TextBlock(Font& font, std::string_view text, int size, int widest) : size_(size) {
        for (const char32_t character : characters_of(replaced(text, "\t", " "))) {
            if (character == U'\n') {
                lines_.emplace_back();
                continue;
            }
            if (!glyphs_.contains(character))
                glyphs_[character] = font.glyph(character, size);
            lines_.back().push_back(character);
            if (lines_.back().size() > 1 && width_of(lines_.back()) > widest)
                wrap();
        }
        while (lines_.size() > 1 && lines_.back().empty())
            lines_.pop_back();
    }

    int width() const {
        return width_of(std::ranges::max(lines_, {}, [&](const std::u32string& line) { return width_of(line); }));
    }
    int height() const { return static_cast<int>(lines_.size()) * line_height(); }
    bool splits_a_word() const { return splits_a_word_; }

    /// In the middle of the picture, unless it is too tall: then it is cut at the bottom.
    void draw(Picture& picture, Colour ink, Vec2 shift = {}) const {
        int baseline = std::max((picture.height() - height()) / 2, 0) + size_ * 19 / 20 + static_cast<int>(shift.y);
        for (const std::u32string& line : lines_) {
            int pen = (picture.width() - width_of(line)) / 2 + static_cast<int>(shift.x);
            for (const char32_t character : line) {
                const Glyph& glyph = glyphs_.at(character);
                for (int i = 0; i < glyph.width * glyph.height; ++i)
                    picture.paint(pen + glyph.left + i % glyph.width, baseline - glyph.top + i / glyph.width, ink,
                                  glyph.coverage[i]);
                pen += glyph.advance;
            }
            baseline += line_height();
        }
    }

private:
    int line_height() const { return size_ * 6 / 5; }

    int width_of(const std::u32string& line) const {
        int sum = 0;
        for (const char32_t character : line)
            sum += glyphs_.at(character).advance;
        return sum;
    }

    /// Moves the last word to a new line, or the last character where the line is all one word.
    void wrap() {
        std::u32string& line = lines_.back();
        const std::size_t space = line.rfind(U' ');
        const bool one_word = space == std::u32string::npos;
        splits_a_word_ = splits_a_word_ || one_word;
        const std::size_t end = one_word ? line.size() - 1 : space;
        std::u32string rest = line.substr(one_word ? end : end + 1);
        line.resize(end);
        lines_.push_back(std::move(rest));
    }

    int size_;
    std::map<char32_t, Glyph> glyphs_;
    std::vector<std::u32string> lines_{1};
    bool splits_a_word_ = false;
};

} // namespace

void draw_text(Picture& picture, Font& font, std::string_view text, int size, Colour ink, Vec2 shift) {
    TextBlock(font, text, size, picture.width()).draw(picture, ink, shift);
}

Picture label_picture(Font& font, std::string_view text, int size, int widest) {
    const int margin = (size + 3) / 4;
    const TextBlock block(font, text, size, widest - 4 * margin);
    Picture picture(block.width() + 4 * margin, std::min(block.height() + 2 * margin, tallest_label), {{}, 140});
    block.draw(picture, {255, 255, 255});
    return picture;
}

Picture sign_picture(Font& font, std::string_view text) {
    constexpr Colour ink{14, 14, 14};
    constexpr Range border{9, 16}; // pixels from the edge
    constexpr int margin = 28;
    constexpr int smallest = 24;
    Picture picture(512, 256, {{250, 204, 26}});
    for (int y = 0; y < picture.height(); ++y)
        for (int x = 0; x < picture.width(); ++x)
            if (border.contains(std::min({x, y, picture.width() - 1 - x, picture.height() - 1 - y})))
                picture.paint(x, y, ink);
    for (int size = 150;; size = size * 9 / 10) {
        const TextBlock block(font, text, size, picture.width() - 2 * margin);
        if (size <= smallest || (!block.splits_a_word() && block.height() <= picture.height() - 2 * margin)) {
            block.draw(picture, ink);
            return picture;
        }
    }
}

} // namespace roadloom
