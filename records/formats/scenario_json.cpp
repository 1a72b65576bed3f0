#include "records/formats/scenario_json.hpp"

#include "base/text.hpp"
#include "scenario/editing/comparison.hpp"
#include "scenario/editing/rewrite.hpp"

#include <fmt/format.h>

#include <map>

namespace roadloom {
namespace {

YamlTree text_node(std::string text) {
    return std::make_shared<const YamlNode>(YamlNode{.text = std::move(text)});
}

YamlTree tree_of(const Json& json) {
    if (json.is_primitive())
        return text_node(json.is_string() ? json.get<std::string>() : json.is_null() ? "" : to_text(json));
    YamlNode node{.kind = json.is_array() ? YamlNode::Kind::list : YamlNode::Kind::map};
    for (const auto& [key, value] : json.items())
        node.children.push_back({json.is_array() ? nullptr : text_node(key), tree_of(value)});
    return std::make_shared<const YamlNode>(std::move(node));
}

[[noreturn]] void fail_to_remove(const YamlNode& map, const std::string& key, const std::string& place) {
    std::vector<std::string> keys;
    keys.reserve(map.children.size());
    for (const YamlChild& child : map.children)
        keys.push_back(child.key->text);
    throw InputError(fmt::format("{} has no {} to remove{}", place, in_quotes(key), spelling_hint(key, keys)));
}

/// The user's own names match exactly, and all else in any letter case.
bool holds_own_names(const std::string& place) {
    return std::ranges::any_of(std::array{"courses", "areas", "maps", "variables", "staircases", "actors", "set",
                                          "answer", "cross_sections", "land_types", "groups", "with", "members"},
                               [&](const char* key) { return lower_case(place) == in_quotes(key); });
}

YamlTree merged(const YamlTree& old, const Json& patch, const std::string& place) {
    if (!patch.is_object())
        return tree_of(patch);
    YamlNode map = old && old->kind == YamlNode::Kind::map ? *old : YamlNode{.kind = YamlNode::Kind::map};
    for (const auto& item : patch.items()) {
        auto entry =
            std::ranges::find_if(map.children, [&](const YamlChild& child) { return child.key->text == item.key(); });
        if (entry == map.children.end() && !holds_own_names(place))
            entry = std::ranges::find_if(map.children, [&](const YamlChild& child) {
                return lower_case(child.key->text) == lower_case(item.key());
            });
        const bool exists = entry != map.children.end();
        if (item.value().is_null() && !exists)
            fail_to_remove(map, item.key(), place);
        if (item.value().is_null())
            map.children.erase(entry);
        else if (exists)
            entry->value = merged(entry->value, item.value(), in_quotes(item.key()));
        else
            map.children.push_back({text_node(item.key()), merged(nullptr, item.value(), in_quotes(item.key()))});
    }
    return std::make_shared<const YamlNode>(std::move(map));
}

std::string rewritten_from(std::string_view text, const YamlNode& wanted) {
    if (!is_blank(text))
        return rewritten(text, wanted);
    return std::string(trimmed(text)) + (trimmed(text).empty() ? "" : "\n") + rewritten("", wanted);
}

YamlTree parsed_tree(std::string_view text) {
    std::vector<Diagnostic> diagnostics;
    YamlTree tree = is_blank(text) ? nullptr : parse_yaml_tree(text, "", diagnostics);
    if (has_error(diagnostics))
        throw InputError(diagnostics);
    return tree;
}

} // namespace

bool is_blank(std::string_view text) {
    for (text = trimmed(text); text.starts_with('#');)
        text = trimmed(text.substr(std::min(text.find('\n'), text.size())));
    return text.empty();
}

Json json_of_tree(const YamlNode& node, bool only_texts) {
    if (node.kind == YamlNode::Kind::text) {
        const Json value = node.quoted || only_texts ? Json() : Json::parse(node.text, nullptr, false);
        return (value.is_number() || value.is_boolean()) && to_text(value) == node.text ? value : Json(node.text);
    }
    if (node.kind == YamlNode::Kind::list) {
        Json list = Json::array();
        for (const YamlChild& child : node.children)
            list.push_back(json_of_tree(*child.value, only_texts));
        return list;
    }
    // An object's own [] would search all its keys each time.
    Json::object_t object;
    object.reserve(node.children.size());
    std::map<std::string_view, Json*> values;
    for (const YamlChild& child : node.children) {
        Json*& value = values[child.key->text];
        if (value == nullptr)
            value = &object.emplace_back(child.key->text, nullptr).second;
        *value = json_of_tree(*child.value, only_texts);
    }
    return object;
}

Json json_of_yaml(std::string_view text) {
    const YamlTree tree = parsed_tree(text);
    return tree ? json_of_tree(*tree, false) : Json::object();
}

std::string rewritten_scenario(std::string_view text, const Json& wanted) {
    return rewritten_from(text, *tree_of(wanted));
}

std::string patched_scenario(std::string_view text, const Json& patch) {
    return rewritten_from(text, *merged(parsed_tree(text), patch, "the scenario"));
}

} // namespace roadloom
