// Where and how each value of a YAML text is written.
#pragma once

#include "scenario/editing/comparison.hpp"
#include "scenario/editing/new_text.hpp"
#include "scenario/editing/source_text.hpp"

namespace roadloom::editing {

/// Stands for a `<<` without quotes. No key that is read can hold a zero byte.
constexpr std::string_view merge_key{"\0<<", 3};

struct WrittenEntry;

struct Written {
    enum class Form {
        scalar,
        alias,
        flow,
        block,
        unusual, ///< a map with `? key`, with a key without a colon, or as in `[key: value]`
    };

    Form form = Form::scalar;
    std::size_t begin = 0;
    std::size_t properties_end = 0; ///< after its anchor and tag, or at `begin`
    std::size_t content = 0;        ///< at the text, the bracket or the first entry
    std::size_t end = 0;            ///< before any trailing comment
    std::string anchor;             ///< that it defines, or that an alias names
    bool has_anchors = false;       ///< or aliases, itself or within
    YamlTree tree;
    std::vector<WrittenEntry> entries; ///< with the merge keys, and without what they bring
};

struct WrittenEntry {
    YamlTree key;          ///< null in a list
    std::size_t begin = 0; ///< at the key or the dash
    std::size_t key_end = 0;
    std::size_t head_end = 0; ///< after the colon or the dash
    Written value;

    bool merges() const { return key && key->text == merge_key; }
};

struct Spelling {
    Written root;
    Indents indents;
};

/// Of a text that parse_yaml_tree reads without a fault.
Spelling spelling_of(const SourceText& source);

/// The entries of a merge key's value, which is a map or a list of maps. Of equal keys, the first counts.
std::vector<YamlChild> merged_entries(const YamlNode& value);

} // namespace roadloom::editing
