// YAML trees for the tests of editing.
#pragma once

#include "scenario/editing/comparison.hpp"

namespace roadloom {

inline YamlTree tree_from(std::string_view text) {
    std::vector<Diagnostic> faults;
    YamlTree tree = parse_yaml_tree(text, "test.yaml", faults);
    if (!faults.empty())
        throw InputError(faults);
    return tree;
}

inline YamlTree scalar_tree(std::string text) {
    return std::make_shared<YamlNode>(YamlNode{.text = std::move(text)});
}

inline YamlTree map_tree(const YamlTree& key, const YamlTree& value) {
    return std::make_shared<YamlNode>(YamlNode{.kind = YamlNode::Kind::map, .children = {{key, value}}});
}

} // namespace roadloom
