"""Groups from files, and the interchanges."""

import re
from pathlib import Path

import lab
import pytest
import roadloom

PAGE = Path(__file__).parents[2] / "docs" / "groups.md"
BLOCKS = re.findall(r"```yaml\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
ARMS = ["BOTTOM_1", "LEFT_1", "TOP_1", "RIGHT_1"]  # clockwise
TURNS = {"left": 1, "straight": 2, "right": 3}


def block_with(words):
    return next(block for block in BLOCKS if words in block)


def interchange(path, kind, side, entry="BOTTOM_1", **keys):
    roads = {name: {"path": [{"straight": 600}]} for name in ARMS}
    return lab.scenario(
        path,
        drive_on=side,
        start={"node": entry, "s": 50, "lane": 4 if side == "right" else -4, "speed": "80 km/h"},
        defaults={"cross_section": "RQ29.5", "speed_limit": "120 km/h", "landscape": {"type": "bare", "width": 40}},
        courses=roads,
        areas={"cross": {"template": "interchange", "kind": kind}},
        connections={f"cross.{name}": f"{name}.BEGIN" for name in ARMS},
        rules=[{"enter": name, "stop": True} for name in ARMS if name != entry],
        **keys,
    )


@pytest.mark.parametrize("side", ["right", "left"])
@pytest.mark.parametrize("entry", ARMS)
@pytest.mark.parametrize("turn", TURNS)
def test_each_way_through_a_cloverleaf(tmp_path, side, entry, turn):
    file = interchange(tmp_path / "s.yaml", "cloverleaf", side, entry, traffic={"density": 8})
    result = lab.run("drive", file, "--headless", "--turns", turn, "--duration", 400, "--rate", 20)
    goal = ARMS[(ARMS.index(entry) + TURNS[turn]) % 4]
    assert result["route"][-1] == goal
    assert (result["collisions"], result["conflicts"]) == (0, 0)
    ramps = [node for node in result["route"] if "_to_" in node]
    assert ramps == ([] if turn == "straight" else [f"cross_{entry[:-2]}_to_{goal[:-2]}".lower()])
    # The loop leaves beyond the bridge.
    assert bool({"cross_under", "cross_bridge"} & set(result["route"])) == (turn != side)


@pytest.mark.parametrize("side", ["right", "left"])
@pytest.mark.parametrize(("entry", "goal"), [("BOTTOM_1", "LEFT_1"), ("LEFT_1", "TOP_1"), ("RIGHT_1", "LEFT_1")])
def test_a_diamond_is_crossed_to_a_port_by_name(tmp_path, side, entry, goal):
    file = interchange(tmp_path / "s.yaml", "diamond", side, entry)
    result = lab.run("drive", file, "--headless", "--turns", goal, "--duration", 500, "--rate", 20)
    assert (result["route"][-1], result["conflicts"]) == (goal, 0)


def lay_bys(folder, **keys):
    (folder / "lay-by.yaml").write_text(block_with("rest: {path: auto"))
    plain = {
        "courses": {"road": {"path": [{"straight": 100}]}, "last": {"path": [{"straight": 1000}]}},
        "groups": {"first": "lay-by.yaml", "second": {"file": "lay-by.yaml", "with": {"length": 300}}},
        "connections": {"road.END": "first.IN", "first.OUT": "second.IN", "second.OUT": "last.BEGIN"},
    }
    return lab.scenario(folder / "s.yaml", **(plain | keys))


def test_the_first_example_of_the_page_rejoins(tmp_path):
    (tmp_path / "s.yaml").write_text(block_with("roadloom: 1"))
    result = lab.run("drive", tmp_path / "s.yaml", "--headless", "--turns", "right", "--duration", 110, "--rate", 20)
    assert result["route"] == ["before", "exit", "slip", "back", "entry", "after"]


def test_each_use_has_its_own_parameters_and_rules(tmp_path):
    rules = [{key: name, "mark": f"{key} {name}"} for key in ("enter", "leave") for name in ("first", "second")]
    rules += [{"enter": "last", "when": "visits.first + visits.second == 2", "stop": True}]
    file = lay_bys(tmp_path, rules=rules)
    result, events = lab.drive(file, "--duration", 200, "--record", tmp_path / "study.db")
    assert result["ended"] == "stop"
    marks = [event["name"] for event in lab.of_kind(events, "mark")]
    assert marks == ["enter first", "leave first", "enter second", "leave second"]
    (tmp_path / "lay-by.yaml").unlink()  # the study has its own copy
    assert lab.attempt("replay", tmp_path / "study.db", "--verify").returncode == 0
    lay_bys(tmp_path)
    lab.run("drive", file, "--headless", "--duration", 0.1, "--visibility", 3000, "--snapshots", tmp_path / "shots")
    roads = {road["node"]: road for road in lab.read_events(tmp_path / "shots")[0]["roads"]}
    assert [roads[name]["centre"][-1][0] for name in ("first_main", "second_main")] == [600, 300]


def test_a_group_is_a_trial_that_its_factor_shapes(tmp_path):
    (tmp_path / "part.yaml").write_text(
        "parameters: {length: required}\n"
        "ports: {IN: a.BEGIN, OUT: b.END}\n"
        "courses: {a: {path: [{straight: $(50 * 2)}]}, b: {path: [{straight: $length}]}}\n"
        "connections: {a.END: b.BEGIN}\n"
        "rules: [{enter: b, mark: $(name)_half}]\n"
    )
    file = lab.scenario(
        tmp_path / "s.yaml",
        design={"within": {"far": [200, 400]}, "order": "fixed"},
        courses={"road": {"path": [{"straight": 100}], "speed_limit": "72 km/h"}},
        groups={"part": {"file": "part.yaml", "with": {"length": "far"}, "trial": True, "speed_limit": "72 km/h"}},
        connections={"road.END": "part.IN", "part.OUT": "part.IN"},
    )
    result, events = lab.drive(file, "--duration", 200)
    assert result["ended"] == "stop"
    assert result["distance"] == pytest.approx(100 + 300 + 500, abs=5)
    assert [event["name"] for event in lab.of_kind(events, "mark")] == ["part_half"] * 2


def test_places_let_two_roads_cross_without_meeting(tmp_path):
    (tmp_path / "flyover.yaml").write_text(block_with("bridge.BEGIN: {at"))
    file = lab.scenario(
        tmp_path / "s.yaml",
        courses={"road": {"path": [{"straight": 1500}]}},
        groups={"over": "flyover.yaml"},
        connections={"road.END": "over.IN", "over.OUT": "road.BEGIN"},
    )
    shots = tmp_path / "shots"
    result = lab.run("drive", file, "--headless", "--distance", 3700, "--snapshots", shots, "--layers", "roads")
    assert result["conflicts"] == 0
    roads = [road for shot in lab.read_events(shots) for road in shot["roads"] if road["node"] == "over_bridge"]
    tops = {tuple(round(value) for value in point[1:]) for road in roads for point in road["centre"] if point[0] == 300}
    assert tops == {(1700, 0, 7), (3600, 0, 7)}


def test_an_area_passes_over_a_road(tmp_path):
    (tmp_path / "deck.yaml").write_text(
        "ports: {IN: road.BEGIN}\n"
        "courses: {road: {path: [{straight: 400}]}}\n"
        "areas: {deck: {template: on_ramp}}\n"
        "places: {road.BEGIN: {at: [0, 0]}, deck.BOTTOM_1: {at: [200, -100], heading: 90 deg, height: 7}}\n"
    )
    file = lab.scenario(tmp_path / "s.yaml", start="g", courses={}, groups={"g": "deck.yaml"})
    result = lab.run("drive", file, "--headless", "--distance", 300, "--snapshots", tmp_path / "shots")
    assert result["conflicts"] == 0
    shot = min(lab.read_events(tmp_path / "shots"), key=lambda shot: abs(shot["driver"]["x"] - 200))
    assert "g_deck" in {road["node"] for road in shot["roads"]}
    assert shot["driver"]["z"] == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize(
    ("use", "words"),
    [
        ({"with": {"lenght": 3}}, "the group has no parameter 'lenght'; did you mean 'length'?"),
        ({"with": {"length": "long"}}, "s.yaml:"),
        ({"members": {"mian": {"fog": 50}}}, "the group has no member 'mian'; did you mean 'main'?"),
        ({"members": {"main": {"trial": True}}}, "give this where the group is used"),
        ({"file": "none.yaml"}, "there is no file"),
        ({"file": "s.yaml"}, "unknown key 'roadloom'"),
    ],
)
def test_a_faulty_use_names_its_cause(tmp_path, use, words):
    done = lab.attempt(
        "check", lay_bys(tmp_path, groups={"first": "lay-by.yaml", "second": {"file": "lay-by.yaml"} | use})
    )
    assert done.returncode != 0
    assert words in done.stderr


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ports: {IN: g.IN}\ngroups: {g: g.yaml}", "does this file use itself?"),
        (
            "ports: {IN: a.BEGIN}\ncourses: {a: {path: [{straight: $far}]}}",
            "g.yaml:2:33: error: unknown parameter 'far'",
        ),
        ("ports: {IN: a.BEGIN}\ncourses: {a: &a {path: [{straight: 9}]}, b: *a}", "nothing says where 'g_b' lies"),
        ("ports: {IN: c.BEGIN}\ncourses: {a: {path: [{straight: 9}]}}", "unknown node 'g_c'"),
        (
            "ports: {IN: a.BEGIN}\ncourses: {a: &a {path: [{straight: 9}]}, b: *a}\n"
            "connections: {a.END: [b.BEGIN, b.END]}",
            "there is no choice within it",
        ),
    ],
)
def test_a_faulty_file_names_its_cause(tmp_path, text, words):
    (tmp_path / "g.yaml").write_text(text)
    done = lab.attempt("check", lab.scenario(tmp_path / "s.yaml", groups={"g": "g.yaml"}))
    assert done.returncode != 0
    assert words in done.stderr


def test_python_adds_a_group_whose_forks_take_turns(tmp_path):
    (tmp_path / "lay-by.yaml").write_text(block_with("rest: {path: auto"))
    scenario = roadloom.Scenario(visibility=200).course("road", [{"straight": 100}])
    scenario = scenario.group("stop", tmp_path / "lay-by.yaml", {"length": 300}).connect("road.END", "stop.IN")
    for turn, member in (("right", "stop_rest"), ("straight", "stop_main")):
        with roadloom.Drive(scenario, turns=[turn], rate=20) as drive:
            drive.run()
        assert drive.route == ["road", "stop_exit", member, "stop_entry"]
