// Typed reading of YAML files. A fault adds a diagnostic that names its place and key, and yields nothing, so that
// reading goes on and all faults are found in one go. Only at_most() and a flood of errors throw an InputError.
//
//     const YamlMap tree = read_yaml(file, diagnostics).map({"height", "spacing"});
//     height = tree.required("height").interval(Dimension::length, {0.1, 100}).value_or(Range{});
//     spacing = tree["spacing"].quantity(Dimension::length, {1, 500}).value_or(8);
#pragma once

#include "base/diagnostic.hpp"
#include "base/quantity.hpp"
#include "base/range.hpp"
#include "scenario/model/scenario_files.hpp"

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>

namespace roadloom {

struct YamlNode;
class YamlMap;
using Words = std::vector<std::string>;

/// A value with its key. It may be absent: then every reading yields nothing and reports nothing.
class YamlValue {
public:
    YamlValue() = default;

    explicit operator bool() const { return node_ != nullptr; }
    bool is_text() const;
    bool is_list() const;
    bool is_map() const;
    /// Whether it is this word, in any letter case.
    bool is_word(std::string_view word) const;

    /// A list's items have the list's key.
    const std::string& key() const { return key_; }
    Source source() const;
    Source key_source() const;

    /// Adds "key: message" at this value.
    void error(std::string_view message) const;
    void warning(std::string_view message) const;
    /// Adds an error at the key.
    void key_error(std::string message) const;

    std::optional<std::string> text() const;
    /// The same, but what is no text, or is null, is no fault.
    std::optional<std::string> as_text() const;
    std::optional<bool> flag() const;
    /// The same, but what is not true or false is no fault.
    std::optional<bool> as_flag() const;
    std::optional<std::int64_t> integer(std::int64_t least, std::int64_t most) const;
    /// In SI, as are the limits.
    std::optional<double> quantity(Dimension dimension, Range limits) const;
    /// [low, high], or one value for both.
    std::optional<Range> interval(Dimension dimension, Range limits) const;

    /// The index of one of the words, in any letter case, as a number or as an enum that has their order.
    template <typename Index = std::size_t>
    std::optional<Index> keyword(const Words& words) const {
        const auto index = word_index(words);
        return index ? std::optional(static_cast<Index>(*index)) : std::nullopt;
    }

    /// Itself, unless it has more items or entries than that.
    YamlValue at_most(std::size_t most, std::string_view nouns) const;
    std::vector<YamlValue> items() const;
    /// The items of a list, or else the value itself.
    std::vector<YamlValue> one_or_more() const { return is_list() ? items() : std::vector{*this}; }
    /// The items of a list that has exactly the size of `form`, such as {"x", "y"}. Else as many absent values.
    std::vector<YamlValue> tuple(const Words& form) const;
    /// The entries of a map whose keys are the user's own, in the file's order. A key given twice is an error.
    std::vector<YamlValue> entries() const;
    /// A map with these keys, in any letter case. Other keys are errors.
    YamlMap map(const Words& keys) const;

    /// Whether it is there but holds nothing, as in "key:" or "key: []".
    bool is_empty() const;

    /// Its tree, in which each part knows its file, so that it can go into the tree of another.
    std::shared_ptr<const YamlNode> tree() const;
    /// A tree of such parts, read with the same diagnostics.
    YamlValue with_tree(std::shared_ptr<const YamlNode> root) const;

private:
    struct Document;
    friend class YamlMap;
    friend YamlValue built_in_yaml(std::string_view, std::vector<Diagnostic>&);
    friend YamlValue parse_yaml(std::string_view, const std::string&, std::vector<Diagnostic>&);

    YamlValue child(const YamlNode* node, const YamlNode* key_node) const;
    void report(Severity severity, std::string_view message) const;
    void add(Diagnostic diagnostic) const;
    void expected(std::string_view what) const;
    std::optional<std::string> text(std::string_view what) const;
    std::optional<std::size_t> word_index(const Words& words) const;

    std::shared_ptr<const Document> document_;
    const YamlNode* node_ = nullptr;
    const YamlNode* key_node_ = nullptr;
    std::string key_;
};

class YamlMap {
public:
    /// Whether there is a map at all.
    explicit operator bool() const { return static_cast<bool>(whole_); }
    const YamlValue& whole() const { return whole_; }

    /// Whether it has an unknown key that is near no known one. That may be why another key is missing.
    bool has_stray_key() const { return has_stray_key_; }

    /// Absent where the key is not given.
    YamlValue operator[](std::string_view key) const;
    /// Reports a key that is not given.
    YamlValue required(std::string_view key) const;

private:
    friend class YamlValue;

    YamlValue whole_;
    std::vector<YamlValue> entries_;
    bool has_stray_key_ = false;
};

/// The errors among the diagnostics in the file's order, cut short where they are very many.
InputError refusal_of(std::vector<Diagnostic> diagnostics);

/// The top value of a file; absent where it cannot be read. The diagnostics must outlive all values.
YamlValue read_yaml(const std::filesystem::path& file, std::vector<Diagnostic>& diagnostics);
YamlValue read_yaml(ScenarioFiles& files, const std::filesystem::path& file, std::vector<Diagnostic>& diagnostics);
YamlValue parse_yaml(std::string_view bytes, const std::string& file, std::vector<Diagnostic>& diagnostics);
/// A text of the program's own, such as a default. Its values have no place in a file.
YamlValue built_in_yaml(std::string_view text, std::vector<Diagnostic>& diagnostics);

} // namespace roadloom
