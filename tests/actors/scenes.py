"""Drives a road with actors, and gives their tracks."""

import json
import math
from dataclasses import dataclass

import lab
import yaml

SPEED = 20  # m/s of the driver, which is the limit


@dataclass
class Played:
    result: dict
    events: list
    snapshots: list

    def track(self, name):
        return [
            actor | {"time": shot["time"], "driver": shot["driver"]}
            for shot in self.snapshots
            for actor in shot["actors"]
            if actor["name"] == name
        ]

    def at(self, name, time):
        return min(self.track(name), key=lambda point: abs(point["time"] - time))

    def of_kind(self, kind):
        return lab.of_kind(self.events, kind)

    @property
    def onset(self):
        (stage,) = self.of_kind("stage")
        return stage


def write(folder, actors, course=None, **keys):
    """The road runs along x. Its driving lanes are at y = -4.375 and -8.125, and its shoulder at -12."""
    road = {"path": [{"straight": 3000}], "cross_section": "RQ29.5", "speed_limit": "72 km/h"}
    road |= (course or {}) | {"actors": yaml.safe_load(actors)}
    return lab.scenario(folder / "scene.yaml", **{"courses": {"road": road}} | keys)


def play_file(file, seconds, *words, every=0.1):
    shots = file.with_suffix(".shots")
    layers = "actors,vehicles,pedestrians"
    result, events = lab.drive(
        file, "--duration", seconds, "--snapshots", shots, "--every", every, "--layers", layers, *words
    )
    return Played(result, events, [json.loads(line) for line in shots.read_text(encoding="utf-8").splitlines()])


def play(folder, actors, seconds, *words, course=None, **keys):
    return play_file(write(folder, actors, course, **keys), seconds, *words)


def boxes_overlap(a, b):
    def half(box, axis):
        turn = box["heading"] - axis
        return (box["length"] * abs(math.cos(turn)) + box["width"] * abs(math.sin(turn))) / 2

    axes = [box["heading"] + turn for box in (a, b) for turn in (0, math.pi / 2)]
    apart = [abs((b["x"] - a["x"]) * math.cos(axis) + (b["y"] - a["y"]) * math.sin(axis)) for axis in axes]
    return all(gap < half(a, axis) + half(b, axis) - 0.05 for gap, axis in zip(apart, axes, strict=True))


def broken_promises(snapshots):
    """Vehicles that come, go or jump in view, or that overlap."""
    found = []
    for before, after in zip(snapshots, snapshots[1:], strict=False):
        old, new = ({each["id"]: each for each in shot["vehicles"]} for shot in (before, after))
        elapsed = after["time"] - before["time"]
        eye = (after["driver"]["x"], after["driver"]["y"])
        for number in old.keys() | new.keys():
            places = [(each[number]["x"], each[number]["y"]) for each in (old, new) if number in each]
            if math.dist(places[0], eye) > after["visibility"] - 100 * elapsed:
                continue
            if len(places) == 1:
                found.append((after["time"], number, "came or went"))
            elif math.dist(*places) > max(abs(old[number]["speed"]), abs(new[number]["speed"])) * elapsed * 1.1 + 0.3:
                found.append((after["time"], number, "jumped"))
        listed = after["vehicles"]
        found += [
            (after["time"], a["id"], "overlaps")
            for index, a in enumerate(listed)
            for b in listed[:index]
            if abs(a["x"] - b["x"]) < 12 and boxes_overlap(a, b)
        ]
    return found
