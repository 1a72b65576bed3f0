"""The collision warning, the lane departure warning and emergency braking."""

import lab
import pytest
import roadloom
from motorway import RATE, scenario, sit

CRATE = {"objects": [{"type": "cargo", "s": 200, "lane": -4}]}


def outcomes(events):
    return [(each["assistant"], each["outcome"]) for each in lab.of_kind(events, "assistant")]


def test_the_collision_warning_comes_once_at_its_time(tmp_path):
    automation = {"mode": "cruise", "collision_warning": {"at": "early"}}
    _, events = sit(scenario(tmp_path, automation, road=CRATE, variables={"early": 3}), 8)
    [warning], [collision] = lab.of_kind(events, "assistant"), lab.of_kind(events, "collision")
    assert collision["time"] - warning["time"] == pytest.approx(3, abs=0.05)
    assert {each["time"] for each in lab.of_kind(events, "stimulus")} == {warning["time"]}


@pytest.mark.parametrize(("misses", "outcome", "collisions"), [(0, "hit", 0), (1, "miss", 1)])
def test_emergency_braking_stops_the_car_against_the_throttle(tmp_path, misses, outcome, collisions):
    file = scenario(tmp_path, {"emergency_braking": {"misses": misses}}, speed=50, road=CRATE)
    states, events = sit(file, 16, lambda time: {"throttle": 0.05 if time < 14 else 0})
    assert outcomes(events) == [("emergency_braking", outcome)]
    assert len(lab.of_kind(events, "collision")) == collisions
    assert (states[-1]["speed"] == 0) == (outcome == "hit")


@pytest.mark.parametrize(("indicates", "count"), [(False, 1), (True, 0)])
def test_the_lane_warning_is_quiet_for_a_driver_who_indicates(tmp_path, indicates, count):
    with roadloom.Drive(scenario(tmp_path, {"lane_warning": True})) as drive:
        if indicates:
            drive.press("indicate_left")
        drive.run(3, roadloom.Controls(steering_wheel=0.02))
    assert outcomes(drive.events) == [("lane_warning", "hit")] * count


def test_false_alarms_come_at_their_mean_interval(tmp_path):
    file = scenario(tmp_path, {"lane_warning": {"false_every": 2, "play": "none"}})
    _, events = lab.drive(file, "--duration", 190, "--rate", 20)
    assert set(outcomes(events)) == {("lane_warning", "false_alarm")} and 70 < len(outcomes(events)) < 120
    assert {each["kind"] for each in lab.of_kind(events, "stimulus")} == {"display"}


def test_a_false_emergency_brakes_for_a_second(tmp_path):
    automation = {"mode": "cruise", "emergency_braking": {"deceleration": 5}}
    states, _ = sit(scenario(tmp_path, automation, [{"when": "time >= 1", "false_alarm": "emergency_braking"}]), 4)
    assert min(each["speed"] for each in states) == pytest.approx(25, abs=0.15)
    assert states[-1]["speed"] > states[2 * RATE]["speed"] + 2
