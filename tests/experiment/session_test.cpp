// Pages, scales, stimuli and secondary tasks, with presses at known times.
#include "base/text.hpp"
#include "experiment/procedure.hpp"
#include "tests/experiment/trip.hpp"
#include "tests/support/catch.hpp"

#include <numeric>

namespace roadloom {
namespace {

const std::string lab_road = "visibility: 100\ndefaults: {speed_limit: 72 km/h, landscape: {type: bare, width: 20}}\n"
                             "start: {node: road, speed: 72 km/h}\n";
const std::string one_long_road = lab_road + "courses: {road: {path: [{straight: 20 km}]}}\n";

/// The automatic driver drives, and the test has the buttons.
class Sitting : public Trip {
public:
    explicit Sitting(const std::string& scenario, double rate = 20)
        : Trip(scenario, {.drive = {.rate = rate}, .is_attended = true}) {}

    const Presentation& shown() const { return *frame().presentation; }

    void wait(double seconds) {
        const double end = frame().time + seconds - 1e-9;
        until([&] { return frame().time >= end; });
    }

    void wait_for_stimulus() {
        const std::size_t count = all<Presented>().size();
        until([&] { return all<Presented>().size() > count; });
    }

    /// So many s from now.
    void press(std::string_view button, double after = 0.3, std::optional<double> value = {}, StimulusId stimulus = 0) {
        const double time = frame().time + after;
        until([&] { return frame().time + 1 / run.drive().rate() >= time; });
        run.step({.lab = {.presses = {{std::string(button), time, value, stimulus}}}});
        events.insert(events.end(), run.events().begin(), run.events().end());
    }

    double variable(const std::string& name) const {
        return run.drive().variables()[run.drive().network().variable_index(name)];
    }
};

TEST_CASE("Pages hold the car, and each waits for its own press") {
    Sitting sitting(one_long_road + "variables: {limit: 80 km/h}\n"
                                    "session: {start: [{title: One, page: 'Drive at {limit} km/h {sic}'}, {page: "
                                    "never, when: limit < 0}, {break: 5 s}, {page: Go, for: 2 s}]}");
    sitting.hold({.throttle = 1}, 3);
    CHECK((sitting.driver().odometer == 0 && sitting.shown().holds_car));
    CHECK(sitting.shown().page->text == "Drive at 80 km/h {sic}");
    sitting.press(button::respond);
    CHECK(sitting.shown().page->title == "One");
    sitting.press(button::next);
    sitting.press(button::next, 4.5);
    CHECK(sitting.shown().page->counts_down);
    sitting.press(button::next, 1);
    sitting.press(button::next, 0.06); // the button bounces
    CHECK(sitting.shown().page->text == "Go");
    sitting.wait(6);
    CHECK((!sitting.shown().page && !sitting.shown().holds_car && sitting.driver().speed > 5));
    CHECK(sitting.all<PageShown>().size() == 3);
}

TEST_CASE("A page in mid-drive comes once the car stands, and the end waits for its steps") {
    Sitting sitting(one_long_road + "session: {end: {page: Goodbye}}\nrules: [{when: time >= 1, stop: true}]");
    sitting.until([&] { return sitting.shown().page.has_value(); }, Controls{.throttle = 1});
    CHECK(sitting.driver().speed <= 0.1);
    CHECK_THAT(sitting.frame().time, near(1 + 22.0 / 3, 1));
    CHECK(!sitting.run.ending());
    sitting.press(button::next);
    CHECK(sitting.run.ending() == Ending::stop);
}

TEST_CASE("The built-in scales are scored as published") {
    Sitting sitting(one_long_road + "session: {start: [{ask: ssq}, {ask: tlx}, {ask: kss}]}");
    const std::array<double, 16> ssq{1, 0, 2, 3, 1, 0, 2, 3, 1, 0, 2, 1, 3, 0, 2, 1};
    for (const double answer : ssq)
        sitting.press(button::answer, 0.3, answer);
    for (const double answer : {0, 100, 35, 50, 70, 15, 9})
        sitting.press(button::answer, 0.3, answer);
    const auto sum = [&](std::initializer_list<std::size_t> items) {
        return std::accumulate(items.begin(), items.end(), 0.0,
                               [&](double so_far, std::size_t item) { return so_far + ssq.at(item - 1); });
    };
    const std::array raw{sum({1, 6, 7, 8, 9, 15, 16}), sum({1, 2, 3, 4, 5, 9, 11}), sum({5, 8, 10, 11, 12, 13, 14})};
    CHECK_THAT(sitting.variable("ssq.nausea"), near(raw[0] * 9.54, 1e-9));
    CHECK_THAT(sitting.variable("ssq.oculomotor"), near(raw[1] * 7.58, 1e-9));
    CHECK_THAT(sitting.variable("ssq.disorientation"), near(raw[2] * 13.92, 1e-9));
    CHECK_THAT(sitting.variable("ssq.total"), near((raw[0] + raw[1] + raw[2]) * 3.74, 1e-9));
    CHECK((sitting.variable("tlx.score") == 45 && sitting.variable("kss.score") == 9));
}

TEST_CASE("A question takes only its own choices, may be reversed, and is left open when its time is over") {
    Sitting sitting(one_long_road +
                    "scales: {trust: {range: [1, 5], items: {a: One, b: {text: Two, reversed: true}}}}\n"
                    "rules: [{every: 20 s, ask: {ask: trust, for: 5 s}}]");
    sitting.wait(20);
    REQUIRE((sitting.shown().page && !sitting.shown().page->covers_road));
    const StimulusId first = sitting.shown().page->id;
    sitting.press(button::next); // nothing is selected yet
    sitting.press(button::answer, 0.3, 6);
    for (const std::string_view button : {button::more, button::more, button::next})
        sitting.press(button);
    sitting.press(button::answer, 0.3, 1, first); // a second tap on the first question
    sitting.press(button::answer, 0.3, 5);
    CHECK(sitting.variable("trust.score") == 2.5);
    sitting.wait(30);
    const std::vector<Answered> answers = sitting.all<Answered>();
    REQUIRE(answers.size() == 4);
    CHECK((answers[0].value == 4 && answers[1].value == 5 && !answers[2].value && !answers[3].value));
    CHECK(!sitting.all<Scored>().back().value);
    CHECK(sitting.driver().speed > 19);
}

TEST_CASE("A detection task judges presses as ISO 17488 does, finer than a step") {
    Sitting sitting(one_long_road + "tasks: {dot: {type: drt, marker: 3, flash: true}}");
    for (const double time : {0.3217, 0.07, 2.49, 2.55}) {
        sitting.wait_for_stimulus();
        CHECK((sitting.shown().displays.size() == 1 && sitting.shown().is_patch_lit));
        sitting.press(button::respond, time);
        CHECK(sitting.shown().displays.empty());
    }
    sitting.wait(0.2);
    const std::vector<Responded> responses = sitting.all<Responded>();
    REQUIRE(responses.size() == 4);
    CHECK_THAT(*responses[0].response_time, near(0.3217, 1e-9));
    CHECK(std::ranges::equal(
        responses,
        std::array{ResponseOutcome::hit, ResponseOutcome::premature, ResponseOutcome::hit, ResponseOutcome::miss}, {},
        &Responded::outcome));
    CHECK((sitting.variable("dot.score") == 0.5 && sitting.all<MarkerSent>().size() == 4));
    CHECK_THAT(sitting.variable("dot.response_time"), near((0.3217 + 2.49) / 2, 1e-9));
    for (int count = 0; count < 30; ++count) {
        sitting.wait_for_stimulus();
        const double onset = sitting.frame().time;
        sitting.wait_for_stimulus();
        CHECK_THAT(sitting.frame().time - onset, near(4, 1.051));
    }
}

TEST_CASE("An n-back is right for whoever remembers the digits") {
    const int back = GENERATE(0, 1, 2);
    const bool repeats_digits = GENERATE(false, true);
    CAPTURE(back, repeats_digits);
    Sitting sitting(one_long_road + fmt::format("tasks: {{digits: {{type: n_back, n: {}, answer: {}, target: 7}}}}",
                                                back, repeats_digits ? "digit" : "match"));
    std::vector<double> onsets;
    for (int row = 0; row < 3; ++row)
        for (std::vector<int> digits; digits.size() < 10;) {
            sitting.wait_for_stimulus();
            onsets.push_back(sitting.frame().time);
            digits.push_back(std::stoi(sitting.shown().sounds.back().sound.speech));
            const int earlier = std::ssize(digits) > back ? digits.rbegin()[back] : -1;
            if (repeats_digits && earlier >= 0)
                sitting.press(button::answer, 0.8, earlier);
            else if (!repeats_digits && digits.back() == (back == 0 ? 7 : earlier))
                sitting.press(button::respond, 0.8);
        }
    sitting.wait(3);
    CHECK((sitting.variable("digits.stimuli") == 3 * (10 - back) && sitting.variable("digits.score") == 1));
    CHECK(sitting.variable("digits.response_time") > 0.79); // so there were hits
    CHECK_THAT(onsets[9] - onsets[0], near(9 * 2.25, 0.051));
    CHECK_THAT(onsets[10] - onsets[9], near(2.25 + 5, 0.051));
}

TEST_CASE(
    "A search has one larger ring among others that it does not touch, and counts the time that the shutter was open") {
    Sitting sitting(one_long_road +
                    "tasks: {rings: {type: search, distractors: 50, size: 2}, shutter: {type: occlusion}}");
    sitting.until([&] { return sitting.shown().search.has_value(); });
    const std::vector<SearchItem> items = sitting.shown().search->items;
    const auto target = std::ranges::max_element(items, {}, &SearchItem::radius);
    CHECK(std::ranges::count(items, target->radius / 2, &SearchItem::radius) == 50);
    for (const SearchItem& item : items)
        CHECK(std::ranges::count_if(items, [&](const SearchItem& other) {
                  return distance(item.centre, other.centre) < item.radius + other.radius;
              }) == 1);
    sitting.wait(1); // to 2 s; it is open until 1.5 s, and from 3 s
    CHECK(sitting.shown().hides_second_display);
    sitting.press(button::answer, 1.75, static_cast<double>(target - items.begin()));
    CHECK(sitting.all<Responded>().back().outcome == ResponseOutcome::hit);
    CHECK_THAT(*sitting.all<Responded>().back().open_time, near(0.5 + 0.75, 1e-9));

    sitting.until([&] { return sitting.shown().search.has_value(); });
    sitting.press(std::ranges::max(sitting.shown().search->items, {}, &SearchItem::radius).centre.x < 0.5
                      ? button::more
                      : button::less);
    CHECK(sitting.all<Responded>().back().outcome == ResponseOutcome::wrong);
}

TEST_CASE("A press and a stream fire rules, and a device's latency changes no drive") {
    const std::string scenario =
        one_long_road +
        "buttons: {horn: {key: b}}\nstreams: {heart: {channels: {rate: 2}}}\n"
        "rules: [{press: horn, show: {text: 'Pulse {heart.rate}', for: 1 s}}, {when: heart.rate > 100, mark: racing}]";
    Sitting sitting(scenario);
    Sitting other(scenario);
    sitting.run.step({.lab = {.samples = {{"heart", 0.01, {5, 120}}, {"heart", 0.02, {5, NAN}}}}});
    other.run.step({.lab = {.samples = {{"heart", 0.01, {5, 120}}}, .onsets = {{1, "sound", 0.02}}}});
    CHECK(sitting.run.drive().hash() == other.run.drive().hash());
    CHECK(std::holds_alternative<Marked>(sitting.run.events().at(0).what));
    sitting.press("horn");
    CHECK(sitting.shown().displays.at(0).display.text == "Pulse 120");
    sitting.wait(1);
    CHECK(sitting.shown().displays.empty());
}

TEST_CASE("A warning can come a set time before an actor's event, or after it") {
    Sitting sitting(lab_road + "variables: {early: 1.5 s}\n"
                               "courses: {road: {path: [{straight: 2 km}], actors: {lead: {type: lead}}}}\n"
                               "rules: [{when: time >= 20, play: {tone: 1 kHz}}, {when: time >= 20, delay: early, "
                               "stage: lead}, {onset: lead, show: Now}, {onset: lead, delay: 0.5 s, show: Late}]");
    sitting.wait(25);
    std::vector<double> times;
    for (const Event& event : sitting.events)
        if (std::holds_alternative<Presented>(event.what) || std::holds_alternative<Staged>(event.what))
            times.push_back(event.time);
    REQUIRE(times.size() == 4);
    CHECK_THAT(times[1] - times[0], near(1.55, 0.051)); // a command takes up to two steps to reach its actor
    CHECK(times[2] == times[1]);
    CHECK_THAT(times[3] - times[1], near(0.5, 1e-9));
}

const std::string short_trials =
    lab_road + "courses: {road: {path: [{straight: 100}]}, t: {trial: true, path: [{straight: 100}]}}\n"
               "connections: {road.END: t.BEGIN, t.END: t.BEGIN}\ndesign: {within: {load: [1, 2, 3]}}\n";

TEST_CASE("A driver who backs over a join uses up no trial") {
    Sitting sitting(short_trials);
    sitting.until([&] { return sitting.driver().odometer > 205; });
    CarPose pose{.position = {sitting.driver().position.x, sitting.driver().position.y, NAN}};
    for (const double x : {195, 205, 195, 205}) {
        pose.position.x = x;
        sitting.run.step({.pose = pose});
        sitting.events.insert(sitting.events.end(), sitting.run.events().begin(), sitting.run.events().end());
    }
    sitting.to_end();
    CHECK((sitting.run.ending() == Ending::stop && sitting.driver().position.x > 399));
    CHECK((sitting.all<TrialBegun>().size() == 3 && sitting.all<TrialEnded>().size() == 3));
    REQUIRE(sitting.all<Deviation>().size() == 1);
    CHECK((sitting.all<Deviation>()[0].trial == 2 && sitting.all<Deviation>()[0].reason == "the driver turned back"));
}

TEST_CASE("A session goes on through a live edit, which may not change its trials") {
    const std::string steps = "tasks: {dot: {type: drt, every: 1 s}}\nsession: {after_trial: [{page: 'After {load}', "
                              "driving: true, for: 2 s}]}\n";
    Sitting sitting(short_trials + steps);
    sitting.until([&] { return sitting.shown().page.has_value(); });
    CHECK_THROWS_WITH(sitting.revise(replaced(short_trials, "2, 3", "2, 4") + steps),
                      contains("the design's trials cannot change"));
    sitting.revise("variables: {first: 1}\n" + short_trials + replaced(steps, "After", "Past") +
                   "rules: [{every: 8 s, mark: tick}]");
    sitting.to_end();
    std::vector<std::string> texts;
    std::ranges::transform(sitting.all<PageShown>(), std::back_inserter(texts), &PageShown::text);
    CHECK(texts == std::vector<std::string>{"After 1", "Past 2", "Past 3"});
    CHECK(sitting.all<Marked>().size() == 1); // at 16 s
    CHECK(sitting.all<Presented>().size() == sitting.all<Responded>().size());
}

TEST_CASE("A participant's id gives its last digits") {
    CHECK((participant_number("P07") == 7 && participant_number("lab2-013b") == 13 &&
           participant_number("18446744073709551615") == UINT64_MAX));
    CHECK(participant_number("Ada") != participant_number("Bo"));
    CHECK((next_participant("P09x") == "P10x" && next_participant("P99") == "P100" && next_participant("Ada").empty()));
}

} // namespace
} // namespace roadloom
