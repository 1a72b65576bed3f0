// An XML file, with values that are checked as they are read and messages that name the line and the road.
#pragma once

#include "base/diagnostic.hpp"
#include "base/range.hpp"

#include <pugixml.hpp>

#include <map>

namespace roadloom::opendrive {

/// The values that a map may give, in SI.
namespace most {
inline constexpr Range coordinate{-1e8, 1e8};
inline constexpr Range length{0, 1e6};
inline constexpr Range offset{-1e6, 1e6};
inline constexpr Range number{-1e100, 1e100};
} // namespace most

class Element;

class XmlFile {
public:
    /// Throws an InputError where the bytes are not well-formed XML. They must outlive the object.
    XmlFile(std::string_view bytes, std::string name, std::string_view format = "OpenDRIVE");

    Element root();
    Source source_of(pugi::xml_node node) { return source_at(node.offset_debug()); }

    /// Only the first few warnings of one kind are kept. The rest are counted.
    void warn(std::string_view kind, const Element& where, const std::string& message);
    std::vector<Diagnostic> warnings() const;

    /// Counts what the map holds beyond what is written, such as repeated objects, so that a small file cannot fill the
    /// memory. Throws an InputError once that is too much.
    void count_parts(std::size_t parts, const Element& where);
    bool is_exhausted() const { return parts_ > most_parts_; }

private:
    Source source_at(std::ptrdiff_t offset);

    std::string name_;
    std::string decoded_; ///< of a file that is not plain ASCII
    std::string_view text_;
    std::vector<std::size_t> line_starts_; ///< filled by the first message
    pugi::xml_document document_;
    std::size_t most_parts_;
    std::size_t parts_ = 0;

    struct Kind {
        std::size_t count = 0;
        std::size_t last_kept = 0; ///< index into warnings_
    };
    std::map<std::string, Kind, std::less<>> kinds_;
    std::vector<Diagnostic> warnings_;
};

/// An element that may be absent. Then it has no attributes and no children.
class Element {
public:
    Element(XmlFile& file, pugi::xml_node node) : file_(&file), node_(node) {}

    explicit operator bool() const { return !node_.empty(); }
    pugi::xml_node node() const { return node_; }
    std::string_view name() const { return node_.name(); }

    Element child(const char* name) const { return {*file_, node_.child(name)}; }
    std::vector<Element> children(const char* name) const;

    /// Without spaces at its ends, and empty where it is absent.
    std::string_view text(const char* attribute) const;
    std::string string(const char* attribute) const { return std::string(text(attribute)); }
    bool has(const char* attribute) const { return !text(attribute).empty(); }

    /// These throw an InputError where the value is not a number in the range, or is absent and has no default.
    double number(const char* attribute, Range range = most::number) const;
    double number_or(const char* attribute, double absent, Range range = most::number) const;
    int whole_number(const char* attribute) const;
    /// For what the roads do not depend on: a bad value gives a warning and the default.
    double lenient_number(const char* attribute, double absent, Range range) const;

    /// "road 12: ", or the like for the junction that it is in.
    std::string owner() const;
    Source source() const { return file_->source_of(node_); }
    [[noreturn]] void fail(const std::string& message) const;
    void warn(std::string_view kind, const std::string& message) const { file_->warn(kind, *this, message); }
    void count_parts(std::size_t parts) const { file_->count_parts(parts, *this); }
    bool is_exhausted() const { return file_->is_exhausted(); }

private:
    XmlFile* file_;
    pugi::xml_node node_;
};

} // namespace roadloom::opendrive
