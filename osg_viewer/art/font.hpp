#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace roadloom {

/// A glyph in a line of text. Lengths are in units of the font's size.
struct SetGlyph {
    std::size_t face = 0;      ///< among the installed ones
    unsigned index = 0;        ///< in that face
    std::size_t character = 0; ///< the first of those in the text that it stands for
    double advance = 0;
    double right = 0; ///< of the pen
    double up = 0;
};

/// The picture of one glyph. All in pixels.
struct Glyph {
    int left = 0; ///< from the pen to the first column
    int top = 0;  ///< from the baseline up to the first row
    int width = 0;
    int height = 0;
    std::vector<std::uint8_t> coverage; ///< in rows from the top
};

enum class FontWeight { bold, regular };

/// The system's sans-serif font. A character that it lacks comes from the most similar font that has it.
class Font {
public:
    /// Throws DisplayError where the system has no font.
    explicit Font(FontWeight weight = FontWeight::bold);
    ~Font();

    /// Whether an installed font has it, or it needs no glyph.
    bool can_show(char32_t character) const;

    /// Joins and orders the characters as their scripts ask. The glyphs come from left to right.
    std::vector<SetGlyph> set(const std::u32string& line, bool is_right_to_left);

    /// `size` in pixels. It holds until the next call.
    const Glyph& glyph(const SetGlyph& which, int size);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
