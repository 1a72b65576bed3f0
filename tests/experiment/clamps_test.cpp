// Formulas that ask for more than their key can take.
#include "tests/experiment/trip.hpp"
#include "tests/support/catch.hpp"

namespace roadloom {
namespace {

/// `later` is fixed once the driver is well along `first`.
std::string two_courses(const std::string& later, const std::string& rules) {
    return R"(visibility: 100
defaults: {landscape: {type: bare, width: 30}}
start: {node: first, speed: 100 km/h}
variables: {x: 2}
connections: {first.END: later.BEGIN}
courses:
  first: {path: [{straight: 1500}]}
  later: {)" +
           later + "}\nrules: [" + rules + "]";
}

std::vector<std::string> clamps_met(const std::string& scenario, double distance = 1520) {
    Trip trip(scenario, {.drive = {.rate = 10}, .distance = distance});
    std::vector<std::string> found;
    for (const auto& [node, piece, actor, clamp] : trip.to_end().all<Clamped>())
        found.push_back(
            fmt::format("{}.{} {} '{}' {:g} -> {:g}", node, actor, clamp.key, clamp.formula, clamp.asked, clamp.value));
    return found;
}

using Lines = std::vector<std::string>;

} // namespace

TEST_CASE("A piece's clamped formula is one event, for the value with which it is fixed") {
    const std::string later = "path: [{straight: 900}], fog: 100 * x";
    CHECK(clamps_met(two_courses(later, "{when: time > 1 s, set: {x: -5}}, {when: time > 3 s, set: {x: -7}}")) ==
          Lines{"later. fog '100 * x' -700 -> 5"});
    CHECK(clamps_met(two_courses(later, "{when: time > 1 s, set: {x: -5}}, {when: time > 3 s, set: {x: 4}}")).empty());
    CHECK(clamps_met(two_courses(later, "{when: time > 1 s, set: {x: 0 / 0}}")) ==
          Lines{"later. fog '100 * x' nan -> 200"});
}

TEST_CASE("A radius that is too tight for its road, and a transition that no longer fits, are events") {
    CHECK(clamps_met(two_courses("path: [{left: 0.5 rad, radius: 100 * x, transition: 50}]",
                                 "{when: time > 1 s, set: {x: 0.4}}")) == Lines{"later. transition '' 50 -> 20"});
    const Lines tight = clamps_met(
        two_courses("path: [{arc: 5, radius: -100 * x}, {straight: 900}]", "{when: time > 1 s, set: {x: 0.02}}"), 1450);
    REQUIRE(tight.size() == 1);
    CHECK_THAT(tight.front(), contains("later. radius '-100 * x' -2 -> -"));
}

TEST_CASE("An actor's clamped formula is one event, for the value with which its event begins") {
    const std::string actor = GENERATE("type: pedestrian", "type: broken_down");
    CHECK(clamps_met(two_courses("path: [{straight: 900}], actors: {a: {" + actor + ", at: 500, react_within: x}}",
                                 "{when: time > 1 s, set: {x: 70}}, {enter: later, set: {x: 90}}"),
                     1990) == Lines{"later.a react_within 'x' 90 -> 60"});
}

} // namespace roadloom
