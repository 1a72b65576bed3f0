// What Unicode says of a text: which way it runs, and where a line may end.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace roadloom {

enum class LineEnd {
    never,     ///< within a letter with its marks
    in_a_word, ///< only where the word is wider than a line
    freely,    ///< also between Chinese characters, and between the words of Thai, which has no spaces
};

struct Paragraph {
    std::u32string text;
    std::vector<LineEnd> ends; ///< before each character, and after the last
    bool is_right_to_left = false;
};

/// From UTF-8. There is at least one, and no empty one at the end of others.
std::vector<Paragraph> paragraphs_of(std::string_view text);

} // namespace roadloom
