// Changes to a YAML text that keep its comments, order, blank lines and spelling.
#pragma once

#include "scenario/yaml/yaml_tree.hpp"

namespace roadloom {

/// A text whose tree is `wanted`, made by the smallest changes from `text`, which may be empty.
/// Keys stay where they are. A new one follows the key before it in `wanted`; a new section goes to its usual place.
/// The result is UTF-8. It has a byte-order mark and CRLF where a `text` in UTF-8 starts with them.
/// Throws an InputError where parse_yaml_tree finds a fault in `text`, or could not read `wanted` from any text.
std::string rewritten(std::string_view text, const YamlNode& wanted);

/// A whole file for a tree.
std::string yaml_text(const YamlNode& tree);

} // namespace roadloom
