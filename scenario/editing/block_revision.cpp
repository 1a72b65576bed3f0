// Changes to collections that have an entry on each line.
#include "scenario/editing/reviser.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <set>

namespace roadloom::editing {
namespace {

/// Beyond `flow_width`, so that a small addition does not reshape a line that was nearly full.
constexpr std::size_t widest_edited_line = 120;

/// The lines of a block's entry. Each member is the start of a line.
struct EntryLines {
    std::size_t gap = 0;      ///< blank lines, and comments that belong to no entry
    std::size_t comments = 0; ///< directly above it
    std::size_t first = 0;
    std::size_t end = 0; ///< after the comments that follow it and are indented further
};

std::vector<EntryLines> lines_of_entries(const SourceText& source, const Written& block, std::size_t earliest) {
    const std::size_t column = source.column(block.content);
    const auto is_comment = [&](std::size_t line) { return source.at(source.skip_blanks(line)) == '#'; };
    std::vector<EntryLines> all;
    for (const WrittenEntry& entry : block.entries) {
        const std::size_t first = source.line_begin(entry.begin);
        EntryLines lines{earliest, first, first, source.next_line(entry.value.end)};
        while (lines.comments > earliest && is_comment(source.line_begin(lines.comments - 1)))
            lines.comments = source.line_begin(lines.comments - 1);
        if (earliest == 0 && !source.holds('#', 0, lines.comments))
            lines.comments = first; // they are the file's header
        if (all.empty())
            lines.gap = lines.comments;
        while (is_comment(lines.end) && source.column(source.skip_blanks(lines.end)) > column)
            lines.end = source.next_line(lines.end);
        earliest = lines.end;
        all.push_back(lines);
    }
    return all;
}

std::string_view without_first_blank_lines(std::string_view lines) {
    const std::size_t content = lines.find_first_not_of(" \t\n");
    return content == std::string_view::npos ? "" : lines.substr(lines.rfind('\n', content) + 1);
}

std::string_view without_last_blank_lines(std::string_view lines) {
    const std::size_t content = lines.find_last_not_of(" \t\n");
    return content == std::string_view::npos ? "" : lines.substr(0, lines.find('\n', content) + 1);
}

/// The blank lines and free comments between a block's old entries. The two gaps around a removed entry are merged.
class Gaps {
public:
    Gaps(const SourceText& source, const std::vector<EntryLines>& entries) : source_(source), entries_(entries) {}

    std::string take_up_to(std::size_t entry) {
        std::string joined;
        for (; next_ <= entry; ++next_) {
            const std::string gap = source_.part(entries_[next_].gap, entries_[next_].comments);
            joined += joined.empty() ? std::string_view(gap) : without_first_blank_lines(gap);
        }
        return joined;
    }

private:
    const SourceText& source_;
    const std::vector<EntryLines>& entries_;
    std::size_t next_ = 0;
};

/// Puts the block's first entry on the line of a dash, and that entry's comments above it.
std::string beside_dash(const std::string& dash, std::string_view lines) {
    const std::string indent = dash.substr(0, dash.find('-'));
    std::string comments;
    for (;;) {
        const std::string_view line = trimmed(lines.substr(0, lines.find('\n')));
        if (lines.empty() || (!line.empty() && !line.starts_with('#')))
            break;
        comments += line.empty() ? "" : indent;
        comments.append(line).append("\n");
        lines.remove_prefix(lines.find('\n') + 1);
    }
    lines.remove_prefix(std::min(lines.find_first_not_of(' '), lines.size()));
    return comments + dash + std::string(lines);
}

std::string shifted(std::string_view lines, std::size_t from_column, std::size_t to_column) {
    std::string result;
    while (!lines.empty()) {
        const std::string_view line = lines.substr(0, lines.find('\n') + 1);
        lines.remove_prefix(line.size());
        if (line != "\n")
            result.append(to_column, ' ');
        result += line.substr(std::min(from_column, line.find_first_not_of(' ')));
    }
    return result;
}

/// A patch adds its keys at the end, but a reader looks for a section in its usual place.
void place_new_sections(std::vector<Match>& sections) {
    for (std::size_t index = 0; index < sections.size(); ++index)
        for (std::size_t at = index;
             at > 0 && !sections[at].old && section_rank(sections[at - 1].wanted) > section_rank(sections[at].wanted);
             --at)
            std::swap(sections[at - 1], sections[at]);
}

/// Whether the maps in a block are blocks themselves. Nothing unless they all agree.
std::optional<bool> maps_are_blocks(const Written& block) {
    std::set<bool> styles;
    for (const WrittenEntry& entry : block.entries)
        if (entry.value.tree->kind == YamlNode::Kind::map && !entry.value.entries.empty())
            styles.insert(entry.value.form == Written::Form::block);
    return styles.size() == 1 ? std::optional(*styles.begin()) : std::nullopt;
}

bool is_block(const Written& value, YamlNode::Kind kind) {
    return value.form == Written::Form::block && value.tree->kind == kind && value.anchor.empty();
}

} // namespace

/// Comments above `earliest` are not the first entry's.
Reviser::Lines Reviser::block(const Written& old, const YamlNode& wanted, Nesting nesting, std::size_t earliest) {
    const std::vector<EntryLines> old_lines = lines_of_entries(source_, old, earliest);
    const std::size_t column = source_.column(old.content);
    const bool sections = nesting.depth == 0 && wanted.kind == YamlNode::Kind::map;
    const bool peers = nesting.depth == 1 || wanted.kind == YamlNode::Kind::list; // such as nodes, rules or steps
    const std::optional<bool> block_maps = peers ? maps_are_blocks(old) : std::nullopt;
    const auto gap_count =
        std::ranges::count_if(old_lines, [](const EntryLines& own) { return own.gap < own.comments; });
    std::vector<Match> matches = matches_for(old, wanted);
    if (sections)
        place_new_sections(matches);
    // Whether all entries are separated by blank lines. At the top level, the single settings must be too.
    const bool parted = gap_count > 0 && gap_count + 1 == std::ssize(old_lines) &&
                        (!sections || std::ranges::any_of(matches, [](const Match& match) {
                            return match.old > 0 && section_rank(match.wanted) == 0;
                        }));
    // A file that does without blank lines between its sections gets none.
    const bool spaced = sections && (gap_count > 0 || std::ranges::none_of(matches, [](const Match& match) {
                                         return match.old > 0 && section_rank(match.wanted) > 0;
                                     }));

    Gaps gaps(source_, old_lines);
    std::string text;
    const Match* previous = nullptr;
    for (const Match& match : matches) {
        Nesting inner = nesting.of(match.wanted, column);
        if (block_maps && match.wanted.value->kind == YamlNode::Kind::map)
            inner.prefers_block = *block_maps;
        std::string comments;
        std::string lines;
        if (match.old) {
            const EntryLines& own = old_lines[*match.old];
            comments = source_.part(own.comments, own.first);
            lines = block_entry(old.entries[*match.old], match.wanted, inner, own.end);
        } else {
            lines = new_entry(match.wanted, inner, indents_);
        }
        const bool new_neighbours = previous != nullptr && !(previous->stays() && match.stays());
        std::string gap = match.stays() ? gaps.take_up_to(*match.old) : "";
        if (gap.empty() && new_neighbours && (parted || (spaced && stand_apart(previous->wanted, match.wanted))))
            gap = "\n";
        text += text.empty() ? without_first_blank_lines(gap) : std::string_view(gap);
        text.append(comments).append(lines);
        previous = &match;
    }
    text += without_last_blank_lines(gaps.take_up_to(old_lines.size() - 1));
    return {std::move(text), old_lines.front().comments, old_lines.back().end};
}

/// An entry that shares its line with a dash gets spaces in place of it.
std::string Reviser::block_entry(const WrittenEntry& old, const YamlChild& wanted, Nesting nesting, std::size_t end) {
    const Written& value = old.value;
    const std::string indent = source_.starts_line(old.begin) ? source_.part(source_.line_begin(old.begin), old.begin)
                                                              : std::string(nesting.column, ' ');
    const std::string head = indent + head_of(old, wanted, false);
    if (keeps(value, wanted.value))
        return head + source_.part(old.head_end, end);

    const bool editable = may_edit(value, *wanted.value, nesting);
    if (editable && value.form == Written::Form::block)
        return nested_block(head, old, wanted.value, nesting, end);

    const char first = source_.at(value.content);
    if (value.form == Written::Form::scalar && value.content < value.end && first != '|' && first != '>' &&
        wanted.value->kind == YamlNode::Kind::text && !wanted.value->text.empty()) {
        note_anchor(value, wanted.value);
        return head + source_.part(old.head_end, value.content) + new_scalar(wanted.value->text, false, first) +
               source_.part(value.end, end);
    }

    std::string lines;
    if (editable) {
        const std::string line = head + source_.part(old.head_end, value.begin) + flow(value, wanted.value, nesting);
        if (!outgrows_line(value, *wanted.value, line, widest_edited_line))
            return line + source_.part(value.end, end);
        lines = unfolded(head, value, wanted, nesting);
    } else if (const auto nested = renested(old, wanted, nesting, end)) {
        lines = head + '\n' + *nested;
    } else {
        lines = new_entry_after(head, wanted, nesting, indents_);
    }
    return lines.replace(lines.find('\n'), 1, comments_of(old, end));
}

std::string Reviser::nested_block(const std::string& head, const WrittenEntry& old, const YamlTree& wanted,
                                  Nesting nesting, std::size_t end) {
    const Written& value = old.value;
    const bool own_line = source_.starts_line(value.content);
    const std::size_t opened = value.properties_end > value.begin ? value.properties_end : old.head_end;
    const Lines lines = block(value, *wanted, nesting, source_.next_line(opened));
    note_anchor(value, wanted);
    return (own_line ? head + source_.part(old.head_end, lines.begin) + lines.text
                     : beside_dash(head + source_.part(old.head_end, value.content), lines.text)) +
           source_.part(lines.end, end);
}

/// The lines below a key whose block list moves into a map or out of one, as alternatives do with `among`.
std::optional<std::string> Reviser::renested(const WrittenEntry& old, const YamlChild& wanted, Nesting nesting,
                                             std::size_t end) {
    using enum YamlNode::Kind;
    const Written& value = old.value;
    if (!old.key)
        return std::nullopt;
    const auto items = [&](const WrittenEntry& from, const YamlChild& to, Nesting to_spot, std::size_t from_end) {
        const std::string lines = nested_block("", from, to.value, to_spot, from_end);
        return shifted(lines.substr(lines.find('\n') + 1), source_.column(from.value.content),
                       inner_column(to, to_spot, indents_));
    };
    const auto takes_items = [&](const YamlChild& child) {
        return child.value->kind == list && !child.value->children.empty() && nesting.depth < careful_depth_;
    };

    if (is_block(value, map) && takes_items(wanted)) {
        const std::vector<EntryLines> lines = lines_of_entries(source_, value, source_.next_line(old.head_end));
        for (std::size_t index = 0; index < lines.size(); ++index)
            if (is_block(value.entries[index].value, list))
                return items(value.entries[index], wanted, nesting, lines[index].end);
    }
    const std::vector<YamlChild>& children = wanted.value->children;
    const auto successor = std::ranges::find_if(children, takes_items);
    if (!is_block(value, list) || wanted.value->kind != map || successor == children.end())
        return std::nullopt;
    std::string lines;
    for (const YamlChild& child : children) {
        const Nesting inner = nesting.of(child, inner_column(wanted, nesting, indents_));
        lines += &child == &*successor ? std::string(inner.column, ' ') + new_key(child.key->text, false) + ":\n" +
                                             items(old, child, inner, end)
                                       : new_entry(child, inner, indents_);
    }
    return lines;
}

/// The comments to keep when the entry's value is replaced: the end of its first line, and any lines after that.
std::string Reviser::comments_of(const WrittenEntry& old, std::size_t end) const {
    const Written& value = old.value;
    const char first = source_.at(value.content);
    std::size_t opened = value.properties_end > value.begin ? value.properties_end : old.head_end;
    if (first == '|' || first == '>')
        opened = source_.skip_word(value.content);
    else if (value.form == Written::Form::flow && !source_.holds('\n', opened, value.content))
        opened = value.content + 1;
    const std::string above = source_.holds('\n', opened, value.end) ? source_.comment_at(opened) : "";
    return above + (value.form == Written::Form::block ? "\n" : source_.part(value.end, end));
}

} // namespace roadloom::editing
