// What must hold for every row of the tables of keys, so that a new key is checked without a test of its own.
#include "base/text_file.hpp"
#include "scenario/parse/sections.hpp"
#include "tests/scenario/reading_support.hpp"

#include <fmt/format.h>

#include <set>

namespace roadloom {
namespace {

/// Visits the form and all within it, each with its key.
void for_each_form(const KeySpec& key, const ValueForm& form,
                   const std::function<void(const KeySpec&, const ValueForm&)>& visit) {
    visit(key, form);
    for (const ValueForm& part : form.parts)
        for_each_form(key, part, visit);
    for (const KeyList* table : form.tables)
        for (const KeySpec& inner : table->keys())
            for_each_form(inner, inner.form, visit);
}

void for_each_form(const std::function<void(const KeySpec&, const ValueForm&)>& visit) {
    for (const KeySpec& key : scenario_keys.keys())
        for_each_form(key, key.form, visit);
}

/// All that stands between backticks on the pages that describe scenarios.
std::string code_in_manual() {
    std::string code;
    for (const char* page :
         {"scenario",     "areas",      "staging",  "traffic",    "crowds",     "viewer",   "opendrive",
          "openscenario", "designs",    "sessions", "tasks",      "sound",      "displays", "responses",
          "streams",      "groups",     "lanes",    "work-zones", "structures", "signals",  "signs",
          "towns",        "automation", "actors",   "presets",    "paradigms"}) {
        bool is_code = false;
        for (const char letter : read_bytes(fmt::format("{}/docs/{}.md", ROADLOOM_SOURCE_DIR, page))) {
            is_code = is_code != (letter == '`');
            code += is_code ? letter : ' ';
        }
    }
    return code;
}

TEST_CASE("The manual names every key and keyword of a scenario") {
    std::set<std::string> words;
    for_each_form([&](const KeySpec& key, const ValueForm& form) {
        words.insert(key.name);
        if (form.kind == ValueForm::Kind::keyword)
            words.insert(form.words.begin(), form.words.end());
    });
    CHECK(words.contains("smoothing"));
    CHECK(words.contains("latin_square"));
    const std::string code = code_in_manual();
    const auto is_in_word = [](char letter) {
        return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
    };
    std::erase_if(words, [&](const std::string& word) {
        for (std::size_t at = code.find(word); at != std::string::npos; at = code.find(word, at + 1))
            if (!is_in_word(code[at - 1]) && !is_in_word(code[at + word.size()]))
                return true;
        return false;
    });
    CHECK(words == std::set<std::string>{});
}

TEST_CASE("Every key has a meaning, a default within its limits, and one row in its section") {
    for_each_form([](const KeySpec& key, const ValueForm& form) {
        CAPTURE(key.name);
        CHECK(!key.meaning.empty());
        const Words names = names_of(form.tables);
        CHECK(std::set(names.begin(), names.end()).size() == names.size());
        if (form.kind == ValueForm::Kind::quantity && &form == &key.form && !key.default_text.empty() &&
            key.default_text != required)
            CHECK(form.limits.contains(parse_quantity(key.default_text, form.dimension, key.name)));
    });
}

TEST_CASE("A table fills members of each type, and gives the others their defaults") {
    struct Trailer {
        double length = 0;
        int axles = 0;
        Side door = Side::left;
        Range load;
        std::optional<Given<double>> speed;
        Name owner;
    };
    const KeyTable<Trailer> keys{{"length", a_length({1, 20}), &Trailer::length, "10 ft"},
                                 {"axles", a_whole_number(1, 5), &Trailer::axles, "2"},
                                 {"door", a_side, &Trailer::door, "right"},
                                 {"load", interval_of(a_number({0, 1})), &Trailer::load, "[0, 50 %]"},
                                 {"speed", a_speed(limits::speed), &Trailer::speed},
                                 {"owner", a_name, &Trailer::owner, required}};
    ScenarioFiles files;
    std::vector<Diagnostic> faults;
    ScenarioReading reading{files, faults};
    Trailer trailer = keys.defaults();
    keys.read(parse_yaml("Axles: 3\nspeed: 10 m/s\nlength: 21", "t.yaml", faults), trailer, reading);
    CHECK(trailer.length == 3.048);
    CHECK(trailer.axles == 3);
    CHECK(trailer.door == Side::right);
    CHECK(trailer.load == Range{0, 0.5});
    REQUIRE(trailer.speed);
    CHECK(trailer.speed->value == 10);
    CHECK(trailer.speed->source.line == 2);
    REQUIRE(faults.size() == 2);
    CHECK(to_string(faults[0]) == "t.yaml:3:9: error: length: must be at most 20 m, but is '21'");
    CHECK(to_string(faults[1]) == "t.yaml:1:1: error: the key 'owner' is missing");
}

TEST_CASE("The error for an unknown key lists the known ones, however many there are") {
    Words keys(30);
    std::ranges::generate(keys, [number = 0]() mutable { return "key_" + std::to_string(++number); });
    std::vector<Diagnostic> faults;
    parse_yaml("zzzz: 1", "t.yaml", faults).map(keys);
    REQUIRE(faults.size() == 1);
    CHECK_THAT(faults[0].message, contains("expected one of key_1, key_2") && contains("key_30"));
}

TEST_CASE("Each side of a node takes from the defaults what the node does not give") {
    const Network network =
        network_of(scenario_head + "  b: {path: [{straight: 9}], landscape: {width: 50, left: {offset: 3}}}\n"
                                   "defaults: {landscape: {ripple: 4, right: {altitude: 7, offset: 2}}}\n");
    const auto& [left, right] = network.nodes[1].landscape;
    CHECK(left.altitude == LandscapeSpec().altitude);
    CHECK(right.altitude == Range{7, 7});
    CHECK((left.ripple == Range{4, 4} && right.ripple == left.ripple));
    CHECK((left.width == Range{50, 50} && right.width == left.width));
    CHECK((left.offset == Range{3, 3} && right.offset == Range{2, 2}));
}

} // namespace
} // namespace roadloom
