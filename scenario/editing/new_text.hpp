// YAML for values that have no spelling yet, in the style of a scenario written by hand.
#pragma once

#include "scenario/yaml/yaml_tree.hpp"

namespace roadloom::editing {

/// The columns by which a block lies deeper than its key.
struct Indents {
    std::size_t map = 2;
    std::size_t list = 2;
};

/// Where an entry stands in a scenario, as far as its style depends on that.
struct Nesting {
    int depth = 0; ///< 1 for a section
    std::size_t column = 0;
    bool holds_courses = false;
    bool prefers_block = true;

    Nesting of(const YamlChild& child, std::size_t child_column) const;
};

/// A section's place in the usual order of a scenario, from 1. It is 0 for the single settings at the top.
int section_rank(const YamlChild& section);

/// Whether a blank line belongs between two sections.
bool stand_apart(const YamlChild& section, const YamlChild& next);

/// The columns that a new line in flow style may fill.
constexpr std::size_t flow_width = 100;

std::size_t width_of(std::string_view text);

/// In quotes where it would not be read back without them, or where the scalar that it replaces starts with one.
std::string new_scalar(std::string_view text, bool in_flow, char old_start = ' ');
std::string new_key(std::string_view text, bool in_flow);

std::string new_flow(const YamlNode& value);
std::string new_flow_entry(const YamlChild& entry);

/// The lines of a block's entry, given the start of the first up to the colon or the dash.
std::string new_entry_after(const std::string& head, const YamlChild& entry, Nesting nesting, Indents indents);
std::string new_entry(const YamlChild& entry, Nesting nesting, Indents indents);

/// The column for the entries of a block that is this entry's value.
std::size_t inner_column(const YamlChild& entry, Nesting nesting, Indents indents);

std::string new_file(const YamlNode& tree, Indents indents);

} // namespace roadloom::editing
