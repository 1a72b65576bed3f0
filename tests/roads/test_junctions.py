"""Junctions and roundabouts at any angle: their form, their islands and zebras, and the traffic in them."""

import csv
import io
import itertools
import json
import math
import random
import re

import lab
import numpy as np
import pytest

PORTS = {
    3: ["BOTTOM_1", "LEFT_1", "RIGHT_1"],
    4: ["BOTTOM_1", "LEFT_1", "TOP_1", "RIGHT_1"],
    5: ["BOTTOM_1", "LEFT_1", "TOP_1", "TOP_2", "RIGHT_1"],
}
APPROACH = 300  # m along x, from the origin to BOTTOM_1


def junction(tmp_path, area, **keys):
    """The area `j`, with a straight street at each port that is named after it."""
    ports = PORTS[area.get("arms", 4)]
    plain = {
        "visibility": 400,
        "defaults": {"cross_section": "street", "speed_limit": "50 km/h", "landscape": {"type": "bare", "width": 20}},
        "start": {"node": "bottom_1", "s": APPROACH - 20},
        "areas": {"j": area},
        "courses": {port.lower(): {"path": [{"straight": APPROACH if port == "BOTTOM_1" else 900}]} for port in ports},
        "connections": {"bottom_1.END": "j.BOTTOM_1"} | {f"j.{port}": f"{port.lower()}.BEGIN" for port in ports[1:]},
    }
    return lab.scenario(tmp_path / "junction.yaml", **plain | keys)


def query(file, kind, head, rows):
    text = "\n".join([head, *(",".join(map(str, row)) for row in rows)])
    done = lab.attempt("query", file, kind, input=text + "\n")
    return list(csv.DictReader(io.StringIO(done.stdout)))


def surfaces(file, points):
    return [row["surface"] for row in query(file, "ground", "x,y", points)]


def watch(file, layers, *words):
    """Gives the result and the snapshots of a drive."""
    path = file.with_suffix(".snapshots")
    result = lab.run("drive", file, "--headless", "--rate", 20, "--snapshots", path, "--layers", layers, *words)
    return result, [json.loads(line) for line in path.read_text().splitlines()]


def error_of(file):
    done = lab.attempt("check", file)
    assert done.returncode == 1
    return done.stderr


def test_arms_lead_where_their_angles_say(tmp_path):
    file = junction(tmp_path, {"template": "junction", "arms": 5, "ports": {"TOP_2": {"angle": "-20 deg"}}})
    starts = query(file, "point", "road,s,t", [(port.lower(), 0, 0) for port in PORTS[5][1:]])
    assert [math.degrees(float(row["heading"])) for row in starts] == pytest.approx([108, 36, -20, -108], abs=1e-3)


@pytest.mark.parametrize(("template", "least"), [("crossroads", 30), ("roundabout", 35)])
def test_arms_that_are_too_close_name_the_nearest_angle(tmp_path, template, least):
    def with_angle(angle):
        area = {"template": template, "ports": {"LEFT_1": {"angle": f"{angle} deg"}}}
        return lab.scenario(
            tmp_path / "close.yaml", areas={"j": area | {"cross_section": "street"}}, start="j", courses={}
        )

    message = error_of(with_angle(least - 1))
    assert re.search(
        rf"close.yaml:\d+:.*need at least {least} deg; the nearest 'angle' for LEFT_1 is {least} deg", message
    )
    assert lab.run("check", with_angle(least))["ok"]


@pytest.mark.parametrize(
    ("area", "message"),
    [
        ({"template": "roundabout", "turn_lanes": "left"}, "'turn_lanes' is only for"),
        ({"template": "crossroads", "ring_lanes": 2}, "'ring_lanes' is only for"),
        ({"template": "transition", "ports": {"TOP_1": {"angle": "9 deg"}}}, "'angle' is only for"),
        ({"template": "junction", "arms": ["BOTTOM_1", "TOP_1"]}, "from 3 to 5 arms"),
        ({"template": "t_junction", "ports": {"LEFT_1": {"turn_lanes": "left"}}}, "LEFT_1 has no left turn"),
        ({"template": "t_junction", "ports": {"BOTTOM_1": {"turn_lanes": "both"}}}, "has no way straight on"),
        ({"template": "crossroads", "ports": {"TOP_1": {"cross_section": "RQ20", "island": True}}}, "a median already"),
        ({"template": "junction", "arms": 5, "size": [20, 20]}, "these arms need at least"),
    ],
)
def test_what_cannot_be_built_is_refused(tmp_path, area, message):
    assert message in error_of(lab.scenario(tmp_path / "bad.yaml", areas={"j": area}, start="j", courses={}))


@pytest.mark.parametrize("template", ["junction", "roundabout"])
def test_a_sloped_area_and_the_ends_of_its_courses_lie_in_one_plane(tmp_path, template):
    file = junction(tmp_path, {"template": template, "arms": 5, "slope": ["-5%", "7%"]})
    ends = [(port.lower(), APPROACH if port == "BOTTOM_1" else 0, t) for port in PORTS[5] for t in (-5.75, 0, 5.75)]
    lane = "j.BOTTOM_1_1_LEFT_1_1" if template == "junction" else "j.LEFT_1_entry_1"
    rows = query(file, "point", "road,s,t", ends + [(lane, s, t) for s in range(12) for t in (-1.6, 1.6)])
    points = np.array([[float(row[axis]) for axis in "xyz"] for row in rows])
    # The area's upward is the world's x, and its rightward the world's -y.
    assert np.ptp(points @ [-0.07, -0.05, 1]) < 1e-3


def random_area(seed):
    draw = random.Random(seed)
    arms = draw.choice([3, 4, 5])
    shares = [draw.random() for _ in range(arms)]
    gaps = [40 + (360 - 40 * arms) * share / sum(shares) for share in shares]
    angles = itertools.accumulate(gaps[:-1], lambda angle, gap: angle - gap, initial=180)
    ports = {port: {"angle": f"{angle:.1f} deg"} for port, angle in zip(PORTS[arms], angles, strict=True)}
    lanes = draw.choice(["none", "left", "right", "both"])
    return {"template": "junction", "arms": arms, "ports": ports, "turn_lanes": lanes, "island": draw.random() < 0.5}


@pytest.mark.parametrize("seed", range(5))
def test_every_way_across_a_random_junction_is_asphalt(tmp_path, seed):
    area = random_area(seed)
    file = junction(tmp_path, area, drive_on=["right", "left"][seed % 2], visibility=600)
    ways = [f"j.{a}_1_{b}_1" for a, b in itertools.permutations(area["ports"], 2)]
    places = [(way, s, t) for way in ways for s in range(100) for t in (-1.5, 1.5)]
    found = [
        (place, row) for place, row in zip(places, query(file, "point", "road,s,t", places), strict=True) if row["x"]
    ]
    assert {place[0] for place, _ in found} == set(ways)
    assert max(abs(float(row["curvature"])) for _, row in found) < 1 / 8
    assert set(surfaces(file, [(row["x"], row["y"]) for _, row in found])) == {"asphalt"}


def runs_along_the_axis(file, y, length):
    """The surfaces from BOTTOM_1 inward, each with the m from the port at which it begins."""
    found = surfaces(file, [(APPROACH + 0.05 + 0.1 * step, y) for step in range(10 * length)])
    return [(kind, 0.1 * step) for step, kind in enumerate(found) if step == 0 or kind != found[step - 1]]


def test_a_splitter_island_begins_beyond_the_crosswalk_with_a_blunt_nose(tmp_path):
    file = junction(tmp_path, {"template": "roundabout"})
    middle, aside = runs_along_the_axis(file, 0.01, 25), runs_along_the_axis(file, 0.4, 25)
    assert [kind for kind, _ in middle] == ["asphalt", "pavement", "asphalt"]
    assert middle[1][1] > 4
    assert 0 < aside[1][1] - middle[1][1] < 0.5


@pytest.mark.parametrize("template", ["crossroads", "roundabout"])
def test_an_island_has_a_gap_for_its_zebra(tmp_path, template):
    file = junction(tmp_path, {"template": template, "island": True, "zebra": True})
    runs = runs_along_the_axis(file, 0.01, 26 if template == "roundabout" else 55)
    assert [kind for kind, _ in runs] == ["asphalt", "pavement", "asphalt", "pavement", "asphalt"]
    assert runs[3][1] - runs[2][1] == pytest.approx(2.8, abs=0.11)


@pytest.mark.parametrize("side", ["right", "left"])
def test_the_automatic_driver_takes_the_lane_for_its_turn(tmp_path, side):
    file = junction(tmp_path, {"template": "crossroads", "turn_lanes": "both"}, drive_on=side)
    through = 3.25  # m from the axis, in an arm that has widened by one lane
    for turn, port, aside in (("left", "left_1", 3.25), ("straight", "top_1", 0), ("right", "right_1", -3.25)):
        result, snapshots = watch(file, "roads", "--turns", turn, "--distance", 320)
        assert result["route"] == ["bottom_1", "j", port]
        beside = [each["driver"]["y"] for each in snapshots if 75 < each["driver"]["x"] - APPROACH < 100]
        assert beside == pytest.approx([aside + (through if side == "left" else -through)] * len(beside), abs=0.15)
        assert beside


@pytest.mark.parametrize(("section", "lanes"), [("street", 2), ("RQ20", 1)])
def test_a_ring_has_as_many_lanes_as_asked(tmp_path, section, lanes):
    defaults = {"cross_section": section, "landscape": {"type": "bare", "width": 20}}
    file = junction(tmp_path, {"template": "roundabout", "ring_lanes": lanes}, defaults=defaults)
    rows = query(file, "point", "road,s,t", [(f"j.BOTTOM_1_onward_{lane}", 0, 0) for lane in (1, 2, 3)])
    assert sum(bool(row["x"]) for row in rows) == lanes
    assert lab.run("drive", file, "--headless", "--turns", "LEFT_1", "--distance", 250)["route"][-1] == "left_1"


def test_one_course_may_follow_ports_of_different_slopes(tmp_path):
    courses = {"bottom_1": {"path": [{"straight": APPROACH}]}, "side": {"path": [{"straight": 300}]}}
    connections = {"bottom_1.END": "j.BOTTOM_1"} | {f"j.{port}": "side.BEGIN" for port in PORTS[4][1:]}
    file = junction(
        tmp_path, {"template": "crossroads", "slope": ["4%", "3%"]}, courses=courses, connections=connections
    )
    for turn in ("left", "straight", "right"):
        result = lab.run("drive", file, "--headless", "--turns", turn, "--distance", 200)
        assert (result["route"], result["conflicts"]) == (["bottom_1", "j", "side"], 0)


def overlap(a, b):
    """Whether the boxes of two vehicles do, by their separating axes."""
    apart = np.array([b["x"] - a["x"], b["y"] - a["y"]])

    def reach(vehicle, angle):
        turn = vehicle["heading"] - angle
        return (abs(math.cos(turn)) * vehicle["length"] + abs(math.sin(turn)) * vehicle["width"]) / 2

    angles = [vehicle["heading"] + quarter for vehicle in (a, b) for quarter in (0, math.pi / 2)]
    return all(abs(apart @ [math.cos(x), math.sin(x)]) < reach(a, x) + reach(b, x) for x in angles)


@pytest.mark.parametrize(
    "area",
    [
        random_area(1) | {"turn_lanes": "both", "control": {"priority": ["BOTTOM_1", "LEFT_1"]}},
        {"template": "junction", "arms": 5, "control": "right_before_left", "slope": "5%"},
        {"template": "roundabout", "arms": 5, "ring_lanes": 2},
    ],
)
def test_traffic_and_people_get_through_without_touching(tmp_path, area):
    keys = {"traffic": {"density": 8}, "crowds": {"pedestrians": 40}, "start": {"node": "bottom_1", "s": 100}}
    file = junction(tmp_path, area | {"zebra": True, "island": True}, visibility=250, **keys)
    result, snapshots = watch(file, "vehicles,pedestrians", "--turns", "LEFT_1", "--distance", 650, "--duration", 300)
    assert (result["ended"], result["collisions"], result["route"][-1]) == ("distance", 0, "left_1")
    assert max(len(each["vehicles"]) for each in snapshots) > 8
    for each in snapshots:
        people = [{"x": x, "y": y, "heading": 0, "length": 0.3, "width": 0.3} for _, x, y, _ in each["pedestrians"]]
        for index, vehicle in enumerate(each["vehicles"]):
            for other in each["vehicles"][:index] + people:
                is_near = abs(vehicle["x"] - other["x"]) < 10 and abs(vehicle["y"] - other["y"]) < 10
                assert not (is_near and overlap(vehicle, other)), (each["time"], vehicle, other)


def test_the_example_is_driven_through_all_three():
    file = lab.EXAMPLES / "junctions.yaml"
    assert lab.run("check", file)["warnings"] == []
    result = lab.run("drive", file, "--headless", "--rate", 20, "--turns", "TOP_1,TOP_1,LEFT_1", "--distance", 1500)
    assert result["route"][1::2] == ["skew", "star", "circle"]
    assert result["collisions"] == 0
