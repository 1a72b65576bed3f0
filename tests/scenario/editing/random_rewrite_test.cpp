#include "scenario/editing/rewrite.hpp"

#include "base/key.hpp"
#include "base/text_file.hpp"
#include "tests/scenario/editing/trees.hpp"
#include "tests/support/catch.hpp"

#include <fmt/format.h>

#include <array>
#include <set>
#include <sstream>

using namespace roadloom;

namespace {

std::string random_text(Key key) {
    static constexpr std::array pieces{"a", "Straße", "12",     " ",      "-",      ":",   ",",    "#",  "?", "!",
                                       "'", "\"",     "\\",     "[",      "}",      "\n",  "\t",   "<<", "“", "&",
                                       "%", "|",      "\u00A0", "\u200B", "\u2028", "---", "\x7F", "\r", "~", "🚗"};
    std::string text;
    for (std::size_t count = key.below(4); count > 0; --count)
        text += pieces[key.with(count).below(pieces.size())];
    return text;
}

YamlTree random_key(Key key, const YamlNode& map) {
    std::string text = random_text(key);
    while (std::ranges::any_of(map.children, [&](const YamlChild& child) { return child.key->text == text; }))
        text += 'x';
    return scalar_tree(text);
}

YamlTree random_tree(Key key, int depth = 0) {
    if (depth == 3 || key.with("scalar").unit() < 0.5)
        return scalar_tree(random_text(key));
    YamlNode tree{key.with("map").unit() < 0.5 ? YamlNode::Kind::map : YamlNode::Kind::list};
    for (std::size_t count = key.below(4); count > 0; --count)
        tree.children.push_back(
            {tree.kind == YamlNode::Kind::map ? random_key(key.with(count).with("key"), tree) : nullptr,
             random_tree(key.with(count), depth + 1)});
    return std::make_shared<YamlNode>(std::move(tree));
}

int line_of(const YamlChild& child) {
    return (child.key ? child.key : child.value)->line;
}

void add_lines(const YamlChild& child, std::set<int>& lines) {
    lines.insert(line_of(child));
    for (const YamlChild& inner : child.value->children)
        add_lines(inner, lines);
}

/// The tree with one random change. `touched` gets the lines of what was removed or replaced.
YamlTree mutated(const YamlNode& tree, Key key, std::set<int>& touched) {
    YamlNode result = tree;
    const bool is_map = tree.kind == YamlNode::Kind::map;
    const auto any_place = [&](Key draw, std::size_t count) {
        return result.children.begin() + static_cast<std::ptrdiff_t>(draw.below(count));
    };
    const auto child = any_place(key.with("child"), tree.children.size());
    const std::size_t change = key.with("change").below(4);
    if (!child->value->children.empty() && key.with("deeper").unit() < 0.7) {
        child->value = mutated(*child->value, key.with("inside"), touched);
    } else if (change == 0) {
        add_lines(*child, touched);
        result.children.erase(child);
    } else if (change == 1) {
        for (const YamlChild& inner : child->value->children)
            add_lines(inner, touched);
        child->value = random_tree(key);
    } else if (change == 2) {
        result.children.insert(any_place(key, tree.children.size() + 1),
                               {is_map ? random_key(key.with("key"), tree) : nullptr, random_tree(key)});
    } else if (is_map) {
        child->key = random_key(key, tree);
    } else {
        std::iter_swap(child, any_place(key, tree.children.size()));
    }
    return std::make_shared<YamlNode>(std::move(result));
}

/// With a comment above and behind every entry. Each names the line that its entry then has.
std::string with_comments(const std::string& text, std::vector<int>& lines) {
    std::string result = "# header\n\n";
    int number = 2;
    std::size_t folded_below = std::string::npos; // the indent of the key whose text is under way
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);) {
        const std::size_t indent = line.find_first_not_of(' ');
        const bool is_folded_text = indent > folded_below;
        folded_below = is_folded_text ? folded_below : line.ends_with(">-") ? indent : std::string::npos;
        const bool entry = indent != std::string::npos && line[indent] != '#' && !is_folded_text;
        number += entry ? 2 : 1;
        if (entry)
            lines.push_back(number);
        result += entry ? fmt::format("{0}# above {1}.\n{2} # behind {1}.\n", line.substr(0, indent), number, line)
                        : line + '\n';
    }
    return result;
}

std::vector<std::string> own_scenarios() {
    std::vector<std::string> texts;
    for (const auto& file : std::filesystem::directory_iterator(ROADLOOM_SOURCE_DIR "/data/scenarios"))
        if (file.path().extension() == ".yaml")
            texts.push_back(read_bytes(file.path()));
    REQUIRE(!texts.empty());
    return texts;
}

} // namespace

TEST_CASE("a random change keeps the comments of all other entries") {
    for (const std::string& scenario : own_scenarios()) {
        std::vector<int> lines;
        const std::string text = with_comments(scenario, lines);
        const YamlTree tree = tree_from(text);
        for (std::uint64_t seed = 0; seed < 100; ++seed) {
            std::set<int> touched;
            const YamlTree wanted = mutated(*tree, Key(seed).with(scenario), touched);
            const std::string result = rewritten(text, *wanted);
            INFO("seed " << seed << ":\n" << result);
            REQUIRE(same_tree(*tree_from(result), *wanted));
            REQUIRE(result.starts_with("# header\n"));
            for (const int line : lines) {
                if (!touched.contains(line)) {
                    REQUIRE_THAT(result, contains(fmt::format("# above {}.\n", line)));
                    REQUIRE_THAT(result, contains(fmt::format(" # behind {}.\n", line)));
                }
            }
        }
    }
}

TEST_CASE("random changes pile up to the right tree") {
    for (const std::string& scenario : own_scenarios()) {
        std::string text = scenario;
        YamlTree wanted = tree_from(text);
        for (std::uint64_t round = 0; round < 40; ++round) {
            std::set<int> touched;
            for (std::uint64_t change = 0; change < 3 && !wanted->children.empty(); ++change)
                wanted = mutated(*wanted, Key(round).with(change).with(scenario), touched);
            INFO("round " << round << ":\n" << text);
            text = rewritten(text, *wanted);
            REQUIRE(same_tree(*tree_from(text), *wanted));
            REQUIRE(same_tree(*tree_from(yaml_text(*wanted)), *wanted));
        }
    }
}
