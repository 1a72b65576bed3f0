#include "scenario/yaml/yaml_events.hpp"

#include "base/text.hpp"
#include "base/text_file.hpp"

#include <fmt/format.h>
#include <yaml.h>

#include <algorithm>
#include <array>

namespace roadloom {
namespace {

constexpr std::array<std::string_view, 7> curly_quotes{"“", "”", "„", "‘", "’", "‚", "«"};

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

/// Replaces characters that look like a space with one. Tabs that indent stay, because their width is unknown.
std::string with_plain_blanks(std::string text) {
    for (const std::string_view blank : {"\u00A0", "\u2002", "\u2003", "\u2007", "\u2009", "\u202F", "\u3000"})
        text = replaced(text, blank, " ");
    text = replaced(text, "\u200B", "");
    std::string result;
    for (std::string_view rest = text; !rest.empty(); result += '\n') {
        const std::string_view line = take_line(rest);
        const std::string_view content = trimmed(line);
        if (content.empty())
            continue;
        const std::string_view indent = line.substr(0, line.find_first_not_of(" \t"));
        result += content.starts_with('#') ? replaced(indent, "\t", " ") : std::string(indent);
        result += replaced(content, "\t", " ");
    }
    return result;
}

std::string_view line_at(std::string_view text, std::size_t index) {
    for (; index > 0 && !text.empty(); --index)
        take_line(text);
    return take_line(text);
}

std::string text_of(const yaml_char_t* letters) {
    return letters == nullptr ? "" : reinterpret_cast<const char*>(letters);
}

Source source_of(const yaml_mark_t& mark, const std::string& file) {
    return {file, static_cast<int>(mark.line) + 1, static_cast<int>(mark.column) + 1};
}

/// False for the events that mean nothing here.
bool translate(const yaml_event_t& raw, YamlEvent& event) {
    using enum YamlEvent::Kind;
    switch (raw.type) {
    case YAML_SCALAR_EVENT:
        event.kind = text;
        event.text = text_of(raw.data.scalar.value);
        event.anchor = text_of(raw.data.scalar.anchor);
        event.quoted = raw.data.scalar.style != YAML_PLAIN_SCALAR_STYLE;
        event.tagged = text_of(raw.data.scalar.tag).starts_with('!');
        return true;
    case YAML_ALIAS_EVENT:
        event.kind = alias;
        event.anchor = text_of(raw.data.alias.anchor);
        return true;
    case YAML_SEQUENCE_START_EVENT:
        event.kind = list;
        event.anchor = text_of(raw.data.sequence_start.anchor);
        event.braced = raw.data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
        return true;
    case YAML_MAPPING_START_EVENT:
        event.kind = map;
        event.anchor = text_of(raw.data.mapping_start.anchor);
        event.braced = raw.data.mapping_start.style == YAML_FLOW_MAPPING_STYLE;
        return true;
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
        event.kind = close;
        return true;
    case YAML_DOCUMENT_START_EVENT:
        event.kind = document;
        return true;
    case YAML_STREAM_START_EVENT:
    case YAML_DOCUMENT_END_EVENT:
        return false;
    default:
        event.kind = finish;
        return true;
    }
}

} // namespace

bool starts_with_curly_quote(std::string_view text) {
    return std::ranges::any_of(curly_quotes, [&](std::string_view quote) { return text.starts_with(quote); });
}

YamlEvents::YamlEvents(std::string_view bytes, std::string file)
    : file_(std::move(file)), text_(with_plain_blanks(decode_text(bytes, file_))),
      parser_(std::make_unique<yaml_parser_t>()) {
    if (yaml_parser_initialize(parser_.get()) == 0)
        throw std::bad_alloc();
    yaml_parser_set_input_string(parser_.get(), reinterpret_cast<const unsigned char*>(text_.data()), text_.size());
}

YamlEvents::~YamlEvents() {
    yaml_parser_delete(parser_.get());
}

YamlEvent YamlEvents::next() {
    for (;;) {
        yaml_event_t raw;
        if (yaml_parser_parse(parser_.get(), &raw) == 0)
            throw syntax_error();
        YamlEvent event{
            .source = source_of(raw.start_mark, file_), .begin = raw.start_mark.index, .end = raw.end_mark.index};
        const bool wanted = translate(raw, event);
        yaml_event_delete(&raw);
        if (wanted)
            return event;
    }
}

InputError YamlEvents::syntax_error() const {
    const std::string_view problem = parser_->problem != nullptr ? parser_->problem : "out of memory";
    const std::string_view context = parser_->context != nullptr ? parser_->context : "";
    const Source here = source_of(parser_->problem_mark, file_);
    const Source opened = source_of(parser_->context_mark, file_);
    const std::string_view line = line_at(text_, parser_->problem_mark.line);
    const auto has = [](std::string_view text, std::string_view part) {
        return text.find(part) != std::string_view::npos;
    };

    if (trimmed(line).starts_with("```"))
        return InputError("this is the fence of a Markdown code block, not YAML; remove the lines with ```", here);
    if (has(line, "\t"))
        return InputError("this line is indented with a tab; indent with spaces", here);
    if (std::ranges::any_of(curly_quotes, [&](std::string_view quote) { return has(line, fmt::format(" {}", quote)); }))
        return InputError("this line has curly quotes, which YAML does not take for quotes; use straight ones (\")",
                          here);
    if (trimmed(line).starts_with("–") || trimmed(line).starts_with("•"))
        return InputError("a list's item starts with a plain hyphen (-), not with a dash or a bullet", here);
    if (has(context, "quoted scalar") && has(problem, "escape"))
        return InputError("a backslash inside double quotes starts an escape; use single quotes or '/'", here);
    if (has(context, "quoted scalar"))
        return InputError("this quote is never closed", opened);
    if (has(context, "flow mapping") || has(context, "flow sequence"))
        return InputError(
            fmt::format("this '{}' is not closed, or a comma or quotes are missing before line {}, column {}",
                        has(context, "mapping") ? '{' : '[', here.line, here.column),
            opened);
    if (has(context, "simple key"))
        return InputError("expected 'key: value', with a space after the colon", opened);
    if (has(problem, "mapping values"))
        return InputError("unexpected ':'; check the indentation and the colon of the line above, or put quotes round "
                          "a text that holds a colon",
                          here);
    if (has(context, "block mapping") || has(context, "block collection"))
        return InputError(fmt::format("this does not fit the block that starts at line {}, column {}; check the "
                                      "indentation, brackets and quotes",
                                      opened.line, opened.column),
                          here);
    return InputError(fmt::format("this is not valid YAML: {}", problem), here);
}

} // namespace roadloom
