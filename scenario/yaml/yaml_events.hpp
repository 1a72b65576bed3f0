// libyaml's stream of events, with its syntax errors put into a user's words.
#pragma once

#include "base/diagnostic.hpp"

#include <memory>

struct yaml_parser_s; // NOLINT(readability-identifier-naming): libyaml's

namespace roadloom {

struct YamlEvent {
    enum class Kind { text, alias, list, map, close, document, finish };

    Kind kind = Kind::finish;
    Source source;
    std::size_t begin = 0; ///< characters from the start of the text
    std::size_t end = 0;
    std::string text;
    std::string anchor;  ///< that it defines, or that an alias names
    bool quoted = false; ///< of a text
    bool tagged = false; ///< of a text that follows a '!'
    bool braced = false; ///< of a list or map in brackets or braces
};

/// Whether the text starts with a typographic quotation mark, which YAML takes for a letter.
bool starts_with_curly_quote(std::string_view text);

class YamlEvents {
public:
    /// Throws an InputError where the bytes are not text.
    YamlEvents(std::string_view bytes, std::string file);
    YamlEvents(const YamlEvents&) = delete;
    YamlEvents& operator=(const YamlEvents&) = delete;
    ~YamlEvents();

    /// Throws an InputError at a fault of syntax.
    YamlEvent next();

private:
    InputError syntax_error() const;

    std::string file_;
    std::string text_;
    std::unique_ptr<yaml_parser_s> parser_;
};

} // namespace roadloom
