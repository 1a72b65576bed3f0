"""Traffic and the automatic driver at closures, obstacles, and lanes that open or end.

The roads are straight and start at the origin, so x is s and y is t.
"""

import json

import lab
import numpy as np
import pytest

INNER, OUTER = -4.375, -8.125  # t of the lanes -3 and -4 of RQ29.5
WORKS = [{"lane": -4, "from": 900, "to": 1100, "taper": 100}]


def drive(tmp_path, road, *words, length=1600, every=0.25, **keys):
    """Gives the result, the events and the snapshots."""
    course = {"path": [{"straight": length}], "cross_section": "RQ29.5", "speed_limit": "100 km/h"} | road
    file = lab.scenario(tmp_path / "road.yaml", courses={"road": course} | keys.pop("courses", {}), **keys)
    shots = tmp_path / "shots.jsonl"
    result, events = lab.drive(
        file, "--rate", 20, "--snapshots", shots, "--every", every, "--layers", "vehicles", *words
    )
    return result, events, [json.loads(line) for line in shots.read_text(encoding="utf-8").splitlines()]


def track(shots):
    """The driver's x, y and speed."""
    return np.array([[shot["driver"][key] for key in ("x", "y", "speed")] for shot in shots]).T


def sightings(shots):
    return [vehicle for shot in shots for vehicle in shot["vehicles"]]


def reach(vehicle, axis):
    turn = vehicle["heading"] - axis
    return (vehicle["length"] * abs(np.cos(turn)) + vehicle["width"] * abs(np.sin(turn))) / 2


def overlap(a, b):
    axes = [one["heading"] + turn for one in (a, b) for turn in (0, np.pi / 2)]
    dx, dy = b["x"] - a["x"], b["y"] - a["y"]
    return all(abs(dx * np.cos(axis) + dy * np.sin(axis)) < reach(a, axis) + reach(b, axis) for axis in axes)


def crashes(shots):
    found = set()
    for shot in shots:
        row = sorted(shot["vehicles"], key=lambda vehicle: vehicle["x"])
        for index, a in enumerate(row):
            for b in row[index + 1 :]:
                if b["x"] - a["x"] > 10:
                    break
                if abs(b["y"] - a["y"]) < 4 and overlap(a, b):
                    found.add((a["id"], b["id"]))
    return found


def inside(shots, xs, ys):
    """The ids of the vehicles that reach into a rectangle."""
    box = {"x": np.mean(xs), "y": np.mean(ys), "heading": 0, "length": np.ptp(xs), "width": np.ptp(ys)}
    near = (one for one in sightings(shots) if xs[0] - 6 < one["x"] < xs[1] + 6 and abs(one["y"] - box["y"]) < 5)
    return {one["id"] for one in near if overlap(one, box)}


def passing(shots, x):
    """When each vehicle that drives towards END is first seen beyond x, having been seen before it."""
    before, times = set(), {}
    for shot in shots:
        for one in shot["vehicles"]:
            if one["x"] < x and np.cos(one["heading"]) > 0:
                before.add(one["id"])
            elif one["id"] in before:
                times.setdefault(one["id"], shot["time"])
    return sorted(times.values())


def test_in_an_hour_of_dense_traffic_nobody_enters_the_closure_and_the_queue_moves(tmp_path):
    """The driver creeps along the other carriageway, so that the zone stays in view."""
    road = {
        "closed": [WORKS[0] | {"from": 1900, "to": 2100}],
        "stretches": [{"side": "left", "speed_limit": "1 km/h"}],
        "traffic": {"density": 40, "trucks": "15%"},
    }
    start = {"node": "road", "s": 2500, "lane": 4}
    _, _, shots = drive(tmp_path, road, "--duration", 3600, length=4000, every=2, visibility=900, start=start)
    assert not inside(shots, (1900, 2100), (OUTER - 1.875, OUTER + 1.875 - 0.15))
    assert not crashes(shots)
    times = passing(shots, 2100)
    assert len(times) > 1000
    assert np.diff(times).max() < 30


@pytest.mark.parametrize("side", ["right", "left"])
def test_the_automatic_driver_merges_before_the_taper(tmp_path, side):
    sign = 1 if side == "right" else -1
    road = {"closed": [WORKS[0] | {"lane": -4 * sign}], "traffic": {"density": 20}}
    result, _, shots = drive(tmp_path, road, "--distance", 1300, drive_on=side)
    x, y, _ = track(shots)
    assert (result["ended"], result["collisions"], result["obstacle_collisions"]) == ("distance", 0, 0)
    assert y[0] == pytest.approx(sign * OUTER, abs=0.1)
    assert y[(x > 850) & (x < 1100)] == pytest.approx(sign * INNER, abs=0.4)


def test_all_pass_a_crate_in_the_other_lane(tmp_path):
    road = {"objects": [{"type": "cargo", "s": 700, "lane": -4}], "traffic": {"density": 20}}
    result, _, shots = drive(tmp_path, road, "--distance", 1000, visibility=700)
    assert (result["ended"], result["obstacle_collisions"]) == ("distance", 0)
    assert not inside(shots, (699.4, 700.6), (OUTER - 0.4, OUTER + 0.4))
    assert len(passing(shots, 700)) > 5


def test_the_driver_stops_where_all_lanes_are_blocked(tmp_path):
    road = {"objects": [{"type": "barrier", "s": 400, "lane": lane} for lane in (-3, -4)]}
    result, _, shots = drive(tmp_path, road)
    assert (result["ended"], result["obstacle_collisions"]) == ("dead_end", 0)
    assert 385 < track(shots)[0][-1] < 397


def test_all_leave_a_lane_that_ends(tmp_path):
    road = {"stretches": [{"from": 700, "remove": -4}], "traffic": {"density": 20}}
    result, _, shots = drive(tmp_path, road, "--distance", 1200, visibility=600)
    assert (result["ended"], result["collisions"]) == ("distance", 0)
    assert not inside(shots, (700, 1600), (OUTER - 1.8, OUTER + 1.5))
    assert not crashes(shots)


def test_both_directions_take_turns_under_one_way_working(tmp_path):
    road = {
        "cross_section": "RQ10.5",
        "speed_limit": "70 km/h",
        "closed": [{"lane": -1, "from": 900, "to": 1000}],
        "traffic": {"density": 10},
    }
    result, events, shots = drive(tmp_path, road, "--distance", 1300, visibility=1000, length=3000)
    assert (result["ended"], result["collisions"], result["obstacle_collisions"]) == ("distance", 0, 0)
    assert not any(each["ran_red"] for each in lab.of_kind(events, "stop_line"))
    assert not inside(shots, (900, 1000), (-3.5, -0.35))
    assert not crashes(shots)
    ways = [{np.cos(one["heading"]) > 0 for one in shot["vehicles"] if 900 < one["x"] < 1000} for shot in shots]
    assert {True} in ways
    assert {False} in ways
    assert {True, False} not in ways


def test_the_driver_slows_down_for_a_hump(tmp_path):
    road = {"cross_section": "street", "speed_limit": "50 km/h", "objects": [{"type": "hump", "s": 300}]}
    _, _, shots = drive(tmp_path, road, "--distance", 400, start={"node": "road", "speed": "50 km/h"})
    x, _, speed = track(shots)
    assert np.interp(300, x, speed) * 3.6 == pytest.approx(25, abs=3)


def test_a_car_that_pulls_out_behind_a_waiting_truck_does_not_lock_the_queue(tmp_path):
    road = {"path": [{"straight": 800}], "cross_section": "RQ29.5", "speed_limit": "100 km/h"}
    file = lab.scenario(
        tmp_path / "road.yaml",
        visibility=300,
        courses={"road": road | {"objects": [{"type": "van", "s": 600, "lane": -4}]}},
        connections={"road.END": "road.BEGIN"},
        traffic={"density": 20, "trucks": "30 %"},
    )
    result, _ = lab.drive(file, "--rate", 20, "--seed", 15, "--distance", 4000, "--duration", 400)
    assert (result["ended"], result["collisions"]) == ("distance", 0)
