#include "network/opendrive/xml.hpp"

#include "base/text.hpp"
#include "base/text_file.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

namespace roadloom::opendrive {
namespace {

constexpr std::size_t most_warnings_of_a_kind = 3;
constexpr std::size_t parts_of_any_map = 1'000'000;
constexpr std::size_t bytes_per_further_part = 10;

/// Nearly every map is, and decoding would take longer than the rest of reading.
bool is_plain_ascii(std::string_view bytes) {
    constexpr std::size_t block = 64;
    const auto is_odd = [](char byte) { return static_cast<unsigned char>(static_cast<signed char>(byte) <= 0); };
    unsigned char odd = 0;
    for (; bytes.size() >= block; bytes.remove_prefix(block))
        for (std::size_t i = 0; i < block; ++i)
            odd |= is_odd(bytes[i]);
    return odd == 0 && std::ranges::none_of(bytes, is_odd);
}

std::optional<double> parsed_number(std::string_view text) {
    if (text.starts_with('+'))
        text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool underflows = error == std::errc::result_out_of_range && text.find('-', 1) != std::string_view::npos;
    const bool is_read = (error == std::errc() || underflows) && end == text.data() + text.size();
    return is_read && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::string number_fault(const Element& element, const char* attribute, Range range) {
    const std::string_view text = element.text(attribute);
    if (text.empty())
        return fmt::format("<{}> lacks '{}'", element.name(), attribute);
    const std::string start = fmt::format("'{}' of <{}> is {}", attribute, element.name(), in_quotes(text));
    if (parsed_number(text))
        return fmt::format("{}, and must be from {:g} to {:g}", start, range.low, range.high);
    return start + ", which is not a number" +
           (parsed_number(replaced(text, ",", ".")) ? "; write decimals with a point" : "");
}

} // namespace

XmlFile::XmlFile(std::string_view bytes, std::string name, std::string_view format)
    : name_(std::move(name)), text_(bytes), most_parts_(parts_of_any_map + bytes.size() / bytes_per_further_part) {
    if (bytes.starts_with("\x1F\x8B") || bytes.starts_with("PK\x03\x04"))
        throw InputError("the file is compressed; unpack it first", {name_});
    if (!is_plain_ascii(bytes) || bytes.find('\n') == std::string_view::npos || bytes.ends_with('\x1A')) {
        decoded_ = decode_text(bytes, name_);
        text_ = decoded_;
        if (const auto doubt = encoding_doubt(bytes))
            add_warning(warnings_, {name_}, *doubt);
    }
    if (trimmed(text_).empty())
        throw InputError("the file is empty", {name_});
    constexpr unsigned options = pugi::parse_escapes | pugi::parse_cdata | pugi::parse_wconv_attribute;
    const pugi::xml_parse_result result =
        document_.load_buffer(text_.data(), text_.size(), options, pugi::encoding_utf8);
    if (result.status == pugi::status_no_document_element)
        throw InputError(fmt::format("this is not an {} file: it holds no XML", format), {name_});
    if (result)
        return;
    const bool at_end = static_cast<std::size_t>(result.offset) + 1 >= text_.find_last_not_of(" \t\r\n");
    // What was read before the fault is still there, so the last road is the faulty one.
    throw InputError(fmt::format("{}{}", Element(*this, document_.document_element().last_child()).owner(),
                                 at_end ? "the file ends before its last element is closed; it may be cut short"
                                        : "the XML is broken: " + lower_case(result.description())),
                     source_at(result.offset));
}

Element XmlFile::root() {
    return {*this, document_.document_element()};
}

Source XmlFile::source_at(std::ptrdiff_t offset) {
    if (line_starts_.empty()) {
        line_starts_.push_back(0);
        for (std::size_t at = text_.find('\n'); at != std::string_view::npos; at = text_.find('\n', at + 1))
            line_starts_.push_back(at + 1);
    }
    if (offset < 0)
        return {name_};
    const auto next = std::ranges::upper_bound(line_starts_, static_cast<std::size_t>(offset));
    return {name_, static_cast<int>(next - line_starts_.begin())};
}

void XmlFile::warn(std::string_view kind, const Element& where, const std::string& message) {
    Kind& seen = kinds_[std::string(kind)];
    if (++seen.count > most_warnings_of_a_kind)
        return;
    seen.last_kept = warnings_.size();
    add_warning(warnings_, where.source(), where.owner() + message);
}

std::vector<Diagnostic> XmlFile::warnings() const {
    std::vector<Diagnostic> all = warnings_;
    for (const auto& [kind, seen] : kinds_)
        if (seen.count > most_warnings_of_a_kind)
            all[seen.last_kept].message += fmt::format(" (and {} more like it)", seen.count - most_warnings_of_a_kind);
    sort_by_position(all);
    return all;
}

void XmlFile::count_parts(std::size_t parts, const Element& where) {
    parts_ += parts;
    if (is_exhausted())
        where.fail(fmt::format("with this <{}> the map unfolds into more than the {} parts that a file of its size may "
                               "have; a part is 20 m of road, a repeated object, or the like",
                               where.name(), most_parts_));
}

std::vector<Element> Element::children(const char* name) const {
    std::vector<Element> found;
    for (const pugi::xml_node each : node_.children(name))
        found.emplace_back(*file_, each);
    return found;
}

std::string_view Element::text(const char* attribute) const {
    return trimmed(node_.attribute(attribute).value());
}

double Element::number(const char* attribute, Range range) const {
    const auto value = parsed_number(text(attribute));
    // A length or an s that is meant to be 0 may come out a little below.
    if (!value || !range.widened(1e-6).contains(*value))
        fail(number_fault(*this, attribute, range));
    return range.clamp(*value);
}

double Element::number_or(const char* attribute, double absent, Range range) const {
    return node_.attribute(attribute).empty() ? absent : number(attribute, range);
}

int Element::whole_number(const char* attribute) const {
    const double value = number(attribute, most::offset);
    if (value != std::round(value))
        fail(fmt::format("'{}' of <{}> is {}, which is not a whole number", attribute, name(), value));
    return static_cast<int>(value);
}

double Element::lenient_number(const char* attribute, double absent, Range range) const {
    if (!has(attribute))
        return absent;
    if (const auto value = parsed_number(text(attribute)); value && range.contains(*value))
        return *value;
    warn("value", fmt::format("{}; it is taken as {:g}", number_fault(*this, attribute, range), absent));
    return absent;
}

std::string Element::owner() const {
    pugi::xml_node top = node_;
    while (!top.parent().parent().parent().empty())
        top = top.parent();
    const std::string_view id = trimmed(top.attribute("id").value());
    return id.empty() ? "" : fmt::format("{} {}: ", top.name(), id.size() < 40 ? std::string(id) : in_quotes(id));
}

void Element::fail(const std::string& message) const {
    throw InputError(owner() + message, source());
}

} // namespace roadloom::opendrive
