#include "tests/scenario/reading_support.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

namespace roadloom {
namespace {

/// Its line 5 holds the trial, and line 7 is the first of `keys`.
std::string with_trials(const std::string& keys) {
    return scenario_head +
           "  b: {trial: true, path: [{straight: 1 km}]}\nconnections: {a.END: b.BEGIN, b.END: b.BEGIN}\n" + keys;
}

TEST_CASE("A full set of participants gives each group each cell equally often at each place") {
    const std::string design = GENERATE(
        as<std::string>(), "within: {x: [1, 2, 3]}", "between: {g: [p, q]}, within: {x: [1, 2], y: [1, 2]}",
        "between: {g: [p, q, r], h: [0, 1]}, within: {x: [1, 2, 3]}, repeats: 2, catch: 7",
        "between: {g: [p, q]}, within: {x: [1, 2, 3], y: [1, 2], z: [4, 5]}, blocks: x, repeats: 3, practice: 2",
        "within: {x: [1, 2], y: [1, 2]}, blocks: [x, y]");
    CAPTURE(design);
    const Design given = network_of(with_trials("design: {" + design + "}")).design;
    const std::size_t set = given.participants_to_balance();
    for (const std::uint64_t first : {std::uint64_t{1}, std::uint64_t{3 * set + 1}}) {
        std::map<std::tuple<std::vector<double>, std::vector<double>, int>, int> met;
        for (std::uint64_t participant = first; participant < first + set; ++participant) {
            const TrialPlan plan(given, 1, participant);
            REQUIRE(plan.trials().size() == given.trial_count());
            CHECK(plan.trials().front().kind == TrialKind::main);
            for (const PlannedTrial& trial : plan.trials())
                if (trial.kind == TrialKind::main)
                    ++met[{plan.group(), trial.levels, trial.place}];
        }
        CHECK(met.size() == given.groups() * given.cells() * given.cells() * static_cast<std::size_t>(given.repeats));
        CHECK(std::ranges::all_of(met, [&](const auto& each) { return each.second == met.begin()->second; }));
    }
}

TEST_CASE("In a Latin square each cell follows each other once, and a blocked factor keeps its level") {
    const Design square = network_of(with_trials("design: {within: {x: [1, 2, 3, 4]}}")).design;
    std::set<std::pair<double, double>> pairs;
    for (std::uint64_t participant = 1; participant <= 4; ++participant)
        for (const TrialPlan plan(square, 1, participant); const TrialSlot slot : {1, 2, 3})
            pairs.emplace(plan.at(slot).levels[0], plan.at(slot + 1).levels[0]);
    CHECK(pairs.size() == 12);

    const TrialPlan blocked(
        network_of(with_trials("design: {within: {x: [1, 2], y: [7, 8]}, blocks: y, repeats: 2}")).design, 1, 2);
    for (const PlannedTrial& trial : blocked.trials())
        CHECK((trial.block == (trial.place <= 4 ? 1 : 2) && trial.levels[1] == (trial.place <= 4 ? 8 : 7)));
}

TEST_CASE("The order of blocks takes turns within each group, so that a small sample does not confound the two") {
    const Design design =
        network_of(with_trials("design: {between: {g: [p, q]}, within: {x: [1, 2, 3], y: [7, 8]}, blocks: y}")).design;
    std::set<std::pair<double, double>> starts;
    for (std::uint64_t participant = 1; participant <= 4; ++participant) {
        const TrialPlan plan(design, 1, participant);
        starts.emplace(plan.group()[0], plan.at(1).levels[1]);
    }
    CHECK(starts.size() == 4);
}

TEST_CASE("A level's word is read by the factor that it is compared with") {
    const Network network = network_of(with_trials("design: {within: {x: [low, high], y: [none, low, speed, 2_back]}}\n"
                                                   "rules: [{when: x == low and y == low, stop: true}, {when: \"y == "
                                                   "speed or y != '2_back' or high\", stop: true}]"));
    CHECK(network.rules[0].when->formula == "v0 == 0 and v1 == 1");
    CHECK(network.rules[1].when->formula == "v0 == 2 or v0 != 3 or 1");
}

TEST_CASE("A fault in a design or a session is one message, with its line") {
    const auto [keys, message] = GENERATE(table<std::string, std::string>(
        {{"design: {within: {x: [1, 2, 3]}, participants: 20}",
          "7:48: error: participants: the design cannot be balanced over 20, as it takes 6 to give each group each "
          "order; plan 18 or 24"},
         {"design: {within: {x: [1 s, 1000 ms]}}", "7:28: error: x: the level '1000 ms' is given twice"},
         {"design: {within: {x: [1 s, 2 m]}}", "'2 m' is a length, but a time is needed"},
         {"design: {within: {x: []}}", "a factor needs its levels"},
         {"design: {within: {x: [1, 2]}, between: {x: [1, 2]}}", "cannot vary both between and within"},
         {"variables: {x: 1}\ndesign: {within: {x: [1, 2]}}", "8:19: error: a factor is a variable itself"},
         {"design: {within: {load: [1, 2]}, blocks: lead}", "did you mean 'load'?"},
         {"design: {within: {x: [p, q]}, catch: {trials: 1, with: {x: r}}}", "expected one of p, q"},
         {"design: {then: c}", "then: unknown node 'c'"},
         {"design: {within: {x: [1, 2]}}\nrules: [{enter: a, set: {x: 1}}]", "each trial gives it its level"},
         {"design: {between: {g: [young, old]}}\nrules: [{when: g == yung, stop: true}]",
          "'g' has no level 'yung'; did you mean 'young'?"},
         {"rules: [{enter: a, set: {trial.number: 1}}]", "'trial.number' can only be read"},
         {"rules: [{when: trial.numbr > 1, stop: true}]", "'trial' has number, block"},
         {"rules: [{enter: a, play: {file: no-such.wav}}]", "7:33: error: file: there is no file"},
         {"rules: [{enter: a, play: {tone: 1 kHz, speak: Hello}}]", "takes only one of tone, file and speak"},
         {"rules: [{enter: a, play: {tone: 5 Hz}}]", "must be at least 20 Hz"},
         {"rules: [{enter: a, show: {for: 2 s}}]", "needs a text, an icon or a picture"},
         {"rules: [{press: respnd, stop: true}]",
          "7:17: error: button: unknown button 'respnd'; did you mean 'respond'?"},
         {"tasks: {t: {type: drt, button: horn}}", "7:32: error: button: unknown button 'horn'"},
         {"tasks: {t: {type: drt, n: 2}}", "'n' does not go with a task of type drt"},
         {"tasks: {t: {type: drt}, u: {type: n_back}}",
          "warning: the tasks 't' and 'u' run together, and one press of 'respond' would answer both"},
         {"buttons: {horn: {key: space}}", "warning: 'horn' takes the key space from the button 'respond'"},
         {"variables: {vision: 1}\nsession: {start: {page: '{vison} { x }'}}",
          "warning: {vison} names no variable, so the participant would read just that; did you mean 'vision'?"},
         {"session: {after_trial: {ask: kss}}", "warning: b.END leads straight into the next trial"},
         {"buttons: {horn: {key: F13}}", "unknown key 'F13'"},
         {"session: {start: [{ask: tlxx}]}", "did you mean 'tlx'?"},
         {"session: {start: [{for: 2 s}]}", "a step needs a page, a break or a scale to ask"},
         {"session: {end: {page: Goodbye}}", "warning: end: these steps are never due"},
         {"scales: {s: {range: [1, 4], step: 2, items: {a: Well}}}", "its 'step' must divide its 'range'"},
         {"scales: {s: {labels: [x, y], items: {a: Well}}}", "it has 7 choices, but 2 labels"},
         {"scales: {s: {items: {a: Well}, scores: {sum: a + b}}}", "unknown item 'b'"},
         {"scales: {s: {like: kss, items: {sleepyness: Müde}}}", "did you mean 'sleepiness'?"},
         {"streams: {eyes: {type: Gaze}}\ngaze: {stream: eye}", "did you mean 'eyes'?"}}));
    check_only_message(with_trials(keys), message);
}

TEST_CASE("A design needs roads that hold its trials, and levels that its keys can take") {
    const std::string once =
        scenario_head + "  b: {trial: true, path: [{straight: 1 km}]}\nconnections: {a.END: b.BEGIN}\n";
    check_only_message(
        once + "design: {within: {x: [1, 2]}}",
        "7:1: error: design: it cannot be balanced, as it has 2 trials, but the roads from the start hold 1 at most");
    check_only_message(scenario_head + "design: {repeats: 3}", "it has 3 trials, but no node has 'trial: true'");
    check_only_message(
        scenario_head + "  b: {trial: true, path: [{straight: 1 km}], actors: {car: {type: lead, at: 900, brake: x}}}\n"
                        "connections: {a.END: b.BEGIN, b.END: b.BEGIN}\ndesign: {within: {x: [4, 40]}}",
        "warning: brake: in a trial of the design, 'x' asks for 40");
}

} // namespace
} // namespace roadloom
