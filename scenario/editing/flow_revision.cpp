// Changes to collections in brackets or braces.
#include "scenario/editing/reviser.hpp"

#include <algorithm>

namespace roadloom::editing {
namespace {

/// What stands between the entries of an old flow collection, and what should stand between those of the new one.
/// Gap n lies before entry n, and the last gap before the closing bracket.
class Separators {
public:
    using Entry = std::optional<std::size_t>; ///< an old entry; none for a new one

    Separators(const SourceText& source, const Written& collection) : source_(source), collection_(collection) {
        const std::size_t count = collection.entries.size();
        for (std::size_t index = 0; index <= count; ++index)
            gaps_.push_back(gap_before(index));
        one_a_line_ = std::all_of(gaps_.begin() + (count > 1 ? 1 : 0), gaps_.end() - 1, breaks);
        const auto broken = std::find_if(gaps_.begin(), gaps_.end() - 1, breaks);
        if (broken != gaps_.end() - 1)
            new_line_ = broken->lead.substr(broken->lead.rfind('\n'));
        else if (breaks(gaps_.back()))
            new_line_ += std::string(source.column(collection.entries.front().begin), ' ');
    }

    std::string opening(Entry first) const {
        const Gap& gap = gaps_.front();
        if (first == 0)
            return gap.whole;
        if (first && has_comment(gaps_[*first].lead))
            return gap.comment + gaps_[*first].lead;
        return gap.comment + (breaks(gap) ? new_line_ : gap.lead);
    }

    std::string between(Entry previous, Entry next) const {
        if (previous && next == *previous + 1)
            return gaps_[*next].whole;
        const std::string comment = comment_after(previous);
        if (next && breaks(gaps_[*next]) && (*next > 0 || has_comment(gaps_[0].lead)))
            return ',' + comment + gaps_[*next].lead;
        const bool ended_line = previous && next && *previous + 2 < gaps_.size() && breaks(gaps_[*previous + 1]);
        return ',' + comment + (one_a_line_ || ended_line || !comment.empty() ? new_line_ : " ");
    }

    std::string closing(Entry last) const {
        const Gap& gap = gaps_.back();
        if (last == gaps_.size() - 2)
            return gap.whole;
        const std::string comment = comment_after(last);
        return (gap.has_comma ? "," : "") + comment + (comment.empty() || breaks(gap) ? gap.lead : new_line_);
    }

private:
    struct Gap {
        std::string whole;
        std::string comment; ///< that ends the line of what comes before
        std::string lead;    ///< from the first line feed on, or else all; without the comma
        bool has_comma = false;
    };

    static bool breaks(const Gap& gap) { return gap.lead.starts_with('\n'); }
    static bool has_comment(const std::string& lead) { return lead.find('#') != std::string::npos; }

    std::string comment_after(Entry entry) const { return entry ? gaps_[*entry + 1].comment : ""; }

    Gap gap_before(std::size_t index) const {
        const std::vector<WrittenEntry>& entries = collection_.entries;
        const std::size_t begin = index == 0 ? collection_.content + 1 : entries[index - 1].value.end;
        const std::size_t end = index == entries.size() ? collection_.end - 1 : entries[index].begin;
        const std::size_t comma = source_.skip_gap(begin);
        Gap gap{.whole = source_.part(begin, end), .has_comma = source_.at(comma) == ','};
        gap.lead = gap.whole;
        if (gap.has_comma)
            gap.lead.erase(comma - begin, 1);
        if (const std::size_t line_feed = gap.lead.find('\n'); line_feed != std::string::npos) {
            if (gap.lead.find('#') < line_feed)
                gap.comment = gap.lead.substr(0, line_feed);
            gap.lead.erase(0, line_feed);
        }
        if (gap.comment.starts_with('#'))
            gap.comment.insert(0, " ");
        return gap;
    }

    const SourceText& source_;
    const Written& collection_;
    std::vector<Gap> gaps_;
    bool one_a_line_ = false;
    std::string new_line_ = "\n"; ///< with the indent of an entry
};

std::size_t value_count(const YamlNode& tree) {
    std::size_t count = 1;
    for (const YamlChild& child : tree.children)
        count += value_count(*child.value);
    return count;
}

} // namespace

/// A value in brackets, or the outermost brackets themselves.
std::string Reviser::flow(const Written& old, const YamlTree& wanted, Nesting nesting) {
    if (keeps(old, wanted))
        return source_.part(old.begin, old.end);
    if (old.form == Written::Form::scalar && old.content < old.end) {
        note_anchor(old, wanted);
        const bool is_text = wanted->kind == YamlNode::Kind::text;
        return source_.part(old.begin, old.content) +
               (is_text ? new_scalar(wanted->text, true, source_.at(old.content)) : new_flow(*wanted));
    }
    if (!may_edit(old, *wanted, nesting))
        return new_flow(*wanted);

    const Separators separators(source_, old);
    const std::vector<Match> matches = matches_for(old, *wanted);
    std::string text = source_.part(old.begin, old.content + 1);
    for (std::size_t index = 0; index < matches.size(); ++index) {
        const Match& match = matches[index];
        text += index == 0 ? separators.opening(match.old) : separators.between(matches[index - 1].old, match.old);
        text += match.old ? flow_entry(old.entries[*match.old], match.wanted, nesting.of(match.wanted, 0))
                          : new_flow_entry(match.wanted);
    }
    note_anchor(old, wanted);
    return text + separators.closing(matches.back().old) + source_.at(old.end - 1);
}

std::string Reviser::flow_entry(const WrittenEntry& old, const YamlChild& wanted, Nesting nesting) {
    const std::string head = head_of(old, wanted, true);
    const std::string value = flow(old.value, wanted.value, nesting);
    const std::string blanks = source_.part(old.head_end, old.value.begin);
    // Only a key in quotes may touch its value, as in JSON.
    const bool needs_blank = old.key && blanks.empty() && !value.empty() &&
                             (old.value.begin == old.value.end || old.key->text != wanted.key->text);
    return head + (needs_blank ? " " : blanks) + value;
}

/// Whether added entries have made a collection too long for the one line that it had.
bool Reviser::outgrows_line(const Written& old, const YamlNode& wanted, std::string_view line,
                            std::size_t width) const {
    return width_of(line) > width && line.find('\n') == std::string_view::npos && old.begin == old.content &&
           !old.has_anchors && !source_.holds('\n', old.begin, old.end) && value_count(wanted) > value_count(*old.tree);
}

/// The lines of an entry whose flow collection becomes a block. What is inside keeps its spelling.
std::string Reviser::unfolded(const std::string& head, const Written& old, const YamlChild& wanted, Nesting nesting) {
    const std::size_t column = inner_column(wanted, nesting, indents_);
    std::string lines;
    for (const Match& match : matches_for(old, *wanted.value)) {
        const Nesting inner = nesting.of(match.wanted, column);
        const WrittenEntry* entry = match.old ? &old.entries[*match.old] : nullptr;
        const YamlTree& value = match.wanted.value;
        const bool editable = entry != nullptr && may_edit(entry->value, *value, inner);
        if (entry == nullptr || (!editable && !keeps(entry->value, value))) {
            lines += new_entry(match.wanted, inner, indents_);
            continue;
        }
        const std::string start = std::string(column, ' ') + (entry->key ? head_of(*entry, match.wanted, false) : "-");
        const std::string line = start + ' ' + flow(entry->value, value, inner);
        lines += editable && outgrows_line(entry->value, *value, line, flow_width)
                     ? unfolded(start, entry->value, match.wanted, inner)
                     : line + '\n';
    }
    return wanted.key ? head + '\n' + lines : head + lines.substr(nesting.column + 1);
}

} // namespace roadloom::editing
