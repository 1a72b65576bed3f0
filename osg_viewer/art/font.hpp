#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace roadloom {

/// The picture of one character. All in pixels.
struct Glyph {
    int left = 0; ///< from the pen to the first column
    int top = 0;  ///< from the baseline up to the first row
    int width = 0;
    int height = 0;
    int advance = 0;
    std::vector<std::uint8_t> coverage; ///< in rows from the top
};

/// The system's sans-serif font. A character that it lacks comes from the most similar font that has it.
class Font {
public:
    /// Throws DisplayError where the system has no font.
    Font();
    ~Font();

    /// `size` in pixels.
    Glyph glyph(char32_t character, int size);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
