#include "scenario/yaml/yaml_tree.hpp"

#include "base/text.hpp"
#include "scenario/yaml/yaml_events.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace roadloom {
namespace {

using NodePointer = std::shared_ptr<const YamlNode>;
using Kind = YamlNode::Kind;

constexpr int deepest_nesting = 32;
constexpr std::size_t longest_key = 256;
constexpr std::size_t most_keys = 50'000;      ///< of one map
constexpr std::size_t most_values = 1'000'000; ///< with every alias written out
constexpr std::size_t bytes_per_value = 32;    ///< a long text counts as several values

NodePointer broken(const YamlNode& node) {
    return std::make_shared<YamlNode>(YamlNode{Kind::broken, node.line, node.column});
}

bool is_plain(const YamlEvent& event) {
    return event.kind == YamlEvent::Kind::text && !event.quoted && !event.text.empty();
}

/// Whether only a comma lies between a digit that ends one text and a digit that starts the next.
bool split_number(const YamlEvent& first, const YamlEvent& second) {
    return is_plain(first) && is_plain(second) && first.end + 1 == second.begin && is_digit(first.text.back()) &&
           is_digit(second.text.front());
}

class TreeBuilder {
public:
    TreeBuilder(std::string_view bytes, const std::string& file, std::vector<Diagnostic>& diagnostics)
        : file_(file), events_(bytes, file), diagnostics_(diagnostics) {}

    NodePointer document() {
        NodePointer root;
        while (events_.next().kind == YamlEvent::Kind::document) {
            const YamlEvent event = events_.next();
            if (event.kind == YamlEvent::Kind::text && event.text.empty())
                continue;
            if (root)
                throw InputError("a second document starts here; remove the '---' above", event.source);
            root = node(event, 0);
        }
        if (!root)
            throw InputError("the file is empty", {file_});
        return root;
    }

private:
    struct Anchored {
        NodePointer node;
        std::size_t values = 0;
        int height = 0; ///< levels below it
    };

    void report(const YamlNode& at, std::string message) {
        diagnostics_.push_back({Severity::error, {file_, at.line, at.column}, std::move(message)});
    }

    void count(std::size_t values, const Source& source) {
        values_ += values;
        if (values_ > most_values)
            throw InputError(
                fmt::format("the file holds more than {} values, with its aliases written out", most_values), source);
    }

    void reach(int depth, const Source& source) {
        deepest_ = std::max(deepest_, depth);
        if (depth > deepest_nesting)
            throw InputError(fmt::format("lists and maps are nested more than {} deep", deepest_nesting), source);
    }

    NodePointer node(const YamlEvent& event, int depth) {
        reach(depth, event.source);
        const std::size_t values_before = values_;
        count(1 + event.text.size() / bytes_per_value, event.source);
        YamlNode result{Kind::text, event.source.line, event.source.column, event.text, event.quoted};
        if (event.kind == YamlEvent::Kind::alias)
            return alias(event, result, depth);
        const int deepest_before = std::exchange(deepest_, depth);
        if (event.kind == YamlEvent::Kind::list)
            fill_list(result, depth + 1);
        else if (event.kind == YamlEvent::Kind::map)
            fill_map(result, event.braced, depth + 1);
        else
            check_text(result, event);
        NodePointer shared = std::make_shared<YamlNode>(std::move(result));
        if (!event.anchor.empty())
            anchors_[event.anchor] = {shared, values_ - values_before, deepest_ - depth};
        deepest_ = std::max(deepest_, deepest_before);
        return shared;
    }

    NodePointer alias(const YamlEvent& event, const YamlNode& place, int depth) {
        const auto found = anchors_.find(event.anchor);
        if (found == anchors_.end()) {
            report(place, fmt::format("the alias '*{0}' needs a finished '&{0}' above it", event.anchor));
            return broken(place);
        }
        count(found->second.values, event.source);
        reach(depth + found->second.height, event.source);
        return found->second.node;
    }

    void check_text(YamlNode& text, const YamlEvent& event) {
        if (event.tagged)
            report(text, "YAML takes a leading '!' for a tag; write 'not', or put the text in quotes");
        else if (!event.quoted && starts_with_curly_quote(text.text))
            report(text, fmt::format("{} has curly quotes, which YAML does not take for quotes; use straight ones (\")",
                                     in_quotes(text.text)));
        else
            return;
        text.kind = Kind::broken;
    }

    void fill_list(YamlNode& list, int depth) {
        list.kind = Kind::list;
        YamlEvent previous;
        for (YamlEvent item = events_.next(); item.kind != YamlEvent::Kind::close; item = events_.next()) {
            list.may_hold_decimal_comma = list.may_hold_decimal_comma || split_number(previous, item);
            list.children.push_back({nullptr, node(item, depth)});
            previous = item;
        }
    }

    void fill_map(YamlNode& map, bool braced, int depth) {
        map.kind = Kind::map;
        std::vector<NodePointer> merged;
        YamlEvent previous; // the value of the last child
        for (YamlEvent key = events_.next(); key.kind != YamlEvent::Kind::close; key = events_.next()) {
            YamlChild child{node(key, depth), nullptr};
            YamlEvent value = events_.next();
            child.value = node(value, depth);
            const bool bare =
                braced && is_plain(key) && value.kind == YamlEvent::Kind::text && value.begin == value.end;
            if (const std::size_t colon = key.text.find(':'); bare && colon != std::string::npos) {
                report(*child.key, fmt::format("{} needs a space after its colon", in_quotes(key.text)));
                child = {std::make_shared<YamlNode>(
                             YamlNode{Kind::text, key.source.line, key.source.column, key.text.substr(0, colon)}),
                         broken(*child.key)};
            } else if (bare && is_plain(previous)) {
                report_cut_value(map.children.back(), previous, key);
                continue;
            }
            previous = {};
            if (is_plain(key) && key.text == "<<") {
                merged.push_back(child.value);
            } else if (child.key->text.size() > longest_key) {
                throw InputError(fmt::format("a key may be {} bytes long at most", longest_key), key.source);
            } else if (child.key->kind == Kind::text) {
                map.children.push_back(std::move(child));
                previous = std::move(value);
            } else if (child.key->kind != Kind::broken) {
                report(*child.key, "a key must be a word, not a list or a map");
            }
        }
        merge(map, merged);
        if (map.children.size() > most_keys)
            throw InputError(fmt::format("a map may have {} keys at most", most_keys), {file_, map.line, map.column});
    }

    /// Inside braces a comma ends the value, and what follows it looks like a key without a value.
    void report_cut_value(YamlChild& child, const YamlEvent& value, const YamlEvent& rest) {
        if (child.value->kind == Kind::broken)
            return;
        const bool in_call = std::ranges::count(value.text, '(') > std::ranges::count(value.text, ')');
        const std::string cause =
            split_number(value, rest) && !in_call
                ? fmt::format("{} has a comma; write a decimal point, and no separator between thousands",
                              in_quotes(value.text + "," + rest.text))
                : fmt::format("inside braces, a comma ends the value; put quotes round the whole value{}",
                              in_call ? "" : fmt::format(", or give {} a value of its own", in_quotes(rest.text)));
        report(*child.value, fmt::format("{}: {}", child.key->text, cause));
        child.value = broken(*child.value);
    }

    /// The map's own keys win, then those of the earlier merged map.
    void merge(YamlNode& map, const std::vector<NodePointer>& merged) {
        if (merged.empty())
            return;
        std::set<std::string> keys;
        for (const YamlChild& child : map.children)
            keys.insert(child.key->text);
        const auto take = [&](const YamlNode& other) {
            if (other.kind == Kind::text || other.kind == Kind::list)
                return report(other, "<<: expected a map, or a list of maps, to merge");
            for (const YamlChild& child : other.children)
                if (keys.insert(child.key->text).second)
                    map.children.push_back(child);
        };
        for (const NodePointer& other : merged) {
            if (other->kind != Kind::list)
                take(*other);
            else
                for (const YamlChild& item : other->children)
                    take(*item.value);
        }
    }

    std::string file_;
    YamlEvents events_;
    std::vector<Diagnostic>& diagnostics_;
    std::map<std::string, Anchored> anchors_;
    std::size_t values_ = 0;
    int deepest_ = 0; // within the node that is being read, with aliases written out
};

} // namespace

std::shared_ptr<const YamlNode> mapped_tree(const std::shared_ptr<const YamlNode>& root,
                                            const std::function<void(YamlNode&)>& change) {
    using Part = std::shared_ptr<const YamlNode>;
    std::map<const YamlNode*, Part> copies;
    const std::function<Part(const Part&)> copy_of = [&](const Part& part) {
        Part& copy = copies[part.get()];
        if (part && !copy) {
            YamlNode node = *part;
            for (YamlChild& child : node.children)
                child = {copy_of(child.key), copy_of(child.value)};
            change(node);
            copy = std::make_shared<const YamlNode>(std::move(node));
        }
        return copy;
    };
    return copy_of(root);
}

std::shared_ptr<const YamlNode> parse_yaml_tree(std::string_view bytes, const std::string& file,
                                                std::vector<Diagnostic>& diagnostics) {
    try {
        return TreeBuilder(bytes, file, diagnostics).document();
    } catch (const InputError& error) {
        diagnostics.insert(diagnostics.end(), error.diagnostics().begin(), error.diagnostics().end());
        return nullptr;
    }
}

} // namespace roadloom
