"""Plans of traffic lights, rules that set them, and ambers that are timed to the driver."""

import csv
import itertools

import lab
import pytest

TWO_PHASES = [{"green": ["BOTTOM_1", "TOP_1"], "for": 20}, {"green": ["LEFT_1", "RIGHT_1"], "for": 10}]


def junction(tmp_path, signals=None, speed=50, length=700, area=None, **keys):
    cross = {"template": "crossroads", "signals": signals or {"phases": TWO_PHASES, "offset": 0}} | (area or {})
    plain = {
        "defaults": {
            "cross_section": "street",
            "speed_limit": f"{speed} km/h",
            "landscape": {"type": "bare", "width": 40},
        },
        "start": {"node": "road", "speed": f"{speed} km/h"},
        "courses": {"road": {"path": [{"straight": length}]}, "away": {"path": [{"straight": 300}]}},
        "areas": {"cross": cross},
        "connections": {"road.END": "cross.BOTTOM_1"}
        | {f"cross.{side}_1": "away.BEGIN" for side in ("LEFT", "TOP", "RIGHT")},
        "rules": [{"enter": "away", "stop": True}],
    }
    return lab.scenario(tmp_path / "lights.yaml", **plain | keys)


def watch(tmp_path, seconds, turn="straight", **keys):
    """The changes of the light before a driver who creeps towards it, as (time, aspect)."""
    creeping = {"road": {"path": [{"straight": 200}], "speed_limit": "2 km/h"}, "away": {"path": [{"straight": 300}]}}
    file = junction(tmp_path, courses=creeping, start={"node": "road"}, **keys)
    _, events = lab.drive(file, "--duration", seconds, "--rate", 20, "--turns", turn)
    return [(round(each["time"]), each["aspect"]) for each in lab.of_kind(events, "signal")]


def test_phases_take_their_times(tmp_path):
    assert watch(tmp_path, 70) == [
        (20, "amber"),
        (23, "red"),
        (45, "red_amber"),
        (46, "green"),
        (66, "amber"),
        (69, "red"),
    ]


def test_an_offset_moves_the_plan(tmp_path):
    changes = watch(tmp_path, 35, signals={"phases": TWO_PHASES, "offset": 12})
    assert changes == [(11, "red_amber"), (12, "green"), (32, "amber"), (35, "red")][: len(changes)]
    assert len(changes) >= 3


def test_the_country_gives_the_sequence(tmp_path):
    assert watch(tmp_path, 50, country="us") == [(20, "amber"), (24, "red"), (42, "green")]


def test_a_set_red_comes_through_amber_and_lasts_its_time(tmp_path):
    rules = [{"when": "time >= 5", "signal": {"node": "cross", "show": "red", "for": 40}}]
    assert watch(tmp_path, 55, rules=rules) == [(5, "amber"), (8, "red"), (47, "red_amber"), (48, "green")]


def test_a_set_green_waits_for_the_crossing_road(tmp_path):
    rules = [{"when": "time >= 30", "signal": {"node": "cross", "show": "green"}}]
    assert watch(tmp_path, 120, rules=rules) == [(20, "amber"), (23, "red"), (37, "red_amber"), (38, "green")]


def test_a_turn_with_its_own_phase_goes_at_its_arrow(tmp_path):
    ahead = [f"{port}.{turn}" for port in ("BOTTOM_1", "TOP_1") for turn in ("straight", "right")]
    phases = [{"green": ahead, "for": 40}, {"green": ["BOTTOM_1.left", "TOP_1.left"], "for": 10}, TWO_PHASES[1]]
    file = junction(tmp_path, {"phases": phases, "offset": 0}, length=200, area={"turn_lanes": "left"})
    [straight] = lab.of_kind(lab.drive(file)[1], "stop_line")
    [left] = lab.of_kind(lab.drive(file, "--turns", "left")[1], "stop_line")
    assert (straight["light"], straight["aspect"]) == ("BOTTOM_1", "green")
    assert (left["light"], left["aspect"]) == ("BOTTOM_1.left", "green")
    assert straight["at"] < 40 < 48 <= left["at"] < 58


@pytest.mark.parametrize(
    ("phases", "said"),
    [
        ([{"green": ["BOTTOM_1", "LEFT_1"], "for": 9}, {"green": ["TOP_1", "RIGHT_1"], "for": 9}], "cross, but both"),
        (TWO_PHASES[:1], "none gives green to LEFT_1.left"),
        ([{"green": "BOTTOM_1.up", "for": 9}], "that port has BOTTOM_1.left"),
        ([TWO_PHASES[0] | {"walk": "TOP_1"}, TWO_PHASES[1]], "and the crosswalk of TOP_1"),
    ],
)
def test_an_unsafe_plan_is_an_error(tmp_path, phases, said):
    done = lab.attempt("check", junction(tmp_path, {"phases": phases}))
    assert done.returncode == 1
    assert said in done.stdout + done.stderr


@pytest.mark.parametrize(("speed", "asked"), list(itertools.product([30, 50, 70, 90], [1.5, 4.2])))
def test_amber_begins_at_its_time_to_the_line(tmp_path, speed, asked):
    """The time is measured twice: by the event, and against a drive that passes at green."""
    away = {"enter": "away", "stop": True}
    free = junction(
        tmp_path, speed=speed, rules=[{"enter": "road", "signal": {"node": "cross", "show": "green"}}, away]
    )
    [line] = lab.of_kind(lab.drive(free)[1], "stop_line")
    timed = junction(
        tmp_path, speed=speed, rules=[{"enter": "road", "signal": {"node": "cross", "amber_at": asked}}, away]
    )
    _, events = lab.drive(timed)
    [amber] = lab.of_kind(events, "amber")
    [shown] = [each for each in lab.of_kind(events, "signal") if each["aspect"] == "amber"]
    assert amber["time_to_line"] == pytest.approx(asked, abs=0.02)
    assert line["at"] - shown["time"] == pytest.approx(asked, abs=0.05)
    [outcome] = lab.of_kind(events, "stop_or_go")
    assert outcome["decision"] == ("stop" if asked > 4 else "go") or (speed, asked) == (30, 1.5)
    assert not outcome["ran_red"]


def test_lights_on_a_course_rest_at_green_until_a_rule_sets_them(tmp_path):
    road = {
        "path": [{"straight": 900}],
        "signals": [{"s": 300, "red": "none"}, {"s": 700, "red": "none", "name": "gate"}],
    }
    rules = [{"enter": "road", "signal": {"node": "road", "light": "gate", "show": "red", "for": 60}}]
    file = lab.scenario(tmp_path / "gate.yaml", courses={"road": road}, rules=rules)
    first, second = lab.of_kind(lab.drive(file)[1], "stop_line")
    assert (first["aspect"], second["light"], second["aspect"]) == ("green", "gate", "green")
    assert first["at"] < 15 < 60 < second["at"] < 66


def test_rules_never_let_crossing_streams_go_together(tmp_path):
    phases = [TWO_PHASES[0] | {"walk": ["LEFT_1", "RIGHT_1"]}, TWO_PHASES[1] | {"walk": ["BOTTOM_1", "TOP_1"]}]
    rules = [
        {"every": 17, "signal": {"node": "cross", "approach": "LEFT_1", "show": "green", "for": 6}},
        {"every": 29, "signal": {"node": "cross", "show": "red", "for": 5}},
    ]
    ring = {"road.END": "cross.BOTTOM_1", "cross.TOP_1": "road.BEGIN"}
    sides = {"cross.LEFT_1": "away.BEGIN", "cross.RIGHT_1": "away.BEGIN"}
    file = junction(
        tmp_path, {"phases": phases}, length=250, rules=rules, connections=ring | sides, traffic={"density": 15}
    )
    shots = tmp_path / "shots.jsonl"
    result, events = lab.drive(file, "--duration", 600, "--rate", 20, "--snapshots", shots, "--layers", "signals")
    going = set()
    for shot in lab.read_events(shots):
        for _, lights in itertools.groupby(shot["signals"], lambda each: each["piece"]):
            going.add(frozenset(each["light"] for each in lights if each["aspect"] in ("green", "amber")))
    for one, foe in [("BOTTOM_1", "LEFT_1"), ("TOP_1", "RIGHT_1"), ("LEFT_1", "LEFT_1.walk"), ("TOP_1", "TOP_1.walk")]:
        assert {(one in each, foe in each) for each in going} == {(False, False), (True, False), (False, True)}
    lines = lab.of_kind(events, "stop_line")
    assert result["collisions"] == 0
    assert len(lines) >= 5
    assert not any(each["ran_red"] for each in lines)


def test_the_dilemma_study_has_its_table_and_repeats(tmp_path):
    study, table = tmp_path / "study.db", tmp_path / "trials.csv"
    result = lab.run("drive", lab.EXAMPLES / "dilemma-zone.yaml", "--headless", "--simulated", "--record", study)
    lab.run("export", study, "--table", "trials", "--to", table)
    rows = list(csv.DictReader(table.open(encoding="utf-8-sig")))
    assert result["ended"] == "stop"
    assert sorted(float(row["to_line"]) for row in rows) == [1.5, 2.5, 3.5, 4.5]
    for row in rows:
        assert row["deviations"] == "0", row["deviation_reasons"]
        assert float(row["amber_time_to_line_s"]) == pytest.approx(float(row["to_line"]), abs=0.05)
    assert sum(int(row["amber_stopped"]) for row in rows) == result["variables"]["stops"]
    assert lab.attempt("replay", study, "--verify", "--headless").returncode == 0


def test_a_driver_in_a_turn_lane_has_green_when_the_red_is_over(tmp_path):
    ahead = [f"{port}.{turn}" for port in ("BOTTOM_1", "TOP_1") for turn in ("straight", "right")]
    phases = [{"green": ahead, "for": 25}, {"green": ["BOTTOM_1.left", "TOP_1.left"], "for": 8}, TWO_PHASES[1]]
    rules = [{"enter": "road", "signal": {"node": "cross", "amber_at": 3, "for": 20}}]
    file = junction(tmp_path, {"phases": phases}, area={"turn_lanes": "left"}, rules=rules)
    times = {each["aspect"]: each["time"] for each in lab.of_kind(lab.drive(file, "--turns", "left")[1], "signal")}
    assert times["green"] - times["red"] == pytest.approx(20, abs=0.05)


@pytest.mark.parametrize("lane", [-1, 1])
def test_the_lights_of_one_way_working_are_measured(tmp_path, lane):
    road = {"path": [{"straight": 900}], "closed": [{"lane": lane, "from": 480, "to": 550}]}
    rules = [{"enter": "road", "signal": {"node": "road", "light": "works_1_forward", "amber_at": 4, "for": 30}}]
    _, events = lab.drive(lab.scenario(tmp_path / "works.yaml", courses={"road": road}, rules=rules))
    [amber], [line] = lab.of_kind(events, "amber"), lab.of_kind(events, "stop_line")
    assert amber["time_to_line"] == pytest.approx(4, abs=0.02)
    assert line["at"] - line["shown_for"] == pytest.approx(amber["time"] + 3 + 30, abs=0.05)


def test_an_amber_that_never_comes_is_a_deviation_of_each_trial(tmp_path):
    courses = {
        "road": {"trial": True, "path": [{"straight": 100}]},
        "other": {"path": [{"straight": 100}], "signals": {"s": 50}},
    }
    file = lab.scenario(
        tmp_path / "never.yaml",
        courses=courses,
        connections={"road.END": "road.BEGIN"},
        design={"within": {"to_line": [2, 4]}},
        rules=[{"trial": "start", "signal": {"node": "other", "amber_at": "to_line"}}],
    )
    deviations = lab.of_kind(lab.drive(file)[1], "deviation")
    assert [each["trial"] for each in deviations] == [1, 2]
    assert all("did not come to those lights" in each["reason"] for each in deviations)


def test_a_car_runs_the_red_light_from_behind_turn_lanes_in_traffic(tmp_path):
    area = {"turn_lanes": "both", "actors": {"runner": {"type": "crossing", "from": "RIGHT_1"}}}
    rules = [{"enter": "road", "signal": {"node": "cross", "show": "green"}}]
    file = junction(tmp_path, length=1500, area=area, rules=rules, traffic={"density": 10})
    for seed in (1, 2, 3):
        _, events = lab.drive(file, "--seed", seed, "--turns", "straight", "--rate", 20, "--duration", 300)
        assert [each["event"] for each in events if each["event"].startswith("stage")] == ["stage"]
