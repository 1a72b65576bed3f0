// Puts the values of parameters into a tree of YAML.
#pragma once

#include "scenario/yaml/yaml_tree.hpp"

#include <map>

namespace roadloom {

using YamlParameters = std::map<std::string, std::shared_ptr<const YamlNode>, std::less<>>;

/// `$name` and `$(name)` give a parameter's text, `$(formula)` a number in SI, and `$$` a dollar sign. A value that is
/// nothing but a name becomes the parameter, which may be a list or a map. The parts must know their files.
std::shared_ptr<const YamlNode> substituted(const std::shared_ptr<const YamlNode>& tree,
                                            const YamlParameters& parameters, std::vector<Diagnostic>& diagnostics);

} // namespace roadloom
