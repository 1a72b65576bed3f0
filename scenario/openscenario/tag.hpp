// An element of an OpenSCENARIO file, whose attributes are read with the parameters that hold there.
#pragma once

#include "network/opendrive/xml.hpp"
#include "scenario/openscenario/values.hpp"

#include <unordered_set>

namespace roadloom::openscenario {

/// The values that a file may give, in SI.
namespace allowed {
inline constexpr Range any{-1e100, 1e100};
inline constexpr Range coordinate = opendrive::most::coordinate;
inline constexpr Range length = opendrive::most::length;
inline constexpr Range offset = opendrive::most::offset;
inline constexpr Range angle{-1e6, 1e6};
inline constexpr Range curvature{-100, 100};
inline constexpr Range speed{-200, 200};
inline constexpr Range time{-1e10, 1e10};
inline constexpr Range duration{0, 1e10};
inline constexpr Range limit{0, HUGE_VAL}; ///< files write INF for none
} // namespace allowed

/// Thrown where a parameter's value breaks its constraints. A distribution leaves such a cell out.
struct BrokenConstraint : InputError {
    using InputError::InputError;
};

/// What one pass over a scenario has read, and what it has left out.
class ReadingLog {
public:
    /// Catalogs can unfold a small file into a huge storyboard. Each element that is read takes one from `budget`.
    explicit ReadingLog(std::size_t& budget) : budget_(&budget) {}

    /// How often each thing was left out, and where first.
    struct Omission {
        std::size_t count = 0;
        Source source;
    };
    std::map<std::string, Omission> omissions;

private:
    friend class Tag;

    std::size_t* budget_;
    std::unordered_set<const void*> read_;   // elements and attributes
    std::unordered_set<const void*> passed_; // elements of which nothing matters
};

/// It may be absent. Then it has no attributes and no children. All faults throw an InputError with its line.
class Tag {
public:
    using Choices = std::initializer_list<std::string_view>;

    /// Declares the element's own parameters within `scope`. `assigned` takes the place of their values.
    Tag(opendrive::XmlFile& file, pugi::xml_node node, ReadingLog& log, std::shared_ptr<const ParameterScope> scope,
        const ParameterValues& assigned = {});

    explicit operator bool() const { return !node_.empty(); }
    std::string_view name() const { return node_.name(); }
    pugi::xml_node node() const { return node_; }
    Source source() const { return file_->source_of(node_); }
    const ParameterScope& scope() const { return *scope_; }

    Tag child(const char* name) const;
    /// It must be there.
    Tag operator[](const char* name) const;
    /// Without a name, all of them.
    std::vector<Tag> children(const char* name = nullptr) const;
    /// Its one child, which has one of these names.
    Tag choice(Choices names) const;
    /// An entry of a catalog, as this reference calls it up.
    Tag entry(opendrive::XmlFile& file, pugi::xml_node node, const ParameterValues& assigned) const;

    bool has(const char* attribute) const { return !node_.attribute(attribute).empty(); }
    /// As it is written.
    std::string_view raw(const char* attribute) const;
    std::string text(const char* attribute) const;
    std::string text_or(const char* attribute, std::string_view absent = "") const;
    double number(const char* attribute, Range range) const;
    double number_or(const char* attribute, double absent, Range range) const;
    int whole_number(const char* attribute, Range range = {-1000, 1000}) const;
    bool flag(const char* attribute, std::optional<bool> absent = {}) const;
    Parameter parameter(const char* attribute, Range range, std::optional<double> absent = {}) const;
    /// For what the standard requires, and files in use leave out all the same. The warning counts those.
    bool flag_or_false(const char* attribute) const;
    Parameter parameter_or_zero(const char* attribute, Range range) const;
    /// Of its `rule`.
    Threshold::Relation relation() const;

    /// The index of one of the words, as a number or as an enum that has their order.
    template <typename Index = std::size_t>
    Index word(const char* attribute, Choices words, std::string_view absent = "") const {
        return static_cast<Index>(word_index(attribute, words, absent));
    }

    [[noreturn]] void fail(const std::string& message) const;
    [[noreturn]] void refuse() const;
    /// Takes from the budget what the element unfolds into.
    void spend(std::size_t parts) const;
    /// Nothing in it matters.
    void pass_over() const;
    /// Counts something in the warning; without a word, the whole element.
    void omit(const std::string& what = "") const;
    /// After reading: what was not read is an error within what moves entities, and is counted elsewhere.
    void account_for_rest(bool moves = false) const;

private:
    void declare(const ParameterValues& assigned);
    void account_for(pugi::xml_node node, bool moves) const;
    std::size_t word_index(const char* attribute, Choices words, std::string_view absent) const;
    std::string described(const char* attribute) const;

    opendrive::XmlFile* file_;
    pugi::xml_node node_;
    ReadingLog* log_;
    std::shared_ptr<const ParameterScope> scope_;
    int depth_ = 0;
};

/// Fails unless the value is of the type that the declaration's attribute names.
void check_type(const Tag& declaration, const char* attribute, const std::string& value);

} // namespace roadloom::openscenario
