"""Requests to take over, failures, and what the tables make of them."""

import math

import lab
import numpy as np
import pandas as pd
import pytest
import roadloom
from motorway import RATE, VAN, scenario, sit, switches

BENT = [{"straight": 300}, {"left": "90 deg", "radius": 900}, {"straight": 300}]
ASK = {"enter": "road", "take_over": {"budget": 7}}


@pytest.mark.parametrize("speed", [60, 95, 130])
@pytest.mark.parametrize("before", ["obstacle", {"node": "road", "s": 1200}])
def test_a_request_comes_at_its_budget(tmp_path, speed, before):
    """The car is left to run on, so the budget is the time until it is really there."""
    automation = {"mode": "full", "request": {"hard_braking": 0}}
    road = {"path": BENT, "objects": VAN if before == "obstacle" else []}
    file = scenario(
        tmp_path, automation, [{"enter": "road", "take_over": {"budget": 7, "before": before}}], speed, road
    )
    _, events = sit(file, 1200 / speed * 3.6 + 3)
    [request] = lab.of_kind(events, "take_over_request")
    [arrival] = lab.of_kind(events, "collision" if before == "obstacle" else "automation")
    assert arrival["time"] - request["time"] == pytest.approx(7, abs=0.05)
    assert request["speed"] == pytest.approx(speed / 3.6, abs=0.05)
    assert lab.of_kind(events, "deviation") == []


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_request_keeps_its_budget_before_a_work_zone_in_traffic(tmp_path, seed):
    road = {"path": [{"straight": 3000}], "closed": [{"from": 1800, "to": 2100, "lane": -4}]}
    file = scenario(tmp_path, rules=[ASK], speed=120, road=road, traffic={"density": 6})
    result, events = lab.drive(file, "--simulated", "--seed", seed, "--distance", 2400, "--duration", 300)
    [request] = lab.of_kind(events, "take_over_request")
    assert request["budget"] == pytest.approx(7, abs=0.05)
    assert (result["ended"], result["collisions"], len(lab.of_kind(events, "take_over"))) == ("distance", 0, 1)


def test_a_request_that_nobody_answers_escalates_and_stops_the_car(tmp_path):
    file = scenario(tmp_path, rules=[{"when": "time >= 1", "take_over": "now"}])
    states, events = sit(file, 30, lambda time: {"brake": 0.5} if time >= 28 else {})
    stimuli = [(each["time"], each["task"]) for each in lab.of_kind(events, "stimulus")]
    assert stimuli == [(1, "take_over")] * 2 + [(5, "take_over_urgent")] * 2
    assert switches(events) == [(11, "stopping", "system"), (28, "off", "brake")]
    assert states[11 * RATE]["speed"] - states[13 * RATE]["speed"] == pytest.approx(6, abs=0.05)
    assert states[25 * RATE]["speed"] == 0 and abs(states[-1]["t"] - states[0]["t"]) < 0.05
    [taken] = lab.of_kind(events, "take_over")
    assert (taken["takeover_time"], taken["was_stopping"]) == (27, True)


def test_the_request_and_the_hazard_lights_end_with_the_take_over(tmp_path):
    file = scenario(tmp_path, {"mode": "full", "request": {"stop_after": 1}}, [{"enter": "road", "take_over": "now"}])
    with roadloom.Drive(file) as drive:
        drive.run(2, roadloom.Controls())
        shown = drive.presentation
        assert (shown["automation"], shown["indicator"], shown["displays"][0]["text"]) == (
            "stopping",
            "both",
            "Take over!",
        )
        drive.step(roadloom.Controls(throttle=0.5))
        shown = drive.presentation
        assert (shown["automation"], shown["indicator"], shown["displays"]) == ("off", "off", [])


def test_the_car_stops_before_the_obstacle_at_the_last_moment(tmp_path):
    states, events = sit(scenario(tmp_path, rules=[ASK], road={"objects": VAN}), 50)
    [request] = lab.of_kind(events, "take_over_request")
    [(time, mode, _)] = switches(events)
    assert mode == "stopping" and time - request["time"] == pytest.approx(7 - 30 / (2 * 7.5), abs=0.15)
    assert states[-1]["speed"] == 0 and states[-1]["s"] > 1190 and lab.of_kind(events, "collision") == []


@pytest.mark.parametrize(
    ("automation", "obstacles", "what"),
    [
        ("off", VAN, "the automation was off"),
        ("full", [], "not in the car's path"),
        ("full", [VAN[0] | {"s": 100}], "instead of 7 s"),
    ],
)
def test_a_request_that_goes_wrong_is_a_deviation(tmp_path, automation, obstacles, what):
    road = {"trial": True, "path": [{"straight": 1400}], "objects": obstacles}
    _, events = lab.drive(scenario(tmp_path, automation, [ASK], road=road, design={"repeats": 1}), "--rate", 20)
    [deviation] = lab.of_kind(events, "deviation")
    assert what in deviation["reason"] and deviation["trial"] == 1


def test_a_failed_steering_leaves_the_lane_without_a_sign(tmp_path):
    rules = [
        {"when": "time >= 2", "fail": {"steering": "2 deg"}},
        {"after": "take_over", "set": {"took": "reaction_time"}},
    ]
    file = scenario(tmp_path, rules=rules, variables={"took": 0})
    states, events = sit(file, 5, lambda time: {"steering_wheel": -0.1} if time >= 4.5 else {})
    assert states[220]["t"] - states[0]["t"] > 1 and lab.of_kind(events, "stimulus") == []
    assert [each["value"] for each in lab.of_kind(events, "set") if each["name"] == "took"] == [2.5]


def test_a_failed_detection_runs_into_the_obstacle(tmp_path):
    automation = {"mode": "full", "emergency_braking": True}
    file = scenario(tmp_path, automation, [{"when": "time >= 2", "fail": "detection"}], road={"objects": VAN})
    _, events = sit(file, 42)
    assert [each["outcome"] for each in lab.of_kind(events, "assistant")] == ["miss"]
    assert len(lab.of_kind(events, "collision")) == 1


def test_a_persons_take_over_is_measured_and_replays(tmp_path):
    def person(time):
        return {"steering_wheel": 0.3 * math.sin(time - 35) if 35 < time < 35 + math.pi / 4 else 0}

    road = {"trial": True, "path": BENT, "objects": VAN}
    study = tmp_path / "study.db"
    _, events = sit(scenario(tmp_path, rules=[ASK], road=road), 42, person, record=study)
    lab.run("replay", study, "--verify")
    lab.run("export", study, "--table", "trials", "--to", tmp_path / "trials.csv")
    trial = pd.read_csv(tmp_path / "trials.csv").iloc[0]

    samples = roadloom.Study(study).samples()
    asked = lab.of_kind(events, "take_over_request")[0]["time"]
    own = samples.own_wheel_rad.fillna(samples.steering_wheel_rad)
    beyond = samples[(own - samples.steering_wheel_rad >= math.radians(2)) & (samples.time_s > asked)]
    assert trial.takeover_time_s == pytest.approx(beyond.time_s.iloc[0] - asked, abs=1e-4)
    assert (trial.event, trial.takeover_by, trial.minimum_risk) == ("take_over", "wheel", 0)
    assert trial.takeover_time_left_s == pytest.approx(7 - trial.takeover_time_s, abs=0.05)
    assert list(samples.automation.drop_duplicates()) == ["full", "off"]
    window = samples[samples.time_s.between(trial.window_from_s, trial.window_to_s)]
    sideways = np.abs(np.diff(np.unwrap(window.heading_rad))) * RATE * window.speed_m_per_s[1:]
    assert trial.max_lateral_acceleration_m_per_s2 == pytest.approx(sideways.max(), abs=0.01)


def time_to_van(sample):
    """In the example, whose van of 5.6 m has its middle at 1500 m."""
    return (1500 - 5.6 / 2 - sample.s_m - 4.5 / 2) / sample.speed_m_per_s


def test_the_example_study_runs_and_replays(tmp_path):
    study = tmp_path / "study.db"
    result = lab.run(
        "drive", lab.EXAMPLES / "take-over.yaml", "--headless", "--simulated", "--record", study, "--rate", 20
    )
    assert (result["ended"], result["collisions"]) == ("stop", 0)
    lab.run("replay", study, "--verify")
    lab.run("export", study, "--table", "trials", "--to", tmp_path / "trials.csv")
    trials = pd.read_csv(tmp_path / "trials.csv")
    assert sorted(trials.budget) == [5, 5, 8, 8] and trials.deviations.sum() == 0
    assert np.allclose(trials.takeover_budget_s, trials.budget, atol=0.05)
    assert trials.takeover_time_s.between(1.5, 3.5).all()

    samples = roadloom.Study(study).samples()
    for trial in trials.itertuples():
        later = samples[samples.time_s >= trial.event_time_s - 1e-3]
        asked, taken = later.iloc[0], later[later.automation == "off"].iloc[0]
        assert trial.takeover_time_s == pytest.approx(taken.time_s - asked.time_s, abs=1e-3)
        assert (trial.takeover_budget_s, trial.takeover_time_left_s) == pytest.approx(
            (time_to_van(asked), time_to_van(taken)), abs=0.02
        )
        window = later[later.time_s <= trial.event_time_s + 12 + 1e-3]
        speed = window.speed_m_per_s.to_numpy()
        sideways = np.abs(np.diff(np.unwrap(window.heading_rad))) * 20 * speed[1:]
        assert trial.max_deceleration_m_per_s2 == pytest.approx(max(-np.diff(speed).min() * 20, 0), abs=0.01)
        assert trial.max_lateral_acceleration_m_per_s2 == pytest.approx(sideways.max(), abs=0.01)
        assert trial.min_ttc_s == pytest.approx(window.ttc_s.min(), abs=1e-3)
        assert trial.minimum_risk == (window.automation == "stopping").any()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"automation": "ful"}, "full"),
        ({"automation": {"time_gap": 0}}, "time_gap"),
        ({"rules": [{"enter": "road", "take_over": 7}]}, "{budget: 7 s}"),
        ({"rules": [{"enter": "road", "take_over": {"budget": 7, "before": {"node": "road", "s": 9000}}}]}, "6000"),
        ({"rules": [{"enter": "road", "false_alarm": "lane_warning"}]}, "add 'lane_warning: true'"),
        ({"tasks": {"automation": {"type": "drt"}}}, "another name"),
    ],
)
def test_faults_are_named(tmp_path, keys, message):
    done = lab.attempt("check", scenario(tmp_path, **keys))
    assert done.returncode != 0 and message in done.stderr


def test_a_rule_for_an_automation_that_is_not_there_is_an_error(tmp_path):
    done = lab.attempt("check", lab.scenario(tmp_path / "plain.yaml", rules=[ASK]))
    assert done.returncode != 0 and "needs a car with automation" in done.stderr
