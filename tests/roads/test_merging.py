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
