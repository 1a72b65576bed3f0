"""What each mode does, and how the driver switches and overrides it."""

import math

import lab
import pytest
import roadloom
from motorway import VAN, scenario, sit, switches

BENDS = {"path": [{"straight": 100}, {"left": "40 deg", "radius": 800}, {"right": "60 deg", "radius": 700}]}


def test_full_automation_keeps_lane_and_speed_for_a_person_who_rests(tmp_path):
    states, events = sit(scenario(tmp_path, {"mode": "full", "lane_offset": 0.4, "speed": "25 m/s"}, road=BENDS), 40)
    start = states[0]["t"]
    assert all(abs(each["t"] - start - 0.4) < 0.15 and abs(each["speed"] - 25) < 0.1 for each in states[500:])
    assert max(abs(each["steering_wheel"]) for each in states) > math.radians(4)
    assert switches(events) == []


def test_cruise_holds_the_speed_at_which_it_was_switched_on(tmp_path):
    file = scenario(tmp_path, {"mode": "cruise", "engaged": False})
    states, events = sit(file, 30, lambda time: {"throttle": 1} if 15 < time < 17 else {}, presses=[10])
    assert switches(events) == [(10, "cruise", "button")]
    held = states[500]["speed"]
    assert held < 27 and states[700]["speed"] == pytest.approx(held, abs=0.02)
    assert states[850]["speed"] > held + 3 and states[-1]["speed"] == pytest.approx(held, abs=0.05)


@pytest.mark.parametrize(
    ("mode", "control", "left"),
    [
        ("full", {"steering_wheel": 0.036}, "off"),
        ("full", {"steering_wheel": 0.034}, None),
        ("full", {"brake": 0.1}, "off"),
        ("full", {"brake": 0.09}, None),
        ("full", {"throttle": 0.2}, "off"),
        ("assisted", {"steering_wheel": -0.1}, "cruise"),
        ("assisted", {"throttle": 0.5}, None),
        ("assisted", {"brake": 0.2}, "off"),
        ("centring", {"brake": 0.2}, None),
        ("centring", {"steering_wheel": 0.1}, "off"),
        ("cruise", {"steering_wheel": 0.1}, None),
        ("cruise", {"brake": 0.2}, "off"),
    ],
)
def test_overrides(tmp_path, mode, control, left):
    _, events = sit(scenario(tmp_path, mode), 3.2, lambda time: control if time >= 3 else {})
    by = next(iter(control)).removeprefix("steering_")
    assert switches(events) == ([(3, left, by)] if left else [])


def test_a_foot_that_is_down_as_it_comes_on_does_not_override(tmp_path):
    file = scenario(tmp_path, {"mode": "full", "engaged": False})
    _, events = sit(file, 5, lambda time: {} if 2 < time < 4 else {"throttle": 0.4}, presses=[1])
    assert switches(events) == [(1, "full", "button"), (4, "off", "throttle")]


def test_a_wheel_that_its_motor_turns_late_does_not_override(tmp_path):
    file = scenario(tmp_path, road=BENDS)
    angles = [0] * 25 + [each["steering_wheel"] for each in sit(file, 40)[0]]
    states, events = sit(file, 40, lambda time: {"steering_wheel": angles[round(time * 50)]})
    assert switches(events) == [] and states[-1]["mode"] == 4


def test_a_rule_takes_the_mode_from_the_button(tmp_path):
    file = scenario(tmp_path, rules=[{"when": "time >= 1", "automation": "off"}])
    assert switches(sit(file, 3, presses=[2])[1]) == [(1, "off", "rule")]


def test_only_full_automation_passes_an_obstacle(tmp_path):
    for mode, hits in (("full", 0), ("assisted", 1)):
        states, events = sit(scenario(tmp_path, mode, road={"objects": VAN}), 45)
        assert len(lab.of_kind(events, "collision")) == hits and states[-1]["s"] > 1250


@pytest.mark.parametrize("time_gap", [1.0, 2.5])
def test_the_gap_to_a_slow_vehicle_is_the_time_gap(tmp_path, time_gap):
    automation = {"mode": "cruise", "speed": "45 m/s", "time_gap": time_gap}
    file = scenario(tmp_path, automation, speed=60, traffic={"density": 6}, road={"cross_section": "RQ10.5"})
    study = tmp_path / "study.db"
    sit(file, 150, record=study)
    last = roadloom.Study(study).samples().tail(500)
    assert ((last.ahead_gap_m - 2) / last.speed_m_per_s).mean() == pytest.approx(time_gap, rel=0.1)


@pytest.mark.parametrize("side", ["right", "left"])
def test_full_automation_overtakes_and_returns(tmp_path, side):
    traffic = {"density": 4, "trucks": "50 %"}
    file = scenario(tmp_path, speed=130, drive_on=side, traffic=traffic, road={"path": [{"random": 9000}]})
    states, events = sit(file, 200)
    lanes = "".join(str(abs(each["lane"])) for each in states)
    assert "43" in lanes and "34" in lanes
    assert lab.of_kind(events, "collision") == []


def test_a_program_that_places_the_car_is_told(tmp_path):
    with roadloom.Drive(scenario(tmp_path)) as drive:
        car = drive.state["driver"]
        drive.step(pose=roadloom.Pose(car["x"], car["y"], heading=car["heading"]))
    [deviation] = lab.of_kind(drive.events, "deviation")
    assert "a program places the car" in deviation["reason"]
    assert switches(drive.events)[0][1:] == ("off", "system")


@pytest.mark.parametrize("mode", ["cruise", "centring", "assisted", "full"])
def test_a_simulated_participant_gets_past_an_obstacle_in_any_mode(tmp_path, mode):
    file = scenario(tmp_path, mode, road={"objects": VAN})
    result, _ = lab.drive(file, "--simulated", "--rate", 20, "--distance", 1500, "--duration", 90)
    assert (result["ended"], result["collisions"]) == ("distance", 0)
