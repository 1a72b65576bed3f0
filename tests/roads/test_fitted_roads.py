"""`path: auto`, and loops that miss."""

import json
import math
import random

import lab
import pytest
import yaml

RAMP = {"cross_section": "ramp", "speed_limit": "60 km/h"}


def swing(first, second):
    return [{first: "20 deg", "radius": 300}, {second: "20 deg", "radius": 300}]


def lay_by(path, main=0.0, back=None):
    """A ramp that leaves and rejoins. It closes exactly where the main road is `main` = 0 m longer than it must be."""
    length = 1200 * math.sin(math.radians(20))
    return lab.scenario(
        path,
        start={"node": "before", "s": 100, "speed": "60 km/h"},
        courses={
            "before": {"path": [{"straight": 200}]},
            "beside": {"path": [{"straight": length + main}]},
            "after": {"path": [{"straight": 2000}]},
            "out": {"path": swing("right", "left")} | RAMP,
            "back": {"path": swing("left", "right")} | RAMP | (back or {}),
        },
        areas={"exit": {"template": "off_ramp"}, "entry": {"template": "on_ramp"}},
        connections={
            "before.END": "exit.BOTTOM_1",
            "exit.TOP_1": "beside.BEGIN",
            "beside.END": "entry.BOTTOM_1",
            "entry.TOP_1": "after.BEGIN",
            "exit.TOP_2": "out.BEGIN",
            "out.END": "back.BEGIN",
            "back.END": "entry.BOTTOM_2",
        },
    )


def snapshots_of(file, *words):
    out = file.with_suffix(".snapshots")
    result = lab.run("drive", file, "--headless", "--snapshots", out, "--layers", "roads", *words)
    return result, lab.read_events(out)


def assert_rejoins(file):
    result, shots = snapshots_of(file, "--turns", "right", "--duration", 65)
    assert result["route"] == ["before", "exit", "out", "back", "entry", "after"]
    assert result["conflicts"] == 0
    entries = {road["piece"]: road for shot in shots for road in shot["roads"] if road["node"] == "entry"}
    assert len(entries) == 1
    assert all(port["to"] for road in entries.values() for port in road["ports"])


@pytest.mark.parametrize("miss", [0.0015, -0.4, 1.5])
def test_a_ramp_that_misses_by_a_little_is_eased_in(tmp_path, miss):
    assert_rejoins(lay_by(tmp_path / "s.yaml", miss))


def test_a_miss_in_height_is_eased_too(tmp_path):
    assert_rejoins(lay_by(tmp_path / "s.yaml", back={"elevation": [[0, 0], [200, 0.8]]}))


@pytest.mark.parametrize(
    ("main", "back", "words"),
    [
        (120, None, "by 120.000 m and 0.00 deg: that lies 120.000 m further on"),
        (0, {"elevation": [[0, 0], [200, 7]]}, "7.000 m lower"),
        (0, {"path": [*swing("left", "right"), {"left": "3 deg", "radius": 20}]}, "3.00 deg"),
    ],
)
def test_a_larger_miss_is_an_error_with_its_size(tmp_path, main, back, words):
    done = lab.attempt("check", lay_by(tmp_path / "s.yaml", main, back))
    assert done.returncode != 0
    assert "error: back.END misses entry.BOTTOM_2" in done.stderr
    assert words in done.stderr


def test_auto_takes_up_what_is_missing(tmp_path):
    assert_rejoins(lay_by(tmp_path / "s.yaml", 120, {"path": "auto"}))


def ring(path, radius, miss):
    """Four bends, which miss their beginning sideways."""
    bend = {"left": "90 deg", "radius": radius}
    courses = {
        "a": {"path": [bend]},
        "b": {"path": [bend]},
        "c": {"path": [bend, {"straight": miss}]},
        "d": {"path": [bend]},
    }
    connections = {"a.END": "b.BEGIN", "b.END": "c.BEGIN", "c.END": "d.BEGIN", "d.END": "a.BEGIN"}
    return lab.scenario(path, visibility=50, start="a", courses=courses, connections=connections)


def test_a_ring_that_misses_is_an_error_only_where_it_runs_into_itself(tmp_path):
    assert "by 5.000 m and 0.00 deg" in lab.attempt("check", ring(tmp_path / "s.yaml", 50, 5)).stderr
    assert lab.run("check", ring(tmp_path / "s.yaml", 4000, 600))["ok"]


def between(folder, end, heading, height, **keys):
    """A course that fits itself from the origin to that place."""
    stub = {"path": [{"straight": 5}]}
    group = {
        "ports": {"IN": "a.BEGIN", "OUT": "b.END"},
        "courses": {"a": stub, "fit": {"path": "auto"} | keys, "b": stub},
        "connections": {"a.END": "fit.BEGIN", "fit.END": "b.BEGIN"},
        "places": {"a.BEGIN": {"at": [-5, 0]}, "b.BEGIN": {"at": end, "heading": f"{heading} deg", "height": height}},
    }
    (folder / "group.yaml").write_text(yaml.safe_dump(group, sort_keys=False))
    return lab.scenario(folder / "s.yaml", visibility=3000, start="g", courses={}, groups={"g": "group.yaml"})


@pytest.mark.parametrize("seed", range(8))
def test_a_fitted_road_arrives_and_keeps_the_guidelines(tmp_path, seed):
    dice = random.Random(seed)
    end = [dice.uniform(700, 1200), dice.uniform(-600, 600)]
    heading, height = dice.uniform(-120, 120), dice.uniform(-15, 15)
    _, shots = snapshots_of(between(tmp_path, end, heading, height, design_speed="60 km/h"), "--duration", 0.1)
    road = next(road for road in shots[0]["roads"] if road["node"] == "g_fit")
    port = road["ports"][1]
    assert (port["x"] - 5, port["y"], port["z"]) == pytest.approx((*end, height), abs=1e-3)
    assert port["heading"] == pytest.approx(math.radians(heading), abs=1e-4)
    assert port["to"]
    steps = [(b[1] - a[1], b[2] - a[2], b[3] - a[3]) for a, b in zip(road["centre"], road["centre"][1:], strict=False)]
    headings = [math.atan2(dy, dx) for dx, dy, _ in steps]
    curvatures = [math.remainder(b - a, math.tau) / 10 for a, b in zip(headings, headings[1:], strict=False)]
    assert max(map(abs, curvatures)) < 1.01 / 120
    # A clothoid with the parameter A changes its curvature by 1 / A^2 for each metre.
    assert max(abs(b - a) / 10 for a, b in zip(curvatures, curvatures[1:], strict=False)) < 1.05 / 40**2
    assert max(abs(dz) / 10 for *_, dz in steps) < 0.08


def test_a_design_speed_that_does_not_fit_names_the_one_that_does(tmp_path):
    done = lab.attempt("check", between(tmp_path, [150, 150], 90, 0, design_speed="100 km/h"))
    assert "the highest design_speed that works is 60 km/h" in done.stderr
    assert "group.yaml:" in done.stderr
    assert lab.run("check", between(tmp_path, [150, 150], 90, 0, design_speed="60 km/h"))["ok"]


def test_without_a_design_speed_it_is_laid_slower_with_a_warning(tmp_path):
    (warning,) = lab.run("check", between(tmp_path, [150, 150], 90, 0))["warnings"]
    assert "it is laid for 60 km/h" in warning["message"]


def test_what_cannot_be_fitted_says_why(tmp_path):
    assert "no road fits here" in lab.attempt("check", between(tmp_path, [3, 3], 90, 0)).stderr
    file = lay_by(tmp_path / "s.yaml", 0, {"path": "auto"})
    keys = yaml.safe_load(file.read_text())
    keys["courses"]["beside"]["path"] = [{"random": 3000}]
    file.write_text(json.dumps(keys))
    assert "nothing says where entry.BOTTOM_2 lies from out.END" in lab.attempt("check", file).stderr
    del keys["connections"]["back.END"]
    file.write_text(json.dumps(keys))
    assert "END has no connection" in lab.attempt("check", file).stderr
