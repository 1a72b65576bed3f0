// Between YAML texts and JSON.
#pragma once

#include "records/formats/json.hpp"
#include "scenario/yaml/yaml_tree.hpp"

namespace roadloom {

/// Whether it holds nothing but comments.
bool is_blank(std::string_view text);

/// What is not in quotes and reads as a JSON number or truth value becomes one. An empty text is an empty object.
/// Throws InputError.
Json json_of_yaml(std::string_view text);

/// With `only_texts`, every value stays a text, so that no program changes its spelling.
Json json_of_tree(const YamlNode& node, bool only_texts);

/// The text with the least changes that give it these keys and values. Throws InputError.
std::string rewritten_scenario(std::string_view text, const Json& wanted);

/// The text after a merge patch (RFC 7396), with its comments and order: an object changes the keys that it names,
/// null removes one, and all else takes the old value's place. Throws InputError, also for removing what is not there.
std::string patched_scenario(std::string_view text, const Json& patch);

} // namespace roadloom
