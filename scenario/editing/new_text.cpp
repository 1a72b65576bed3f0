#include "scenario/editing/new_text.hpp"

#include "base/text.hpp"
#include "scenario/editing/source_text.hpp"
#include "scenario/yaml/yaml_events.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>

namespace roadloom::editing {
namespace {

bool needs_escape(char32_t code) {
    return code < ' ' || (code >= 0x7F && code < 0xA0) || is_odd_blank(code) || code == 0x2028 || code == 0x2029 ||
           code == 0xFFFE || code == 0xFFFF;
}

bool may_be_plain(std::string_view text, bool in_flow) {
    const auto has = [&](std::string_view part) { return text.find(part) != std::string_view::npos; };
    const auto starts_with_any = [&](std::string_view letters) { return text.find_first_of(letters) == 0; };
    if (text.empty() || starts_with_any(" ,[]{}#&*!|>'\"%@`") || starts_with_curly_quote(text))
        return false;
    if (starts_with_any("-?") && (text.size() == 1 || text[1] == ' '))
        return false;
    if (text.starts_with("---") || text.starts_with("...") || text.ends_with(' ') || text.ends_with(':'))
        return false;
    // Some versions of libyaml end a text in brackets at a question mark.
    if (in_flow && (text.starts_with(':') || text.find_first_of(",[]{}?") != std::string_view::npos))
        return false;
    return !has(": ") && !has(" #");
}

std::string in_double_quotes(std::string_view text) {
    std::string result = "\"";
    while (!text.empty()) {
        const std::string_view before = text;
        const char32_t code = take_character(text);
        if (code == '\n')
            result += "\\n";
        else if (code == '\t')
            result += "\\t";
        else if (code == '"' || code == '\\')
            result += {'\\', before.front()};
        else if (needs_escape(code))
            result += fmt::format("\\u{:04X}", static_cast<std::uint32_t>(code));
        else
            result += before.substr(0, before.size() - text.size());
    }
    return result + '"';
}

std::string keyword_of(const YamlChild& entry) {
    return entry.key ? lower_case(entry.key->text) : "";
}

/// Only a block can leave a value out; in brackets it takes a pair of quotes.
bool lacks_a_value(const YamlNode& tree) {
    if (tree.kind == YamlNode::Kind::text)
        return tree.text.empty();
    return std::ranges::any_of(tree.children, [](const YamlChild& child) { return lacks_a_value(*child.value); });
}

} // namespace

int section_rank(const YamlChild& section) {
    static constexpr std::array<std::string_view, 8> order{"cross_sections", "land_types",  "maps",      "courses",
                                                           "areas",          "connections", "variables", "rules"};
    const auto found = std::ranges::find(order, keyword_of(section));
    return found == order.end() ? 0 : 1 + static_cast<int>(found - order.begin());
}

bool stand_apart(const YamlChild& section, const YamlChild& next) {
    return section_rank(section) > 0 || section_rank(next) > 0;
}

Nesting Nesting::of(const YamlChild& child, std::size_t child_column) const {
    static constexpr std::array<std::string_view, 6> one_liners{"start",   "defaults", "weather",
                                                                "traffic", "crowds",   "variables"};
    const std::string key = keyword_of(child);
    const bool section = depth == 0 && child.key && std::ranges::count(one_liners, key) == 0;
    return {.depth = depth + 1,
            .column = child_column,
            .holds_courses = section && key == "courses",
            .prefers_block = section || holds_courses || (key == "path" && child.value->children.size() > 1)};
}

std::size_t width_of(std::string_view text) {
    return static_cast<std::size_t>(std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; }));
}

std::string new_scalar(std::string_view text, bool in_flow, char old_start) {
    if (old_start == '"' || std::ranges::any_of(characters_of(text), needs_escape))
        return in_double_quotes(text);
    if (old_start != '\'' && may_be_plain(text, in_flow))
        return std::string(text);
    if (old_start == '\'' || text.find_first_of("\"\\") != std::string_view::npos)
        return "'" + replaced(text, "'", "''") + "'";
    return in_double_quotes(text);
}

std::string new_key(std::string_view text, bool in_flow) {
    return text == "<<" ? in_double_quotes(text) : new_scalar(text, in_flow);
}

std::string new_flow(const YamlNode& value) {
    if (value.kind == YamlNode::Kind::text)
        return new_scalar(value.text, true);
    std::string entries;
    for (const YamlChild& entry : value.children)
        entries += (entries.empty() ? "" : ", ") + new_flow_entry(entry);
    return value.kind == YamlNode::Kind::map ? "{" + entries + "}" : "[" + entries + "]";
}

std::string new_flow_entry(const YamlChild& entry) {
    return (entry.key ? new_key(entry.key->text, true) + ": " : "") + new_flow(*entry.value);
}

std::size_t inner_column(const YamlChild& entry, Nesting nesting, Indents indents) {
    if (!entry.key)
        return nesting.column + 2;
    return nesting.column + (entry.value->kind == YamlNode::Kind::map ? indents.map : indents.list);
}

std::string new_entry_after(const std::string& head, const YamlChild& entry, Nesting nesting, Indents indents) {
    const YamlNode& value = *entry.value;
    if (value.kind == YamlNode::Kind::text)
        return head + (value.text.empty() ? "" : " " + new_scalar(value.text, false)) + '\n';
    if (value.children.empty() || (!nesting.prefers_block && !lacks_a_value(value))) {
        const std::string line = head + ' ' + new_flow(value);
        if (value.children.empty() || width_of(line) <= flow_width)
            return line + '\n';
    }
    std::string lines;
    for (const YamlChild& child : value.children)
        lines += new_entry(child, nesting.of(child, inner_column(entry, nesting, indents)), indents);
    return entry.key ? head + '\n' + lines : head + lines.substr(nesting.column + 1);
}

std::string new_entry(const YamlChild& entry, Nesting nesting, Indents indents) {
    const std::string head = entry.key ? new_key(entry.key->text, false) + ':' : "-";
    return new_entry_after(std::string(nesting.column, ' ') + head, entry, nesting, indents);
}

std::string new_file(const YamlNode& tree, Indents indents) {
    if (tree.children.empty())
        return new_flow(tree) + '\n';
    std::string text;
    const YamlChild* previous = nullptr;
    for (const YamlChild& section : tree.children) {
        if (previous != nullptr && stand_apart(*previous, section))
            text += '\n';
        text += new_entry(section, Nesting().of(section, 0), indents);
        previous = &section;
    }
    return text;
}

} // namespace roadloom::editing
