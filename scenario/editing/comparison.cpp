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

void gather_traits(const YamlNode& tree, Key under, bool keys_count, editing::Traits& traits) {
    for (std::string_view rest = tree.text; !rest.empty();) {
        const std::string_view word = leading_name(rest);
        if (word.empty())
            take_character(rest);
        else
            traits.push_back(under.with(word).bits());
        rest.remove_prefix(word.size());
    }
    for (const YamlChild& child : tree.children) {
        const Key key = child.key ? Key().with(child.key->text) : under;
        if (child.key && keys_count)
            traits.push_back(key.bits());
        gather_traits(*child.value, key, keys_count, traits);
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

std::uint64_t digest_of(const YamlNode& tree) {
    std::uint64_t sum = Key(static_cast<std::uint64_t>(tree.kind)).with(tree.text).bits();
    std::uint64_t index = 0;
    for (const YamlChild& child : tree.children) {
        const Key place = child.key ? Key().with(child.key->text) : Key(index++);
        sum += place.with(digest_of(*child.value)).bits();
    }
    return sum;
}

Traits traits_of(const YamlNode& tree, bool keys_count) {
    Traits traits;
    gather_traits(tree, Key(), keys_count, traits);
    std::ranges::sort(traits);
    return traits;
}

double likeness(const Traits& first, const Traits& second) {
    if (first.empty() && second.empty())
        return 1;
    Traits common;
    std::ranges::set_intersection(first, second, std::back_inserter(common));
    return 2 * static_cast<double>(common.size()) / static_cast<double>(first.size() + second.size());
}

} // namespace editing
} // namespace roadloom
