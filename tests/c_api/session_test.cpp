// A session in another simulator, which shows its pages and hands in presses and samples.
#include "base/scratch_folder.hpp"
#include "tests/support/catch.hpp"

#include <nlohmann/json.hpp>
#include <roadloom.hpp>

#include <sstream>

using namespace roadloom;
using nlohmann::json;

namespace {

const std::string short_road = R"(roadloom: 1
visibility: 200
start: {node: road, speed: 10 m/s}
defaults: {landscape: {type: bare, width: 20}}
courses: {road: {trial: true, path: [{straight: 2 km}]}}
)";

void step_to(Drive& drive, double time) {
    while (drive.frame().time < time)
        REQUIRE(drive.step());
}

std::map<std::string, json> last_of_each_event(Drive& drive) {
    std::map<std::string, json> events;
    std::istringstream lines(drive.take_events());
    for (std::string line; std::getline(lines, line);) {
        const json event = json::parse(line);
        events[event["event"]] = event;
    }
    return events;
}

} // namespace

TEST_CASE("A press between two steps gives its response time, and an onset and samples are taken") {
    const ScratchFolder folder;
    Drive drive(folder.write("probe.yaml", short_road + R"(streams: {heart: {type: ECG, channels: {rate: 2}}}
rules:
  - {when: heart.rate > 100, show: {text: Now, on: dashboard, for: 1 s, button: respond}}
)"));
    step_to(drive, 0.5);
    CHECK(json::parse(drive.presentation())["displays"].empty());
    drive.add_sample("heart", 0.5, {0, 120});
    drive.add_text_sample("heart", 0.5, "calibrated");
    step_to(drive, 0.6);
    const json display = json::parse(drive.presentation())["displays"].at(0);
    CHECK((display["text"] == "Now" && display["place"] == "dashboard"));
    drive.report_onset(display["stimulus"], "screen", 0.021);
    REQUIRE(drive.press("respond", display["onset"].get<double>() + 0.437));
    step_to(drive, 1.5);
    auto events = last_of_each_event(drive);
    CHECK_THAT(events["response"]["response_time"].get<double>(), near(0.437, 1e-5));
    CHECK((events["onset"]["latency"] == 0.021 && events["onset"]["stimulus"] == display["stimulus"]));

    CHECK_THROWS_WITH(drive.press("respnd"), contains("did you mean 'respond'?"));
    CHECK_THROWS_WITH(drive.press("respond", HUGE_VAL), contains("finite"));
    CHECK_THROWS_WITH(drive.add_sample("hart", 1, {1}), contains("did you mean 'heart'?"));
    CHECK_THROWS_WITH(drive.report_onset(1, "scren", 0), contains("did you mean 'screen'?"));
    CHECK_THROWS_WITH(drive.file("absent.png"), contains("absent.png"));
    CHECK(roadloom_press(drive.handle(), nullptr, NAN, NAN, 0) == ROADLOOM_BAD_INPUT);
    CHECK(roadloom_add_samples(drive.handle(), "heart", nullptr, 1, nullptr, 1) == ROADLOOM_BAD_INPUT);
    drive.edit(R"({"pause": true})");
    CHECK(roadloom_press(drive.handle(), "respond", NAN, NAN, 0) == ROADLOOM_PAUSED);
}

TEST_CASE("An attended drive is held until its page is turned, and has its participant's levels") {
    const ScratchFolder folder;
    const std::string file = folder.write("page.yaml", short_road + R"(design: {between: {group: [young, old]}}
session: {start: [{page: "You are {group}."}]}
)");
    Options options;
    options.participant_id = "P07";
    options.set = R"({"group": "old"})";
    options.attended = 1;
    Drive drive(file, options);
    CHECK(json::parse(drive.state())["participant"] == 7);
    step_to(drive, 10);
    CHECK((drive.frame().held == 1 && drive.frame().driver.speed == 0));
    CHECK(json::parse(drive.presentation())["page"]["text"] == "You are old.");
    REQUIRE((drive.press("next") && drive.press("indicate_right")));
    step_to(drive, 10.2);
    CHECK((drive.frame().held == 0 && drive.frame().indicator == -1));

    options.size = offsetof(roadloom_options, participant_id); // as a program built with release 1 has it
    Drive unattended(file, options);
    step_to(unattended, 10);
    CHECK((unattended.frame().held == 0 && json::parse(unattended.state())["participant"] == 1));
}
