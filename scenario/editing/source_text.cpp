#include "scenario/editing/source_text.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace roadloom::editing {
namespace {

bool has_no_width(char32_t character) {
    return character == U'\u200B' || character == U'\uFEFF';
}

} // namespace

bool is_odd_blank(char32_t character) {
    constexpr std::u32string_view wide = U"\u00A0\u2002\u2003\u2007\u2009\u202F\u3000";
    return character == '\t' ||
           (character >= wide.front() && (has_no_width(character) || wide.find(character) != wide.npos));
}

SourceText::SourceText(std::string_view text) : text_(text) {
    if (!text_.empty() && !text_.ends_with('\n'))
        text_ += '\n';
    plain_ = text_;
    characters_.reserve(size());
    for (std::string_view rest = text_; !rest.empty();) {
        const std::size_t position = size() - rest.size();
        const char32_t character = take_character(rest);
        if (const std::size_t length = size() - rest.size() - position; is_odd_blank(character))
            plain_.replace(position, length, length, ' ');
        // YamlEvents drops the blanks that end a line.
        while (character == '\n' && !characters_.empty() && plain_[characters_.back()] == ' ')
            characters_.pop_back();
        if (!has_no_width(character))
            characters_.push_back(position);
    }
}

bool SourceText::holds(char letter, std::size_t begin, std::size_t end) const {
    return whole().substr(begin, end - begin).find(letter) != std::string_view::npos;
}

std::size_t SourceText::begin_of(std::size_t character) const {
    return character < characters_.size() ? characters_[character] : size();
}

std::size_t SourceText::end_of(std::size_t character) const {
    if (character == 0)
        return 0;
    std::string_view rest = whole().substr(begin_of(character - 1));
    if (!rest.empty())
        take_character(rest);
    return size() - rest.size();
}

std::size_t SourceText::line_begin(std::size_t position) const {
    return position == 0 ? 0 : text_.rfind('\n', position - 1) + 1;
}

std::size_t SourceText::line_end(std::size_t position) const {
    return std::min(text_.find('\n', position), size());
}

std::size_t SourceText::next_line(std::size_t position) const {
    return std::min(line_end(position) + 1, size());
}

std::size_t SourceText::column(std::size_t position) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(characters_, position) -
                                    std::ranges::lower_bound(characters_, line_begin(position)));
}

std::size_t SourceText::skip_blanks(std::size_t position) const {
    return std::min(plain_.find_first_not_of(' ', position), size());
}

std::size_t SourceText::skip_gap(std::size_t position) const {
    position = skip_blanks(position);
    while (position < size() && (at(position) == '#' || at(position) == '\n'))
        position = skip_blanks(next_line(position));
    return position;
}

std::size_t SourceText::skip_word(std::size_t position) const {
    return std::min(plain_.find_first_of(" \n,]}", position), size());
}

std::string SourceText::comment_at(std::size_t position) const {
    return at(skip_blanks(position)) == '#' ? part(position, line_end(position)) : "";
}

} // namespace roadloom::editing
