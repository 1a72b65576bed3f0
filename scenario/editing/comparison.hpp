// How alike two YAML trees are. Positions, quotes and the order of a map's keys do not count.
#pragma once

#include "scenario/yaml/yaml_tree.hpp"

#include <cstdint>

namespace roadloom {

using YamlTree = std::shared_ptr<const YamlNode>;

bool same_tree(const YamlNode& first, const YamlNode& second);

namespace editing {

/// Equal for the same trees.
std::uint64_t hash_of_tree(const YamlNode& tree);

/// The words of a tree's texts, each with the key it stands under, as sorted hashes.
using Features = std::vector<std::uint64_t>;

/// With `keys_count`, a key is a feature even without its value.
Features features_of(const YamlNode& tree, bool keys_count);

/// The share of common features, from 0 to 1.
double similarity(const Features& first, const Features& second);

} // namespace editing
} // namespace roadloom
