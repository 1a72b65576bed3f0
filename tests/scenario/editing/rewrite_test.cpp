#include "scenario/editing/rewrite.hpp"

#include "tests/scenario/editing/trees.hpp"
#include "tests/support/catch.hpp"

using namespace roadloom;

namespace {

std::string edited(std::string_view text, std::string_view wanted) {
    return rewritten(text, *tree_from(wanted));
}

/// Only the tree of `expected` is passed on, so its spelling has to come from `text` or from the style for new text.
void check_edit(const std::string& text, const std::string& expected) {
    INFO(text);
    CHECK(edited(text, expected) == expected);
}

void check_both_ways(const std::string& first, const std::string& second) {
    check_edit(first, second);
    check_edit(second, first);
}

} // namespace

TEST_CASE("an unchanged tree keeps its text") {
    const std::string text = "# head\n---\nb:   'x'  # why\n\n\na: [1,\n    2 ]";
    CHECK(edited(text, "{a: [1, 2], b: x}") == text);
}

TEST_CASE("a changed scalar changes nothing else") {
    check_both_ways("a:   1   # one\nb: '2'\n", "a:   100   # one\nb: '2'\n");
    check_both_ways("a: { x: 1 ,y: [ 2,  3 ] }", "a: { x: 5 ,y: [ 2,  4 ] }");
    check_both_ways("---\n# Straße\nä: größer  \nb: [東京, 🚗] # ö\n...\n",
                    "---\n# Straße\nä: größer  \nb: [東京, x] # ö\n...\n");
    check_both_ways("a:\u00A0x\u200By\t \n \t\nb:\t1\u3000# c\n", "a:\u00A0x\u200By\t \n \t\nb:\t2\u3000# c\n");
    check_both_ways("a: # c\n  1\n", "a: # c\n  2\n");
    check_both_ways("a: 1 # c\nb: 2\n", "a: # c\nb: 2\n");
    check_edit("a: \"one\n  two\" # c\nb: 2\n", "a: \"three\" # c\nb: 2\n");
    check_both_ways("a: 'x'\nb: [\"y\"]\n", "a: 'it''s'\nb: [\"z\"]\n");
    check_edit("a: | # c\n  one\n  # two\n\nb: 2\n", "a: three # c\n\nb: 2\n");
    check_edit("a: >\n  one\n\nb: 2\nc: 1\n", "a: >\n  one\n\nc: 1\n");
    check_both_ways("a: |+\n  one\n\nb: 2\n", "a: |+\n  one\n\nb: 3\n");
    check_edit("a: {x: , y: 1}\n", "a: {x: 2, y: 1}\n");
    check_edit("a: {x: 1}\n", "a: {x: \"1, 2\"}\n");
}

TEST_CASE("a removed entry takes its own comments") {
    const std::string text = "# head\na: 1 # A\n# above b\nb:\n  x: 1\n  # y: 2\n# above c\nc: 3 # C\n# foot\n";
    check_edit(text, "# head\n# above b\nb:\n  x: 1\n  # y: 2\n# above c\nc: 3 # C\n# foot\n");
    check_edit(text, "# head\na: 1 # A\n# above c\nc: 3 # C\n# foot\n");
    check_edit(text, "# head\na: 1 # A\n# above b\nb:\n  x: 1\n  # y: 2\n# foot\n");
    check_edit("# head\n\n# above a\na: 1\nb: 2\n", "# head\n\nb: 2\n");
    check_edit("a: 1\n\n# part two\n\nb: 2\n\nc: 3\n", "a: 1\n\n# part two\n\nc: 3\n");
    check_both_ways("a: 1\n\nb: 2\n\nc: 3\n", "a: 1\n\nc: 3\n");
    check_both_ways("a: 1\n\nb: 2\n\nc: 3\n", "b: 2\n\nc: 3\n");
    check_both_ways("a: 1\n\nb: 2\n\nc: 3", "a: 1\n\nb: 2");
}

TEST_CASE("a new key follows its forerunner, and old keys stay") {
    CHECK(edited("a: 1\nb: 2\n", "{z: 0, b: 2, c: 3, a: 1}") == "z: 0\na: 1\nb: 2\nc: 3\n");
    check_edit("# head\na: 1\n", "# head\nz: 0\na: 1\n");
    check_edit("a: 1\nb: 2\n", "a: 1\n\nrules:\n  - {enter: x, stop: true}\n\nb: 2\n");
}

TEST_CASE("the items of a list keep their comments") {
    const std::string a = "  # first\n  - {enter: a, say: 'A'} # A\n";
    const std::string b = "  # second\n  - enter: b # B\n    stop: true\n";
    const std::string c = "  - {enter: c, mark: here} # C\n";
    const std::string changed = "  # second\n  - enter: d # B\n    stop: true\n";
    const std::string text = "rules:\n" + a + b + c;
    check_edit(text, "rules:\n" + b + c);
    check_edit(text, "rules:\n" + a + "  - {leave: z}\n" + b + c);
    check_edit(text, "rules:\n" + changed + c);
    check_edit(text, "rules:\n" + a + "  - {leave: z}\n" + changed);
    check_edit(text, "rules:\n" + c + a + b);
    check_edit("- a # 1\n- b # 2\n- a # 3\n- c # 4\n", "- x # 1\n- b # 2\n- a # 3\n- y # 4\n");
}

TEST_CASE("an entry may share its line with a dash") {
    check_both_ways("r:\n- a: 1\n  b: 2 # B\n", "r:\n- b: 2 # B\n");
    check_edit("r:\n  -   a: 1\n      # above b\n      b: 2\n", "r:\n  # above b\n  -   b: 2\n");
    check_both_ways("- - 1\n  - 2\n", "- - 2\n");
    check_both_ways("-\n  a: 1\n-\n", "-\n  a: 1\n  b: 2\n- x\n");
}

TEST_CASE("a renamed key keeps its place and comments") {
    check_both_ways("c:\n  # old\n  a:  # A\n    x: '1'\n    y: 2\n  b: 1\n",
                    "c:\n  # old\n  z:  # A\n    x: '1'\n    y: 3\n  b: 1\n");
    check_both_ways("c:\n  a.END: a.BEGIN # loop\n  a.BEGIN: b.END # back\n",
                    "c:\n  hill.END: hill.BEGIN # loop\n  hill.BEGIN: b.END # back\n");
    check_edit("c:\n  # old\n  a: {x: 1}\n  b: 1\n", "c:\n  z: {x: 2}\n  b: 1\n");
    check_edit("{\"a\":1,\"b\":2}", "{z: 1,\"b\":3}");
}

TEST_CASE("flow collections keep their separators") {
    check_both_ways("a: [1, 2, 3] # c\n", "a: [2] # c\n");
    check_both_ways("a: { x: 1, y: 2 }\n", "a: { y: 2 }\n");
    const std::string text = "a: [ # all\n  1, # one\n  # above\n  2, # two\n  3,\n]\n";
    check_edit(text, "a: [ # all\n  # above\n  2, # two\n]\n");
    check_edit(text, "a: [ # all\n  0,\n  1, # one\n  3,\n  4,\n]\n");
    check_edit(text, "a: [] # all\n");
    check_edit("a: [1, # one\n    2]\n", "a: [1 # one\n    ]\n");
    check_edit("a: [1, 2,\n    3, 4]\n", "a: [1, 2,\n    4, 5]\n");
}

TEST_CASE("a flow collection that outgrows its line becomes a block") {
    const std::string bend = "{left: 20 deg, radius: 500, transition: 100}";
    const std::string text = "courses:\n  a: {path: [{straight: '1'}, " + bend + "], bank: 'auto'} # A\n";
    check_edit(text, "courses:\n  a: # A\n    path:\n      - {straight: '1'}\n      - " + bend + "\n      - " + bend +
                         "\n    bank: 'auto'\n");
}

TEST_CASE("a value may change its kind") {
    check_both_ways("c:\n  a: x # A\n", "c:\n  a: [{to: x}, {to: y}] # A\n");
    check_both_ways("a: x # A\nb: 1\n", "a: # A\n  k: 1\nb: 1\n");
    check_both_ways("a: {} # A\n", "a: # A\n  k: 1\n");
    check_both_ways("a: [] # A\n", "a: # A\n  - 1\n");
    check_both_ways("a: {k: [1]}\n", "a: {k: 1}\n");
    check_edit("courses:\n  # none yet\n", "courses:\n  # none yet\n  a:\n    path: [{straight: 1}]\n");
    check_both_ways("# head\n{}\n", "# head\na: 1\n");
    check_edit("a: [k: 1, 2] # A\n", "a: [{k: 3}, 2] # A\n");
    check_edit("a: 1 # A\nb:\n  ? k\n  : 1\n", "a: 1 # A\nb:\n  k: 2\n");
}

TEST_CASE("alternatives keep their comments on the way into a choice and out of it") {
    check_both_ways(R"(connections:
  a.END: # fork
    # rare
    - {to: b.BEGIN, when: 'load > 1'} # B

    - c.BEGIN # C
  b.END: a.BEGIN
)",
                    R"(connections:
  a.END: # fork
    choose: random
    among:
      # rare
      - {to: b.BEGIN, when: 'load > 1'} # B

      - c.BEGIN # C
  b.END: a.BEGIN
)");
}

TEST_CASE("a new map is written like its peers") {
    const auto check_added = [](const std::string& text, const std::string& added) {
        check_both_ways(text, text + added);
    };
    check_added("courses:\n  a: {path: [{straight: 1}]}\n", "  b: {path: [{straight: 2}]}\n");
    check_added("areas:\n  a:\n    template: crossroads\n", "  b:\n    template: roundabout\n");
    check_added("rules:\n  - enter: a\n    stop: true\n", "  - leave: b\n    set: {n: 1}\n");
}

TEST_CASE("a new section goes to its usual place") {
    const std::string wanted = "{name: x, courses: {a: 1}, rules: [r], areas: {b: 2}, variables: {n: 0}, seed: 4}";
    CHECK(edited("name: x\n\ncourses:\n  a: 1\n\n# why\nrules:\n  - r\n", wanted) ==
          "name: x\nseed: 4\n\ncourses:\n  a: 1\n\nareas:\n  b: 2\n\nvariables: {n: 0}\n\n# why\nrules:\n  - r\n");
    CHECK(edited("name: x\ncourses:\n  a: 1\nrules:\n  - r\n", wanted) ==
          "name: x\nseed: 4\ncourses:\n  a: 1\nareas:\n  b: 2\nvariables: {n: 0}\nrules:\n  - r\n");
}

TEST_CASE("a key that a patch renames stays in its place") {
    CHECK(edited("c:\n  # why\n  a: {x: '1'} # A\n  b: 2\n", "c: {b: 2, z: {x: 1}}") ==
          "c:\n  # why\n  z: {x: '1'} # A\n  b: 2\n");
}

TEST_CASE("a long list keeps its comments when both ends change") {
    std::string items;
    for (int item = 0; item < 2000; ++item)
        items += "- " + std::to_string(item) + " # " + std::to_string(item) + '\n';
    check_both_ways("- first\n" + items, items + "- last\n- very last\n");
}

TEST_CASE("line ends and a byte-order mark come back") {
    check_both_ways("# ä\r\na: 1 # A\r\n", "# ä\r\na: 2 # A\r\nb:\r\n  c: 3\r\n");
    check_both_ways("\uFEFFa: 1\n", "\uFEFFz: 0\na: 1\n");
    check_both_ways("\uFEFFa: |\r\n  x\r\nb: 1", "\uFEFFa: |\r\n  x\r\nb: 2");
    check_edit("\uFEFF", "\uFEFFa: 1\n");
    CHECK(edited("a: 1 # \xE4\n", "a: 2") == "a: 2 # ä\n");
}

TEST_CASE("new text is indented like the old") {
    const std::string text = "courses:\n    a:\n        path:\n        - {straight: 1}\n";
    check_edit(text, text + "    b:\n        path:\n        - {straight: 1}\n        - {straight: 2}\n");
}

TEST_CASE("a whole file looks like a scenario") {
    const std::string text = R"(roadloom: 1
name: Left, then right
start: {node: a, speed: 80 km/h}

courses:
  a:
    path:
      - {straight: 100}
      - {left: 20 deg, radius: 500}
    elevation: [[0, 0], [100, -4]]
  b:
    path: [{straight: 100}]
    landscape:
      type:

areas:
  x: {template: crossroads}

connections:
  a.END: [{to: b.BEGIN, when: sdlp > 0.3}, {to: x.TOP_1}]

rules:
  - {enter: a, say: "Left, please"}
  - pass: {node: a, s: 50}
    say: This sentence is so long that the rule does not fit on one line, even a wide one.
)";
    CHECK(yaml_text(*tree_from(text)) == text);
    check_edit("", text);
    check_edit("# head", "# head\n" + text);
    check_edit("# head\n---\n", "# head\n---\n" + text);
}

TEST_CASE("a scalar is quoted only where it must be") {
    const auto spelling = [](const std::string& text) {
        return yaml_text(*map_tree(scalar_tree("k"), scalar_tree(text)));
    };
    for (const std::string text : {"-5", "17:30", "a, b", "it's", "a#b", "x != 1", "größer", "f(a[1])"})
        CHECK(spelling(text) == "k: " + text + "\n");
    for (const std::string text : {"a: b", "a #b", "!a", "“a”", "- a", " a", "a ", "a:", "*a", "[a]", "'a'"})
        CHECK(spelling(text) == "k: \"" + text + "\"\n");
    CHECK(spelling("\"a\" it's") == "k: '\"a\" it''s'\n");
    CHECK(spelling("a\n\t\"\x01\u00A0") == "k: \"a\\n\\t\\\"\\u0001\\u00A0\"\n");
}

TEST_CASE("aliases stay while they stand for what is wanted") {
    check_both_ways("a: &x [1] # A\nb: *x # B\nc: 1\n", "a: &x [1] # A\nb: *x # B\nc: 2\n");
    check_both_ways("a: &x\n  k: 1\nb: [*x]\n", "a: &x\n  k: 2\nb: [*x]\n");
    check_edit("a: &x 1\nb: *x # B\n", "a: &x 2\nb: 1 # B\n");
    check_edit("a: &x 1\nb: *x # B\n", "a: &x 1\nb: 2 # B\n");
    check_edit("a: &x 1\nb: [*x, 2] # B\n", "b: [1, 2] # B\n");
}

TEST_CASE("merge keys stay while they bring nothing unwanted") {
    const std::string base = "a: &x {k: 1, l: 2}\n";
    const std::string text = base + "b:\n  <<: *x\n  m: 3 # M\n";
    check_edit(text, text + "  k: 5\n");
    check_edit(text, base + "b:\n  <<: *x\n");
    check_edit(text, "a: &x {k: 7, l: 2}\nb:\n  <<: *x\n  m: 3 # M\n  k: 1\n");
    check_edit(text, base + "b:\n  m: 3 # M\n  l: 2\n");
    check_edit(text, "b:\n  m: 3 # M\n  k: 1\n  l: 2\n");
    check_both_ways(base + "b: {<<: [*x, {n: 1}], m: 3}\n", base + "b: {<<: [*x, {n: 1}], m: 4}\n");
}

TEST_CASE("a change that would be read wrongly is written out") {
    // Without b, the block scalar would take in the comment.
    CHECK(edited("z: 1 # Z\nm:\n  a: |\n    x\n  b: 1\n\n    # c\nn: 1\n", "{z: 1, m: {a: \"x\\n\"}, n: 1}")
              .starts_with("z: 1 # Z\n"));
    check_edit("z: 1 # Z\nm:\n  n: {a: , b: 1}\n", "z: 1 # Z\nm:\n  n:\n    c: 1\n    a:\n    b: 1\n");
}

TEST_CASE("what cannot be read or written is refused") {
    CHECK_THROWS_AS(edited("a: [1", "a: 1"), InputError);
    CHECK_THROWS_AS(edited("a: *x", "a: 1"), InputError);
    CHECK_THROWS_AS(edited("a: 1\n---\nb: 1\n", "a: 1"), InputError);
    const auto write = [](const std::string& key, const std::string& value) {
        return rewritten("a: 1\n", *map_tree(scalar_tree(key), scalar_tree(value)));
    };
    CHECK_THROWS_WITH(write(std::string(300, 'k'), "1"), contains("256 bytes"));
    CHECK_THROWS_WITH(write("a", std::string("x\0y", 3)), contains("zero byte"));
    CHECK_THROWS_AS(write("a", "x\xFF"), InputError);
}
