#include "scenario/editing/reviser.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace roadloom::editing {

std::string Reviser::file(const Written& root, const YamlNode& wanted) {
    const bool editable = may_edit(root, wanted, {});
    if (editable && root.form == Written::Form::block) {
        const Lines lines = block(root, wanted, {}, 0);
        return source_.part(0, lines.begin) + lines.text + source_.part(lines.end, source_.size());
    }
    if (editable)
        return source_.part(0, root.begin) + flow(root, std::make_shared<YamlNode>(wanted), {}) +
               source_.part(root.end, source_.size());

    std::string text = source_.part(0, source_.line_begin(root.begin));
    const std::string comment = root.form == Written::Form::block ? "" : source_.comment_at(root.end);
    if (const std::string line = source_.part(text.size(), root.begin) + comment; !trimmed(line).empty())
        text += std::string(trimmed(line)) + '\n';
    return text + new_file(wanted, indents_) + source_.part(source_.next_line(root.end), source_.size());
}

/// Whether the value can be copied. A collection with anchors or aliases cannot, since these may have changed.
bool Reviser::keeps(const Written& old, const YamlTree& wanted) {
    if (old.form == Written::Form::alias) {
        const auto found = anchors_.find(old.anchor);
        return found != anchors_.end() && same_tree(*found->second, *wanted);
    }
    if ((old.has_anchors && !old.entries.empty()) || !same_tree(*old.tree, *wanted))
        return false;
    note_anchor(old, wanted);
    return true;
}

/// Whether a collection is changed entry by entry.
bool Reviser::may_edit(const Written& old, const YamlNode& wanted, Nesting nesting) const {
    return (old.form == Written::Form::block || old.form == Written::Form::flow) && old.tree->kind == wanted.kind &&
           !old.entries.empty() && !wanted.children.empty() &&
           (nesting.depth < careful_depth_ || same_tree(*old.tree, wanted));
}

void Reviser::note_anchor(const Written& old, const YamlTree& wanted) {
    if (!old.anchor.empty())
        anchors_[old.anchor] = wanted;
}

std::vector<Match> Reviser::matches_for(const Written& old, const YamlNode& wanted) const {
    std::vector<YamlChild> written;
    written.reserve(old.entries.size());
    for (const WrittenEntry& entry : old.entries)
        written.push_back({entry.key, entry.value.tree});
    if (wanted.kind == YamlNode::Kind::list)
        return match_items(written, wanted.children);
    return match_keys(written, entries_to_write(old, wanted));
}

/// A merge key stays unless it would bring a key that is not wanted. What it brings is not written again.
std::vector<YamlChild> Reviser::entries_to_write(const Written& old, const YamlNode& wanted) const {
    if (std::ranges::none_of(old.entries, &WrittenEntry::merges))
        return wanted.children;
    std::map<std::string_view, const YamlNode*> values;
    for (const YamlChild& entry : wanted.children)
        values.emplace(entry.key->text, entry.value.get());

    std::vector<YamlChild> entries;
    std::map<std::string_view, YamlTree> brought;
    for (const WrittenEntry& entry : old.entries) {
        const YamlTree value = entry.merges() ? present_value(entry.value) : nullptr;
        if (!value)
            continue;
        const std::vector<YamlChild> merged = merged_entries(*value);
        if (!std::ranges::all_of(merged, [&](const YamlChild& child) { return values.contains(child.key->text); }))
            continue;
        entries.push_back({entry.key, value});
        for (const YamlChild& child : merged)
            brought.emplace(child.key->text, child.value);
    }
    for (const WrittenEntry& entry : old.entries)
        brought.erase(entry.key->text);
    for (const YamlChild& entry : wanted.children)
        if (const auto found = brought.find(entry.key->text);
            found == brought.end() || !same_tree(*found->second, *entry.value))
            entries.push_back(entry);
    return entries;
}

/// What a merge key's value stands for in the new text. Null where it can no longer be merged.
YamlTree Reviser::present_value(const Written& merged) const {
    if (merged.form == Written::Form::alias) {
        const auto found = anchors_.find(merged.anchor);
        if (found == anchors_.end())
            return nullptr;
        const bool mergeable = found->second->kind == YamlNode::Kind::map || same_tree(*found->second, *merged.tree);
        return mergeable ? found->second : nullptr;
    }
    if (merged.tree->kind == YamlNode::Kind::map)
        return merged.tree;
    YamlNode list{YamlNode::Kind::list};
    for (const WrittenEntry& item : merged.entries) {
        list.children.push_back({nullptr, present_value(item.value)});
        if (!list.children.back().value)
            return nullptr;
    }
    return std::make_shared<YamlNode>(std::move(list));
}

/// The key with its colon, or the dash.
std::string Reviser::head_of(const WrittenEntry& old, const YamlChild& wanted, bool in_flow) const {
    if (!old.key || (old.key->text == wanted.key->text && source_.at(old.begin) != '*'))
        return source_.part(old.begin, old.head_end);
    return new_key(wanted.key->text, in_flow) + source_.part(old.key_end, old.head_end);
}

} // namespace roadloom::editing
