#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace roadloom {
namespace {

std::string shift_letters(std::string_view text, char from, char to) {
    std::string result(text);
    for (char& letter : result)
        if (letter >= from && letter < from + 26)
            letter = static_cast<char>(letter - from + to);
    return result;
}

/// Everything beyond ASCII counts as a letter, except Unicode's blocks of punctuation and symbols.
bool is_name_character(char32_t code) {
    if (code < 0x80)
        return code == '_' || is_digit(static_cast<char>(code)) || ((code | 0x20) >= 'a' && (code | 0x20) <= 'z');
    static constexpr std::array<std::array<char32_t, 2>, 14> symbols{{{0x80, 0xB4},
                                                                      {0xB6, 0xBF},
                                                                      {0xD7, 0xD7},
                                                                      {0xF7, 0xF7},
                                                                      {0x2000, 0x200B},
                                                                      {0x200E, 0x2BFF},
                                                                      {0x2E00, 0x2E7F},
                                                                      {0x3000, 0x3004},
                                                                      {0x3008, 0x3020},
                                                                      {0xFE10, 0xFE6F},
                                                                      {0xFF00, 0xFF0F},
                                                                      {0xFF1A, 0xFF20},
                                                                      {0xFFE0, 0xFFFF},
                                                                      {0x1F000, 0x1FFFF}}};
    return std::ranges::none_of(symbols, [&](const auto& block) { return block[0] <= code && code <= block[1]; });
}

} // namespace

std::string lower_case(std::string_view text) {
    return shift_letters(text, 'A', 'a');
}

std::string upper_case(std::string_view text) {
    return shift_letters(text, 'a', 'A');
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
    std::string result;
    for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
        result.append(text.substr(0, at)).append(to);
        text.remove_prefix(at + from.size());
    }
    return result.append(text);
}

char32_t take_character(std::string_view& text) {
    const auto first = static_cast<unsigned char>(text.front());
    const auto ones = static_cast<std::size_t>(std::countl_one(first));
    const std::size_t size = std::max<std::size_t>(ones, 1);
    const auto continues = [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; };
    if (ones == 1 || size > std::min<std::size_t>(text.size(), 4) ||
        !std::ranges::all_of(text.substr(1, size - 1), continues)) {
        text.remove_prefix(1);
        return U'\uFFFD'; // for a byte that is not UTF-8
    }
    char32_t code = first & (0x7FU >> ones);
    for (const char byte : text.substr(1, size - 1))
        code = code << 6 | (static_cast<unsigned char>(byte) & 0x3FU);
    text.remove_prefix(size);
    return code;
}

std::u32string characters_of(std::string_view text) {
    std::u32string characters;
    while (!text.empty())
        characters += take_character(text);
    return characters;
}

std::string_view leading_name(std::string_view text) {
    std::size_t size = 0;
    for (std::string_view rest = text; !rest.empty() && is_name_character(take_character(rest));)
        size = text.size() - rest.size();
    return text.substr(0, size);
}

std::string in_quotes(std::string_view text) {
    constexpr int longest = 60;
    std::string_view rest = text;
    for (int count = 0; count < longest && !rest.empty(); ++count)
        take_character(rest);
    text.remove_suffix(rest.size());
    std::string result = "'";
    return result.append(replaced(text, "\n", " ")).append(rest.empty() ? "'" : "...'");
}

} // namespace roadloom
