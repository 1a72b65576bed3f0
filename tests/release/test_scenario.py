"""The files of version 1 are read, and mean what they did."""

import json
from pathlib import Path

import jsonschema
import pytest
import roadloom
import yaml
from product import ROOT, SCENARIO, VERSION_1, json_lines, result_of

ROUTE = "street market way_out hill bends trial way_in town widening motorway exit goal"


def test_it_fits_the_schema() -> None:
    jsonschema.validate(
        yaml.safe_load(SCENARIO.read_text()), json.loads((ROOT / "data/api/scenario.schema.json").read_text())
    )


def test_it_takes_its_route_and_its_rules_act(tmp_path: Path) -> None:
    flags = ["--headless", "--turns", "straight,straight", "--duration", "15min", "--events", tmp_path / "events"]
    result = result_of("drive", SCENARIO, *flags)
    assert (result["ended"], result["route"]) == ("stop", ROUTE.split())
    assert result["distance"] == pytest.approx(6129, rel=0.01)
    assert (
        result["variables"].items()
        >= {"level": 3, "nodes_left": 1, "bend": 300, "alert": 1, "braking.trials": 1}.items()
    )
    events = json_lines(tmp_path / "events")
    assert {event["name"] for event in events if event["event"] == "mark"} == {"told", "under_way"}
    assert {event["actor"] for event in events if event["event"] == "stage"} >= {"deer", "lead", "convoy", "cutter"}


def test_a_rig_is_read() -> None:
    assert result_of("drive", SCENARIO, "--headless", "--duration", 1, "--rig", VERSION_1 / "rig.yaml")["steps"] == 60


def test_its_numbers_have_the_same_units() -> None:
    drive = roadloom.Drive(SCENARIO)
    state = drive.state
    assert (state["seed"], state["visibility"]) == (11, 200)
    assert state["weather"] == {"time_of_day": 34200, "fog": 2000, "headlights": "on"}
    car = {"x": 40, "y": -1.625, "heading": 0, "lane": -1, "speed": 50 / 3.6, "speed_limit": 50 / 3.6}
    assert {key: state["driver"][key] for key in car} == pytest.approx(car, abs=1e-5)


def test_its_path_has_the_same_shape() -> None:
    drive = roadloom.Drive(roadloom.Scenario.load(SCENARIO).change({"start": {"node": "bends"}, "visibility": 2000}))
    point = drive.point("bends", [177, 520, 820], 2)
    assert list(point["x"]) == pytest.approx([176.390, 512.944, 797.208], abs=1e-3)
    assert list(point["y"]) == pytest.approx([6.808, 48.415, -47.686], abs=1e-3)
    assert list(point["curvature"][:2]) == pytest.approx([1 / 300, -1 / 400])
