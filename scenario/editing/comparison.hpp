// How alike two YAML trees are. Positions, quotes and the order of a map's keys do not count.
#pragma once

#include "scenario/yaml/yaml_tree.hpp"

#include <cstdint>

namespace roadloom {

using YamlTree = std::shared_ptr<const YamlNode>;

bool same_tree(const YamlNode& first, const YamlNode& second);

namespace editing {

/// Equal for the same trees.
std::uint64_t digest_of(const YamlNode& tree);

/// The words of a tree's texts, each with the key it stands under, as sorted hashes.
using Traits = std::vector<std::uint64_t>;

/// With `keys_count`, a key is a trait even without its value.
Traits traits_of(const YamlNode& tree, bool keys_count);

/// The share of common traits, from 0 to 1.
double likeness(const Traits& first, const Traits& second);

} // namespace editing
} // namespace roadloom
