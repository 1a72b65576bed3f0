// YAML text as a tree of texts, lists and maps. No text is taken for a number, a truth value or null.
#pragma once

#include "base/diagnostic.hpp"

#include <functional>
#include <memory>

namespace roadloom {

struct YamlNode;

/// A list's item, or a map's entry with its key.
struct YamlChild {
    std::shared_ptr<const YamlNode> key;
    std::shared_ptr<const YamlNode> value;
};

struct YamlNode {
    enum class Kind {
        text,
        list,
        map,
        broken, ///< its fault is reported already
    };

    Kind kind = Kind::text;
    int line = 0;
    int column = 0;
    std::string text;
    bool quoted = false;
    bool may_hold_decimal_comma = false;       ///< a list with a comma between two digits
    std::vector<YamlChild> children;           ///< aliases share nodes; merge keys are resolved
    std::shared_ptr<const std::string> file{}; ///< where it was written, if that is not its tree's file
    std::string given_as{}; ///< the key that errors name, where a preset has passed it on under another
};

/// A copy in which each part, keys too, has been changed after its children. Shared parts stay shared.
std::shared_ptr<const YamlNode> mapped_tree(const std::shared_ptr<const YamlNode>& root,
                                            const std::function<void(YamlNode&)>& change);

/// The tree of a file's bytes. Null after a fault that leaves no tree.
std::shared_ptr<const YamlNode> parse_yaml_tree(std::string_view bytes, const std::string& file,
                                                std::vector<Diagnostic>& diagnostics);

} // namespace roadloom
