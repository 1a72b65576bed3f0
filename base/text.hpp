// UTF-8 text, the same in every locale.
#pragma once

#include <string>
#include <string_view>

namespace roadloom {

/// Only the letters A to Z change.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);

/// Without spaces, tabs and line ends at either end.
std::string_view trimmed(std::string_view text);

std::string replaced(std::string_view text, std::string_view from, std::string_view to);

inline bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

/// Removes the first character from a text that is not empty, and returns its code point.
char32_t take_character(std::string_view& text);

std::u32string characters_of(std::string_view text);

/// The start of the text that may be a name: letters of any script, digits and '_'.
std::string_view leading_name(std::string_view text);

inline bool is_name(std::string_view text) {
    return !text.empty() && leading_name(text).size() == text.size();
}

/// For a message: in single quotes, on one line, and cut short where it is long.
std::string in_quotes(std::string_view text);

} // namespace roadloom
