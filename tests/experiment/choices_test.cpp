// The five ways to choose, and when a choice is final.
#include "instantiation/layout/choice.hpp"
#include "tests/experiment/trip.hpp"
#include "tests/support/catch.hpp"

#include <set>

using namespace roadloom;

namespace {

/// `hub` is followed by one of a, b and c, and each of those by `hub` again.
std::string hub(const std::string& entry) {
    return R"(
visibility: 100
start: {node: hub, speed: 100 km/h}
defaults: {landscape: {type: bare, width: 50}}
courses: {hub: &road {path: [{straight: 60}]}, a: *road, b: *road, c: *road}
variables: {open: 0}
connections:
  a.END: hub.BEGIN
  b.END: hub.BEGIN
  c.END: hub.BEGIN
  hub.BEGIN: c.END
  hub.END: )" +
           entry + "\n";
}

/// The first `count` choices, as one letter each.
std::string choices(const std::string& entry, std::size_t count, const DriveOptions& options = {}) {
    Trip trip(hub(entry), {options});
    std::string letters;
    for (const std::string& node : trip.to_node(2 * count).run.route())
        if (node != "hub")
            letters += node;
    return letters;
}

std::string among_all(const std::string& way) {
    return "{choose: " + way + ", among: [a.BEGIN, b.BEGIN, c.BEGIN]}";
}

} // namespace

TEST_CASE("first takes the first alternative that holds") {
    const std::string entry = "[{to: a.BEGIN, when: open > 1}, {to: b.BEGIN, when: open > 0}, c.BEGIN]";
    CHECK(choices(entry, 2) == "cc");
    CHECK(choices(entry, 2, {.variables = {{"open", 1}}}) == "bb");
    CHECK(choices(entry, 2, {.variables = {{"open", 2}}}) == "aa");
}

TEST_CASE("cycle takes each in turn, and passes over one that does not hold") {
    CHECK(choices(among_all("cycle"), 7) == "abcabca");
    CHECK(choices("{choose: cycle, among: [a.BEGIN, {to: b.BEGIN, when: open}, c.BEGIN]}", 5) == "acaca");
}

TEST_CASE("shuffle draws without replacement, in an order that hangs on the seed") {
    std::set<std::string> orders;
    for (std::uint64_t seed = 1; seed <= 8; ++seed) {
        const std::string letters = choices(among_all("shuffle"), 9, {.layout = {.seed = seed}});
        for (std::size_t round = 0; round < 3; ++round) {
            const std::string order = letters.substr(3 * round, 3);
            CHECK(std::ranges::is_permutation(order, std::string("abc")));
            orders.insert(order);
        }
    }
    CHECK(orders.size() == 6);
}

TEST_CASE("random follows the weights") {
    const std::string letters =
        choices("{choose: random, among: [a.BEGIN, {to: b.BEGIN, weight: 3}, {to: c.BEGIN, weight: 0}]}", 600);
    REQUIRE(letters.size() == 600);
    CHECK_THAT(static_cast<double>(std::ranges::count(letters, 'b')), near(450, 40));
    CHECK(std::ranges::count(letters, 'c') == 0);
}

TEST_CASE("latin_square gives six participants the six orders of three conditions") {
    std::set<std::string> orders;
    for (std::uint64_t participant = 1; participant <= 6; ++participant)
        orders.insert(choices(among_all("latin_square"), 3, {.layout = {.participant = participant}}));
    CHECK(orders == std::set<std::string>{"abc", "acb", "bac", "bca", "cab", "cba"});
}

TEST_CASE("In a Williams square each condition follows each other equally often") {
    const std::size_t size = GENERATE(2, 3, 4, 5, 6, 7, 8);
    const std::size_t rows = size % 2 == 0 ? size : 2 * size;
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> pairs;
    for (std::size_t participant = 1; participant <= rows; ++participant) {
        const std::vector<std::size_t> row = williams_row(size, participant);
        CHECK(row == williams_row(size, participant + rows));
        for (std::size_t place = 1; place < size; ++place)
            ++pairs[{row[place - 1], row[place]}];
    }
    CHECK(pairs.size() == size * (size - 1));
    CHECK(std::ranges::all_of(pairs, [&](const auto& pair) { return pair.second == rows / size; }));
}

TEST_CASE("before counts the pieces that are laid but not yet reached") {
    CHECK(choices("[{to: b.BEGIN, when: before.a >= 3}, a.BEGIN]", 5) == "aaabb");
}

TEST_CASE("A side branch that the driver never takes uses up nothing of a sequence") {
    Trip trip(R"(
visibility: 300
start: {node: a, speed: 80 km/h}
defaults: {landscape: {type: bare, width: 50}}
courses: {link: {path: [{straight: 100}]}, a: &road {path: [{straight: 900}]}, b: *road, c: *road}
areas: {junction: {template: crossroads}}
connections:
  a.END: junction.BOTTOM_1
  b.END: junction.BOTTOM_1
  c.END: junction.BOTTOM_1
  junction.LEFT_1: link.BEGIN
  junction.TOP_1: link.BEGIN
  junction.RIGHT_1: link.BEGIN
  link.END: {choose: cycle, among: [b.BEGIN, c.BEGIN, a.BEGIN]}
)",
              {.turns = {"left", "straight", "right", "right"}});
    CHECK(trip.to_node(13).route() == "a junction link b junction link c junction link a junction link b");
}

TEST_CASE("A choice follows the rules until the new piece's reach touches the view") {
    // The port is at 3,000 m, and the view and the reach add up to 500 + 300 m.
    const auto [s, taken] = GENERATE(table<int, std::string>({{2150, "b"}, {2250, "a"}}));
    Trip trip(fmt::format(R"(
visibility: 500
start: {{node: lead, speed: 100 km/h}}
defaults: {{landscape: {{type: bare, width: 200}}}}
courses: {{lead: {{path: [{{straight: 3000}}]}}, a: &road {{path: [{{straight: 500}}]}}, b: *road}}
connections: {{lead.END: [{{to: b.BEGIN, when: late}}, a.BEGIN]}}
variables: {{late: 0}}
rules: [{{pass: {{node: lead, s: {}}}, set: {{late: 1}}}}]
)",
                          s));
    CHECK(trip.to_node(2).route() == "lead " + taken);
    const std::vector<ChoiceMade> made = trip.all<ChoiceMade>();
    REQUIRE(made.size() == 1);
    CHECK(made[0].port == "lead.END");
    CHECK(made[0].to == taken + ".BEGIN");
    CHECK(made[0].reason == (taken == "b" ? "late" : "no earlier condition holds"));
}

TEST_CASE("Random roads hang on the seed and the chain, not on what else was laid") {
    const auto end_of_third = [](std::uint64_t seed, double visibility) {
        Trip trip(R"(
start: {node: road, speed: 80 km/h}
courses: {road: {path: [{random: 900, design_speed: 80 km/h}]}}
connections: {road.END: road.BEGIN}
)",
                  {.drive = {.layout = {.seed = seed, .visibility = visibility}}});
        const Frame& frame = trip.to_node(3).frame();
        return frame.world.find(frame.driver_road.piece)->piece->ports[end_port].position.plan();
    };
    CHECK(end_of_third(1, 200) == end_of_third(1, 3000));
    CHECK(distance(end_of_third(1, 200), end_of_third(2, 200)) > 1);
}
