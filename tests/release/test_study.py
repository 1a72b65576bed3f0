"""A study of version 1 gives what was recorded. Nothing here needs today's simulation to agree with that one."""

import contextlib
import json
import math
import sqlite3
import subprocess
from pathlib import Path
from typing import Any

import pytest
import roadloom
from product import PROGRAM, SCENARIO, VERSION_1, json_lines, result_of

RECORDED = json.loads((VERSION_1 / "study.json").read_text())
MOMENTS = pytest.mark.parametrize(
    "moment", RECORDED["moments"], ids=lambda each: f"run {each['run']} at {each['time']} s"
)
COLUMNS = {
    "x_m": "x",
    "y_m": "y",
    "z_m": "z",
    "heading_rad": "heading",
    "pitch_rad": "pitch",
    "roll_rad": "roll",
    "speed_m_per_s": "speed",
    "odometer_m": "odometer",
    "node": "node",
    "piece": "piece",
    "road": "road",
    "s_m": "s",
    "t_m": "t",
    "lane": "lane",
    "lane_offset_m": "lane_offset",
    "steering_wheel_rad": "steering_wheel",
    "throttle": "throttle",
    "brake": "brake",
}


def like(found: list[Any], recorded: list[Any]) -> list[Any]:
    """Without the keys that have come since."""
    return [{key: one.get(key) for key in other} for one, other in zip(found, recorded, strict=True)]


def rows_of(study: Path, query: str) -> list[Any]:
    with contextlib.closing(sqlite3.connect(study)) as database:
        return database.execute(query).fetchall()


def test_its_runs_are_listed_and_reading_leaves_it_as_it_is(study: Path) -> None:
    assert like(result_of("runs", study), RECORDED["runs"]) == RECORDED["runs"]
    assert study.read_bytes() == (VERSION_1 / "study.db").read_bytes()


@MOMENTS
def test_its_samples_are_exported(study: Path, moment: Any) -> None:
    row = roadloom.Study(study).samples(moment["run"]).set_index("step").loc[moment["step"]]
    assert {key: row[column] for column, key in COLUMNS.items()} == pytest.approx(
        {key: moment["driver"][key] for key in COLUMNS.values()}, abs=2e-6
    )
    assert {name: row[f"var_{name}"] for name in moment["variables"]} == moment["variables"]


@MOMENTS
def test_a_replay_has_what_was_seen(study: Path, moment: Any) -> None:
    frames = roadloom.Study(study).frames(moment["run"], birds=True)
    frame = next(each for each in frames if each["time"] == moment["time"])
    assert frame["weather"] == pytest.approx(moment["weather"])
    for name, tolerance in {"vehicles": 0.02, "figures": 0.1, "birds": 3}.items():
        shown = {body["id"]: body for body in frame[name]}
        for seen in moment[name]:
            body = shown[seen["id"]]
            assert body["kind"] == seen["kind"]
            assert math.dist(*([each[axis] for axis in "xyz"] for each in (body, seen))) < tolerance


def test_a_replay_has_its_events_and_its_random_road(study: Path, tmp_path: Path) -> None:
    files = ["--events", tmp_path / "events", "--snapshots", tmp_path / "view"]
    result_of("replay", study, "--run", 1, "--headless", "--every", 38, *files)
    assert json_lines(tmp_path / "events") == RECORDED["events"]
    [hill] = (road for road in json_lines(tmp_path / "view")[-1]["roads"] if road["node"] == "hill")
    centre = {point[0]: point for point in hill["centre"]}
    for point in RECORDED["hill"]:
        assert centre[point[0]] == pytest.approx(point, abs=1e-3)


def test_its_measures_stay(study: Path, tmp_path: Path) -> None:
    found = result_of("report", study, "--to", tmp_path / "report.html")["measures"]
    values = {(row["run"], row["condition"], row["measure"], row["unit"]): row["value"] for row in found}
    for row in RECORDED["measures"]:
        assert values[row["run"], row["condition"], row["measure"], row["unit"]] == pytest.approx(
            row["value"], abs=1e-4
        )


def test_its_scenario_and_roads_come_out_again(study: Path, tmp_path: Path) -> None:
    files = result_of("export", study, "--run", 1, "--to", tmp_path / "scenario.yaml")["files"]
    assert sorted(Path(file).name for file in files) == ["scenario.yaml", "shed.obj", "town.xodr", "vineyard.yaml"]
    assert all(Path(file).read_bytes() == (VERSION_1 / Path(file).name).read_bytes() for file in files)
    route = result_of("export", study, "--run", 1, "--to", tmp_path / "run.xodr")["route"]
    assert route == ["street", "market", "way_out", "hill"]
    s, *place = RECORDED["hill"][-1]
    [point] = result_of("query", tmp_path / "run.xodr", "point", given=f"road,s,t\nhill,{s},0\n")
    assert [point[axis] for axis in "xyz"] == pytest.approx(place, abs=2e-3)


def test_verify_gives_a_verdict(study: Path) -> None:
    """Another build may drive otherwise, but must take the stored inputs."""
    done = subprocess.run([PROGRAM, "replay", study, "--run", "1", "--verify", "--json"], capture_output=True)
    verdict = json.loads(done.stdout)
    assert done.returncode == (0 if verdict["verified"] else 1)
    assert verdict["verified"] or "is refused" not in verdict["difference"]


def test_a_run_can_be_added_and_old_queries_hold(study: Path) -> None:
    before = roadloom.Study(study).samples(1)
    assert result_of("drive", study, "--headless", "--duration", 1, "--record", study)["run"] == 3
    assert result_of("replay", study, "--verify")["verified"]
    assert roadloom.Study(study).samples(1).equals(before)
    assert rows_of(study, "SELECT source FROM revisions WHERE id = 1") == [(SCENARIO.read_text(),)]
    assert rows_of(study, "SELECT step, value FROM variables WHERE run = 1 AND name = 'level'") == [(0, 1), (70, 2)]
    assert rows_of(study, "SELECT step, revision FROM edits WHERE run = 1") == [(70, 2), (70, None)]
    assert rows_of(study, "SELECT taken FROM choices WHERE run = 1 AND port = 'way_out.TOP_1'") == [("hill.BEGIN",)]
    assert rows_of(study, "SELECT DISTINCT participant, node FROM driving WHERE run = 2") == [(8, "town")]
