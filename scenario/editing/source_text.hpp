// A YAML text, with ways to move through its lines, blanks and comments. Positions are in bytes.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace roadloom::editing {

/// Whether the reader drops the character or takes it for a space, although it is none.
bool is_odd_blank(char32_t character);

class SourceText {
public:
    /// Ends the last line where the text does not.
    explicit SourceText(std::string_view text);

    std::size_t size() const { return text_.size(); }
    std::string_view whole() const { return text_; }
    std::string part(std::size_t begin, std::size_t end) const { return text_.substr(begin, end - begin); }
    /// Every kind of blank reads as a space.
    char at(std::size_t position) const { return position < size() ? plain_[position] : '\n'; }
    bool holds(char letter, std::size_t begin, std::size_t end) const;

    /// The positions for a YamlEvent's `begin` and `end`.
    std::size_t begin_of(std::size_t character) const;
    std::size_t end_of(std::size_t character) const;

    std::size_t line_begin(std::size_t position) const;
    std::size_t line_end(std::size_t position) const; ///< at the line feed
    std::size_t next_line(std::size_t position) const;
    std::size_t column(std::size_t position) const; ///< in characters, from 0
    bool starts_line(std::size_t position) const { return skip_blanks(line_begin(position)) >= position; }

    std::size_t skip_blanks(std::size_t position) const;
    /// Past blanks, line ends and comments.
    std::size_t skip_gap(std::size_t position) const;
    /// Past an anchor, a tag or the header of a block scalar.
    std::size_t skip_word(std::size_t position) const;

    /// The rest of the line with its leading blanks if that is a comment, else nothing.
    std::string comment_at(std::size_t position) const;

private:
    std::string text_;
    std::string plain_;                   ///< with a space for each byte of a blank
    std::vector<std::size_t> characters_; ///< where those start that YamlEvents counts
};

} // namespace roadloom::editing
