#include "scenario/editing/spelling.hpp"

#include "scenario/yaml/yaml_events.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace roadloom::editing {
namespace {

class SpellingReader {
public:
    explicit SpellingReader(const SourceText& source) : source_(source), events_(source.whole(), "") {}

    Spelling spelling() {
        YamlEvent event = events_.next();
        while (event.kind == YamlEvent::Kind::document || (event.kind == YamlEvent::Kind::text && event.text.empty()))
            event = events_.next();
        Spelling result{value(event, 0)};
        result.indents.map = map_indent_.value_or(std::max(result.indents.map, list_indent_.value_or(0)));
        result.indents.list = list_indent_.value_or(result.indents.map);
        return result;
    }

private:
    using Form = Written::Form;

    /// A value of no length is placed at `head_end`.
    Written value(const YamlEvent& event, std::size_t head_end) {
        const bool absent = event.kind == YamlEvent::Kind::text && event.begin == event.end;
        Written written{.anchor = event.anchor, .has_anchors = !event.anchor.empty()};
        written.begin = absent ? head_end : source_.begin_of(event.begin);
        written.end = absent ? head_end : std::max(written.begin, source_.end_of(event.end));
        find_content(written);
        if (event.kind == YamlEvent::Kind::alias) {
            written.form = Form::alias;
            written.tree = anchors_.at(event.anchor);
            return written;
        }
        if (event.kind == YamlEvent::Kind::text) {
            written.tree = std::make_shared<YamlNode>(YamlNode{.text = event.text});
            if (event.quoted)
                trim_block_scalar(written);
        } else {
            fill(written, event);
        }
        if (!event.anchor.empty())
            anchors_[event.anchor] = written.tree;
        return written;
    }

    void find_content(Written& written) const {
        written.properties_end = written.content = written.begin;
        while (written.content < written.end &&
               (source_.at(written.content) == '&' || source_.at(written.content) == '!')) {
            written.properties_end = source_.skip_word(written.content);
            written.content = std::min(source_.skip_gap(written.properties_end), written.end);
        }
    }

    /// Its event takes in the blank lines that follow, but they are part of it only after a '+'.
    void trim_block_scalar(Written& scalar) const {
        if (source_.at(scalar.end - 1) != '\n')
            return;
        --scalar.end;
        if (!source_.holds('+', scalar.content, source_.skip_word(scalar.content)))
            while (source_.at(scalar.end - 1) == '\n' || source_.at(scalar.end - 1) == ' ')
                --scalar.end;
    }

    void fill(Written& collection, const YamlEvent& opening) {
        const bool is_map = opening.kind == YamlEvent::Kind::map;
        collection.form = opening.braced ? Form::flow : Form::block;
        collection.content = source_.skip_gap(collection.properties_end);
        collection.end = collection.content;
        const bool bracketed = opening.braced && source_.at(collection.content) == (is_map ? '{' : '[');
        bool usual = bracketed || !opening.braced;
        YamlEvent event = events_.next();
        for (; event.kind != YamlEvent::Kind::close; event = events_.next()) {
            WrittenEntry entry;
            entry.begin = opening.braced ? source_.begin_of(event.begin) : source_.skip_gap(collection.end);
            entry.key_end = entry.head_end = opening.braced ? entry.begin : entry.begin + 1;
            if (is_map) {
                usual = read_key(entry, event) && usual;
                event = events_.next();
            }
            const std::size_t next = source_.skip_blanks(entry.head_end);
            entry.value = value(event, opening.braced && source_.at(next) == ',' ? next : entry.head_end);
            if (is_map && entry.value.form == Form::block)
                note_indent(entry);
            collection.end = entry.value.end;
            collection.has_anchors = collection.has_anchors || entry.value.has_anchors;
            collection.entries.push_back(std::move(entry));
        }
        if (bracketed)
            collection.end = source_.end_of(event.end);
        if (!usual)
            collection.form = Form::unusual;
        collection.tree = tree_of(collection.entries, is_map ? YamlNode::Kind::map : YamlNode::Kind::list);
    }

    /// False unless it is written as `key:`.
    bool read_key(WrittenEntry& entry, const YamlEvent& event) {
        const Written key = value(event, entry.begin);
        entry.key = key.tree;
        if (!event.quoted && event.text == "<<")
            entry.key = std::make_shared<YamlNode>(YamlNode{.text = std::string(merge_key)});
        const std::size_t colon = source_.skip_gap(key.end);
        entry.key_end = key.end;
        entry.head_end = source_.at(colon) == ':' ? colon + 1 : key.end;
        return key.begin == entry.begin && entry.head_end > key.end;
    }

    void note_indent(const WrittenEntry& entry) {
        auto& indent = entry.value.tree->kind == YamlNode::Kind::map ? map_indent_ : list_indent_;
        if (!indent)
            indent = source_.column(entry.value.content) - source_.column(entry.begin);
    }

    static YamlTree tree_of(const std::vector<WrittenEntry>& entries, YamlNode::Kind kind) {
        YamlNode tree{kind};
        YamlNode merged{YamlNode::Kind::list};
        tree.children.reserve(entries.size());
        for (const WrittenEntry& entry : entries)
            (entry.merges() ? merged : tree).children.push_back({entry.key, entry.value.tree});
        if (!merged.children.empty()) {
            merged.children.insert(merged.children.begin(), {nullptr, std::make_shared<YamlNode>(tree)});
            tree.children = merged_entries(merged);
        }
        return std::make_shared<YamlNode>(std::move(tree));
    }

    const SourceText& source_;
    YamlEvents events_;
    std::map<std::string, YamlTree> anchors_;
    std::optional<std::size_t> map_indent_;
    std::optional<std::size_t> list_indent_;
};

} // namespace

Spelling spelling_of(const SourceText& source) {
    return SpellingReader(source).spelling();
}

std::vector<YamlChild> merged_entries(const YamlNode& value) {
    if (value.kind != YamlNode::Kind::list)
        return value.children;
    std::vector<YamlChild> entries;
    std::set<std::string_view> keys;
    for (const YamlChild& item : value.children)
        for (const YamlChild& entry : merged_entries(*item.value))
            if (keys.insert(entry.key->text).second)
                entries.push_back(entry);
    return entries;
}

} // namespace roadloom::editing
