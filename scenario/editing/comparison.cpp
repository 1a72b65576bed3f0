#include "scenario/editing/comparison.hpp"

#include "base/key.hpp"
#include "base/text.hpp"

#include <algorithm>

namespace roadloom {
namespace {

bool same_key(const YamlChild& first, const YamlChild& second) {
    return !first.key || first.key->text == second.key->text;
}

bool same_value(const YamlChild& first, const YamlChild& second) {
    // A rule's assignments are made in the order written.
    if (first.key && lower_case(first.key->text) == "set" && first.value->kind == second.value->kind &&
        !std::ranges::equal(first.value->children, second.value->children, same_key))
        return false;
    return same_tree(*first.value, *second.value);
}

std::vector<YamlChild> sorted_by_key(std::vector<YamlChild> entries) {
    std::ranges::stable_sort(entries, {}, [](const YamlChild& entry) { return std::string_view(entry.key->text); });
    return entries;
}

void gather_features(const YamlNode& tree, Key under, bool keys_count, editing::Features& features) {
    for (std::string_view rest = tree.text; !rest.empty();) {
        const std::string_view word = leading_name(rest);
        if (word.empty())
            take_character(rest);
        else
            features.push_back(under.with(word).bits());
        rest.remove_prefix(word.size());
    }
    for (const YamlChild& child : tree.children) {
        const Key key = child.key ? Key().with(child.key->text) : under;
        if (child.key && keys_count)
            features.push_back(key.bits());
        gather_features(*child.value, key, keys_count, features);
    }
}

} // namespace

bool same_tree(const YamlNode& first, const YamlNode& second) {
    if (&first == &second)
        return true;
    if (first.kind != second.kind)
        return false;
    if (first.kind == YamlNode::Kind::text)
        return first.text == second.text;
    if (first.children.size() != second.children.size())
        return false;
    if (std::ranges::equal(first.children, second.children, same_key))
        return std::ranges::equal(first.children, second.children, same_value);
    const std::vector<YamlChild> left = sorted_by_key(first.children);
    const std::vector<YamlChild> right = sorted_by_key(second.children);
    return std::ranges::equal(left, right, same_key) && std::ranges::equal(left, right, same_value);
}

namespace editing {

std::uint64_t hash_of_tree(const YamlNode& tree) {
    std::uint64_t sum = Key(static_cast<std::uint64_t>(tree.kind)).with(tree.text).bits();
    std::uint64_t index = 0;
    for (const YamlChild& child : tree.children) {
        const Key place = child.key ? Key().with(child.key->text) : Key(index++);
        sum += place.with(hash_of_tree(*child.value)).bits();
    }
    return sum;
}

Features features_of(const YamlNode& tree, bool keys_count) {
    Features features;
    gather_features(tree, Key(), keys_count, features);
    std::ranges::sort(features);
    return features;
}

double similarity(const Features& first, const Features& second) {
    if (first.empty() && second.empty())
        return 1;
    Features common;
    std::ranges::set_intersection(first, second, std::back_inserter(common));
    return 2 * static_cast<double>(common.size()) / static_cast<double>(first.size() + second.size());
}

} // namespace editing
} // namespace roadloom
