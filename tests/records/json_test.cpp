#include "base/text.hpp"
#include "records/formats/edit_json.hpp"
#include "records/formats/json_reading.hpp"
#include "records/formats/scenario_json.hpp"
#include "records/packing/cbor.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/fork.hpp"

using namespace roadloom;

TEST_CASE("A YAML map becomes an object in its order, and the last of two values holds") {
    CHECK(to_text(json_of_yaml("b: &x [1, {c: no}]\na: 2\nd: *x\na: 3")) ==
          R"({"b":[1,{"c":"no"}],"a":3,"d":[1,{"c":"no"}]})");
}

TEST_CASE("CBOR comes back as it was written, and is refused where reading it would fill the stack") {
    const Json json{{"a", {1, -300, 1e300, 0.5, nullptr, true, std::string(300, 'x')}}, {"b", Json::binary({1, 2})}};
    const std::vector<std::uint8_t> bytes = Json::to_cbor(json);
    CHECK(parse_cbor(std::string(bytes.begin(), bytes.end())) == json);
    for (const char opener : {'\x81', '\x9F', '\xA1', '\x7F', '\x5F', '\xC6'})
        CHECK_THROWS_AS(parse_cbor(std::string(1'000'000, opener)), std::runtime_error);
}

TEST_CASE("A merge patch changes, adds and removes keys, and keeps the comments") {
    const auto patched = [](const char* patch) { return patched_scenario(fork_scenario, parse_json(patch)); };
    CHECK(patched(R"({"courses": {"lead": {"path": [{"straight": 800}]}}})") ==
          replaced(fork_scenario, "straight: 700", "straight: 800"));
    CHECK(patched(R"({"Connections": {"calm.end": null}})") == replaced(fork_scenario, "  calm.END: lead.BEGIN\n", ""));
    CHECK(patched(R"({"variables": {"late": true}})") ==
          replaced(fork_scenario, "rounds: 0}", "rounds: 0, late: true}"));
    CHECK_THROWS_WITH(patched(R"({"courses": {"clam": null}})"),
                      contains("'courses' has no 'clam' to remove; did you mean 'calm'?"));
    for (const std::string& section : std::vector<std::string>{"staircases", "actors"})
        CHECK_THROWS_WITH(patched_scenario(section + ": {gap: {}}", {{section, {{"Gap", nullptr}}}}),
                          contains("no 'Gap' to remove"));
}

TEST_CASE("A patch that only reorders a rule's assignments takes effect") {
    CHECK(patched_scenario("seed: 1 # kept\nrules:\n  - {enter: a, set: {x: x + 1, y: x}}\n",
                           parse_json(R"({"rules": [{"enter": "a", "set": {"y": "x", "x": "x + 1"}}]})")) ==
          "seed: 1 # kept\nrules:\n  - {enter: a, set: {y: x, x: x + 1}}\n");
}

TEST_CASE("YAML becomes JSON without changing how a value is spelt") {
    CHECK(to_text(json_of_yaml("{a: 1, b: '1', c: 1.50, d: [true, no, 2.5, 3 km], e: 007}")) ==
          R"({"a":1,"b":"1","c":"1.50","d":[true,"no",2.5,"3 km"],"e":"007"})");
}

TEST_CASE("An edit comes back from its JSON") {
    const Json json =
        parse_json(R"({"force":{"a.END":"b","c.END":null},"set":{"x":0.1},"say":"ä","mark":"m","pause":false,)"
                   R"("personality":{"vehicle":4,"speed":0.5,"distance":2.0,"willingness":0.25,"discipline":1.0}})");
    CHECK(json_of(edit_from(json)) == json);
}

TEST_CASE("A faulty request is refused with its cause") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"{force: 1}", "this is not JSON"},
        {"[1]", "an edit must be an object"},
        {R"({"forse": {}})", "did you mean 'force'?"},
        {R"({"force": {"a.END": 1}})", "the force for a.END must be a text"},
        {R"({"set": {"a": "1"}})", "'a' must be a number"},
        {R"({"set": {"a": 1e999}})", "this is not JSON"},
        {R"({"pause": 1})", "pause must be true or false"},
        {R"({"personality": {"speed": 1}})", "vehicle must be a whole number"},
        {std::string(100'000, '['), "nested more than"},
    }));
    CHECK_THROWS_WITH(edit_from(parse_json(text)), contains(message));
}
