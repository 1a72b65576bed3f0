#include "scenario/editing/rewrite.hpp"

#include "base/text.hpp"
#include "base/text_file.hpp"
#include "scenario/editing/reviser.hpp"
#include "scenario/yaml/yaml_events.hpp"

#include <limits>

namespace roadloom {
namespace {

bool reads_as(std::string_view text, const YamlNode& wanted, std::vector<Diagnostic>& faults) {
    faults.clear();
    const YamlTree tree = parse_yaml_tree(text, "", faults);
    return tree && faults.empty() && same_tree(*tree, wanted);
}

bool holds_value(std::string_view text) {
    YamlEvents events(text, "");
    while (events.next().kind == YamlEvent::Kind::document)
        if (const YamlEvent root = events.next(); root.kind != YamlEvent::Kind::text || !root.text.empty())
            return true;
    return false;
}

/// The comments and blank lines with which the text starts.
std::string header_of(const editing::SourceText& source) {
    return source.part(0, source.line_begin(source.skip_gap(0)));
}

/// From and to UTF-8 with LF.
std::string revised(std::string_view text, bool filled, const YamlNode& wanted) {
    std::vector<Diagnostic> faults;
    const editing::SourceText source(text);
    if (filled) {
        const editing::Spelling spelling = editing::spelling_of(source);
        for (const int careful_depth : {std::numeric_limits<int>::max(), 3, 2, 1}) {
            std::string result = editing::Reviser(source, spelling.indents, careful_depth).file(spelling.root, wanted);
            if (!text.ends_with('\n') && result.ends_with('\n') && !result.ends_with("\n\n"))
                result.pop_back();
            if (reads_as(result, wanted, faults))
                return result;
        }
    } else if (std::string result = source.part(0, source.size()) + yaml_text(wanted);
               reads_as(result, wanted, faults)) {
        return result;
    }
    if (std::string result = header_of(source) + yaml_text(wanted); reads_as(result, wanted, faults))
        return result;
    throw InputError("this cannot be written as YAML: " +
                     (faults.empty() ? "a text holds a zero byte, or is not UTF-8" : faults.front().message));
}

} // namespace

std::string rewritten(std::string_view text, const YamlNode& wanted) {
    std::vector<Diagnostic> faults;
    const bool filled = holds_value(text);
    if (filled && reads_as(text, wanted, faults))
        return std::string(text);
    if (!faults.empty())
        throw InputError(faults);

    constexpr std::string_view byte_order_mark = "\uFEFF";
    const bool crlf = text.find("\r\n") < text.find('\n');
    const std::string result = revised(decode_text(text, ""), filled, wanted);
    return std::string(text.starts_with(byte_order_mark) ? byte_order_mark : "") +
           (crlf ? replaced(result, "\n", "\r\n") : result);
}

std::string yaml_text(const YamlNode& tree) {
    return editing::new_file(tree, {});
}

} // namespace roadloom
