#include "scenario/model/storyboard.hpp"
#include "tests/scenario/reading_support.hpp"

namespace roadloom {
namespace {

SpeedAction braking_of(const Node& node) {
    for (const StoryElement& element : node.stories.at(0).storyboard->elements)
        if (const auto* action = element.action ? std::get_if<SpeedAction>(&*element.action) : nullptr)
            return *action;
    return {};
}

} // namespace

TEST_CASE("Faults in actors, staircases and formulas name their cause and line") {
    const auto course = [](const std::string& keys) { return "  b: {path: [{straight: 500}], " + keys + "}\n"; };
    const auto actor = [&](const std::string& keys) { return course("actors: {x: {" + keys + "}}"); };
    const std::string stairs = "staircases: {g: {start: 2, step: 1}}\n";
    const auto [text, message] = GENERATE_COPY(table<std::string, std::string>({
        {actor("type: leed"), "did you mean 'lead'?"},
        {actor("type: lead, count: 3"), "'count' does not go with an actor of type lead"},
        {actor("type: lead, at: 600"), "s.yaml:5:61: error: at: 600 m lies past the end of 'b'"},
        {actor("type: broken_down"), "'at'"},
        {actor("type: cut_in"), "needs two lanes in one direction"},
        {actor("type: crossing, from: LEFT_1"), "belongs in an area"},
        {actor("type: lead, gap: gapp") + "variables: {gap: 2}", "did you mean 'gap'?"},
        {actor("type: lead, gap: g * 100") + stairs, "'g * 100' starts as 200 s, but must be from 0.3 s to 20 s"},
        {course("fog: speed * 2") + stairs, "only variables can be read here"},
        {course("fog: visits.a") + stairs, "only variables can be read here"},
        {"  b: {path: [{left: 3 * g, radius: 900}]}\n" + stairs,
         "warning: left: an angle is needed, but '3 * g' has no such unit, and is read as 343.77468 deg"},
        {actor("type: lead, down_to: 15 * g") + stairs, "is read as 108 km/h"},
        {actor("type: lead, gap: 2 m * g") + stairs, "a time is needed"},
        {actor("type: lead") + "  c: {path: [{straight: 500}], actors: {x: {type: animal, at: 200}}}",
         "cannot share the name 'x'; the other is at line 5"},
        {actor("type: lead, brake: 80 %"), "an acceleration is needed"},
        {stairs + "rules: [{enter: a, answer: {g: reaction_time}}]", "is a success whenever it is not 0"},
        {"traffic: {density: 180}", "only about 130 vehicles fit"},
        {"areas: {j: {template: on_ramp, control: signals}}", "no place for lights or stop signs"},
        {"areas: {j: {template: t_junction, actors: {x: {type: crossing, from: TOP_1}}}}", "TOP_1"},
        {actor("type: lead") + "rules: [{enter: a, stage: y}]", "stage: unknown actor 'y'"},
        {actor("type: lead") + "rules: [{after: y, stop: true}]", "after: unknown actor 'y'"},
        {stairs + "rules: [{enter: a, answer: {h: true}}]", "unknown staircase 'h'"},
        {stairs + "rules: [{when: g.mean > 1, stop: true}]", "a staircase has trials, reversals, threshold"},
        {stairs + "rules: [{enter: a, set: {g.trials: 0}}]", "only its staircase sets"},
        {stairs + "variables: {g: 1}", "take 'g' out of 'variables'"},
        {"staircases: {g: {start: 60 km/h, step: 5}}", "a speed needs its unit"},
        {actor("type: lead, brake: g") + stairs, "the staircase 'g' can leave"},
        {"areas: {j: {template: crossroads, actors: {x: {type: crossing, from: LEFT_1}}}}",
         "no road is connected to LEFT_1"},
        {"staircases: {g: {start: 2, step: [1, -1]}}", "greater than 0"},
        {"staircases: {g: {start: 2, step: 1, limits: [3, 4]}}", "within the staircase's limits"},
    }));
    check_only_message(scenario_head + text, message);
}

TEST_CASE("Formulas whose units can give their key's draw no warning") {
    CHECK(messages_of(scenario_head + R"(  b:
    path: [{straight: v * t}, {left: 10 deg * t, radius: 300 * t}]
    actors: {x: {type: lead, down_to: v / 2, gap: time_before.threshold, for: 60 m / v}, y: {type: lead, down_to: off}}
variables: {v: 72 km/h, t: 3, off: 0}
staircases: {time_before: {start: 2 s, step: 0.1 s}})") == std::vector<std::string>{});
}

TEST_CASE("A deceleration may have its unit") {
    const std::string brake = GENERATE("2", "2 m/s²", "2 m/s^2", "k * 1 m/s^2", "g");
    const Network network =
        network_of(scenario_head + "  b: {path: [{straight: 9}], actors: {x: {type: lead, brake: " + brake +
                   "}}}\nvariables: {k: 2}\nstaircases: {g: {start: 2 m/s^2, step: 1 m/s²}}");
    CHECK(braking_of(network.nodes[1]).transition.value.value == 2);
}

TEST_CASE("A unit is not taken for the variable of the same name") {
    const Network network = network_of(scenario_head + "  b: {path: [{straight: 2 m}, {straight: 2 + m}], actors: {x: "
                                                       "{type: lead, down_to: 36 km/h}}}\nvariables: {m: 5, h: 3}");
    CHECK(network.nodes[1].course()->length == 9);
    CHECK(braking_of(network.nodes[1]).target.value.value == 10);
}

} // namespace roadloom
