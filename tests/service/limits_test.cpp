// Past a limit of docs/limits.md, the program says so before it runs out of memory or time.
#include "tests/service/process.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/opendrive_text.hpp"
#include "tests/support/repeated.hpp"

namespace roadloom {
namespace {

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define ROADLOOM_SANITIZED
#endif
#endif
#if defined(ROADLOOM_SANITIZED) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
const std::string caps = "ulimit -t 100"; // a sanitizer reserves terabytes
#else
const std::string caps = "ulimit -t 10 && ulimit -v 1000000"; // s of CPU, kB
#endif

const std::string one_course = "roadloom: 1\nstart: a\ncourses:\n  a: &a {path: [{straight: 1 km}]}\n";

/// `rest` is what follows the file on a shell's command line.
void check_capped(const std::string& verb, const std::string& file, const std::string& rest, int status,
                  const std::string& part) {
    Process process({"-c", fmt::format(R"({} && exec "$0" {} "$1" {})", caps, verb, rest), ROADLOOM_PROGRAM, file},
                    "sh");
    const int ended = process.wait();
    const std::string said = process.out() + process.err();
    CAPTURE(part, said.substr(0, 400));
    CHECK(ended == status);
    CHECK(said.find(part) != std::string::npos);
}

void check_refused(const std::string& text, const std::string& part) {
    const ScratchFolder folder;
    check_capped("check", folder.write(text.starts_with('<') ? "big.xodr" : "big.yaml", text), "", 1, part);
}

/// Side by side, 10 m apart.
std::string parallel_roads(int count, double length, const std::string& more = "") {
    const std::string plan = replaced(xodr::geometry("<line/>", length), "y=\"0\"", "y=\"#0\"");
    return xodr::file(repeated(xodr::RoadText{.id = "#", .length = length, .plan = plan, .more = more}.text(), count));
}

} // namespace

TEST_CASE("Ten times the usual size loads under the caps") {
    const ScratchFolder folder;
    const std::string nodes = one_course + repeated("  c#: *a\n", 1000) + "areas:\n" +
                              repeated("  j#: {template: crossroads}\n", 1000) + "connections:\n" +
                              repeated("  c#.END: j#.BOTTOM_1\n", 1000);
    check_capped("check", folder.write("nodes.yaml", nodes), "", 0, "0 errors");
    const std::string posts = R"(<objects><object s="0" t="4"><repeat s="0" length="1000" distance="1"/></object>
                                 </objects>)";
    check_capped("check", folder.write("long.xodr", parallel_roads(100, 1000, posts)), "", 0, "has 100 roads");
}

TEST_CASE("A file or a stream that is too large is refused") {
    const ScratchFolder folder;
    for (const auto& [name, limit] : {std::pair{"big.yaml", "16 MB"}, {"big.xodr", "1000 MB"}}) {
        std::filesystem::resize_file(folder.write(name, ""), 1001 << 20); // a hole, which takes no room
        check_capped("check", folder / name, "", 1, fmt::format("larger than {}", limit));
    }
    const std::string scenario = folder.write("small.yaml", one_course);
    check_capped("query", scenario, "ground < /dev/zero", 1, "larger than 128 MB");
    const std::string wide = folder.write("wide.csv", "x,y\n" + std::string(30 << 20, ','));
    check_capped("query", scenario, "ground < " + wide, 1, "<stdin>:2:1: error: a row may have 1 MB at most");
}

TEST_CASE("YAML that is too deep or unfolds too far is refused") {
    check_refused("x: " + std::string(1'000'000, '['), "nested more than 32 deep");
    const auto chain = [](const char* form) {
        std::string text = "a0: &a0 [x]\n";
        for (int level = 1; level < 40; ++level)
            text += fmt::format(fmt::runtime(form), level, level - 1);
        return text;
    };
    check_refused(chain("a{0}: &a{0} [*a{1}, *a{1}, *a{1}]\n"), "more than 1000000 values");
    check_refused(chain("a{0}: &a{0} [*a{1}]\n"), "big.yaml:32:12: error: lists and maps are nested more than 32 deep");
    check_refused("a: &a " + std::string(1'000'000, 'x') + "\nb: [" + repeated("*a,", 5000) + "]", "1000000 values");
    check_refused(repeated("k#: 1\n", 50'001), "50000 keys at most");
}

TEST_CASE("A scenario with too many of something is refused") {
    check_refused(one_course + repeated("  n#: *a\n", 10'000), "10000 nodes at most");
    check_refused(one_course + "  b: {path: [{straight: 10001 km}]}", "must be at most 10000000 m");
    check_refused(one_course + repeated("  n#: {path: [{random: 10000 km}]}\n", 1000), "200000 km long in all");
    check_refused(one_course + "variables:\n" + repeated("  v#: 0\n", 10'001), "10000 variables at most");
    check_refused(one_course + "staircases:\n" + repeated("  s#: {start: 1, step: 1}\n", 1001), "1000 staircases");
    check_refused(one_course + "rules: [&r {enter: a, stop: true}," + repeated("*r,", 20'000) + "]", "20000 rules");
    check_refused(one_course + "connections: {a.END: [" + repeated("a.BEGIN,", 10'001) + "]}", "10000 alternatives");
    check_refused(one_course + "variables: {" + repeated("v#: 0,", 100) + "}\nrules: [&r {enter: a, set: {" +
                      repeated("v#: 1,", 100) + "}}," + repeated("*r,", 500) + "]",
                  "50000 expressions in all");
    check_refused(one_course + "  b: {path: [&s {straight: x}," + repeated("*s,", 50'000) + "]}\nvariables: {x: 1}",
                  "50000 formulas in all");
    check_refused(one_course + "rules: [&r {entr: a, sai: x}," + repeated("*r,", 9000) + "]\nconnections: {" +
                      repeated("a#: {t: 1},", 20'000) + "}",
                  "there are more errors than the 1000 shown");

    const ScratchFolder folder;
    folder.write("ends.xodr", parallel_roads(1000, 10));
    check_capped("check", folder.write("maps.yaml", one_course + "maps:\n" + repeated("  m#: ends.xodr\n", 9000)), "",
                 1, "500000 ports in all");
    folder.write("land.yaml", "kinds: {" + repeated("k#: {},", 1001) + "}");
    check_capped("check", folder.write("own.yaml", one_course + "land_types: {own: land.yaml}"), "", 1, "1000 kinds");
}

TEST_CASE("Too many vehicles, actors or animals are refused") {
    check_refused(one_course + "traffic: {density: 201}", "density: must be at most 200");
    check_refused(one_course + "crowds: {birds: 1e9}", "birds: must be at most");
    check_refused(one_course + "  b: {path: [{straight: 9}], actors: {" + repeated("x#: {type: lead},", 1001) + "}}",
                  "1000 actors in a node at most");
    const ScratchFolder folder;
    check_capped("drive", folder.write("small.yaml", one_course), "--headless --vehicles 5000001", 2, "5000000");
}

TEST_CASE("A small map that would unfold into a huge one is refused") {
    check_refused(parallel_roads(2000, 1e6), "with this <geometry> the map unfolds into more than");
    check_refused(parallel_roads(100, 1e6, R"(<lateralProfile><crossfall s="0" a="0.02" b="0" c="0" d="0"/>
                                              </lateralProfile>)"),
                  "with this <crossfall> the map unfolds");
    check_refused(parallel_roads(1, 1e4,
                                 R"(<objects><object s="0" t="5" name=")" + std::string(100'000, 'x') +
                                     R"("><repeat s="0" length="1e4" distance="0.25"/></object></objects>)"),
                  "with this <repeat> the map unfolds");
    const std::string widths = repeated(R"(<width sOffset="0.#1" a="3" b="0.001" c="0" d="0"/>)", 5000);
    check_refused(xodr::file(xodr::RoadText{.lanes = xodr::section("", xodr::lane(-1, "driving", 3, widths)) +
                                                     repeated(R"(<laneSection s="1" singleSide="true"/>)", 20'000)}),
                  "with this <laneSection> the map unfolds");
    const std::string raised = R"(<elevationProfile><elevation s="0" a="#" b="0" c="0" d="0"/></elevationProfile>)";
    check_refused(xodr::file(repeated(xodr::RoadText{.id = "#", .more = raised}.text(), 3000)), "on top of each other");
}

} // namespace roadloom
