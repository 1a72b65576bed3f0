"""From drives that are made to meet every kind of event."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import roadloom
from product import ROOT, SCENARIO, served

from .groups import Name

Event = dict[str, Any]

SESSION = """
roadloom: 1
visibility: 100
start: road
design: {practice: {trials: 1, until: false}}
courses: {road: {trial: true, path: [{straight: 100}]}}
connections: {road.END: road.BEGIN}
session: {start: {ask: kss}}
tasks: {dot: {type: drt, marker: 1}}
streams: {eyes: {}}
gaze: {stream: eyes, areas: {ahead: {left: [-9 deg, 9 deg], up: [-9 deg, 9 deg]}}}
"""

LIGHTS = """
roadloom: 1
visibility: 200
traffic: none
start: {node: road, speed: 50 km/h}
courses: {road: {path: [{straight: 300}], signals: [{s: 100, red: none}], gantries: {board: {s: 200}}}}
rules: [{enter: road, signal: {node: road, amber_at: 1.5 s}, gantry: {node: road, limit: 60 km/h}}]
"""

AUTOMATION = """
roadloom: 1
visibility: 200
start: {node: road, speed: 50 km/h}
automation: {mode: full, lane_warning: true}
courses: {road: {path: [{straight: 300}]}}
rules: [{enter: road, fail: steering, take_over: now, false_alarm: lane_warning}]
"""

PARADIGMS = """
roadloom: 1
visibility: 100
traffic: none
start: {node: road, speed: 50 km/h}
defaults: {cross_section: RQ20, speed_limit: 50 km/h}
courses:
  road:
    path: [{straight: 600}]
    lane_signs: {count: 1, first: 50}
    actors: {cars: {type: stream, at: 100, gaps: [1 s]}}
"""


def kinds_in_sources() -> set[str]:
    folders = ("instantiation", "traffic_gpu", "experiment", "records", "service")
    sources = "".join(file.read_text() for folder in folders for file in (ROOT / folder).rglob("*.[ch]pp"))
    values = re.findall(r'(?:(?<!without\()\{|computed\()"event", ([^})]*)', sources)
    return set(re.findall(r'"(\w+)"', " ".join(values)))


def collide(drive: roadloom.Drive, bodies: str) -> None:
    """Moves the car onto the nearest of the vehicles or figures, in strides that a pose may make."""
    for _ in range(20):
        car = complex(drive.state["driver"]["x"], drive.state["driver"]["y"])
        way = min((complex(each["x"], each["y"]) - car for each in getattr(drive, bodies)), key=abs)
        place = car + way * 40 / max(abs(way), 40)
        drive.step(pose=roadloom.Pose(place.real, place.imag, heading=0))


def events_of_mishaps() -> list[Event]:
    scenario = roadloom.Scenario.load(SCENARIO)
    with roadloom.Drive(scenario.rule(when="time > 0", stage="cutter"), vehicles=40) as drive:
        drive.edit(force={"hill.END": "flat"}, personality={"vehicle": drive.vehicles[0]["id"]}, pause=True)
        drive.edit(pause=False)
        collide(drive, "vehicles")
        collide(drive, "figures")
    return drive.events


def events_of_a_clamp() -> list[Event]:
    scenario = roadloom.Scenario(start="road", variables={"sight": 100}).course(
        "road", [{"straight": 500}], fog="sight"
    )
    return roadloom.Drive(scenario, set={"sight": 1}).events


def events_of_a_session(folder: Path) -> list[Event]:
    """Practice that never meets its criterion is a deviation."""
    file = folder / "session.yaml"
    file.write_text(SESSION)
    with roadloom.Drive(file, simulated=True) as drive:
        drive.report_onset(1, "screen", 0.02)
        for _ in range(20):
            drive.step()
            drive.add_samples("eyes", drive.state["time"], [0.5, 0.5])
        drive.run()
    return drive.events


def events_of_a_short_drive(folder: Path, scenario: str) -> list[Event]:
    file = folder / "short.yaml"
    file.write_text(scenario)
    with roadloom.Drive(file, duration=12) as drive:
        drive.run()
    return drive.events


def events_of_a_service(folder: Path) -> Iterator[Event]:
    """A participant who drives twice draws a notice."""
    with served(SCENARIO, folder / "twice.db", "--start") as service:
        client = roadloom.Client(service["url"])
        client.stop()
        client.next(participant=1)
        client.start()
        for event in client.stream(from_start=True):
            if event["event"] == "state":
                return
            yield event


def event_names(folder: Path) -> Iterator[Name]:
    whole = roadloom.Drive(SCENARIO, turns=["straight", "straight"], duration=900)
    whole.run()
    others = [*events_of_mishaps(), *events_of_a_clamp(), *events_of_a_session(folder), *events_of_a_service(folder)]
    for scenario in (LIGHTS, AUTOMATION, PARADIGMS):
        others += events_of_a_short_drive(folder, scenario)
    for event in [*whole.events, *others]:
        yield "events", event["event"]
        yield from ((f"event {event['event']}", key) for key in event.keys() - {"time", "event"})
