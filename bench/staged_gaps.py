"""How closely staged events keep their gap, on random roads, at 60 to 130 km/h and in traffic.

Usage: python3 bench/staged_gaps.py build/bin/roadloom
"""

import itertools
import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

GAPS = {"lead": 1.5, "cut_in": 1.0, "broken_down": 5.0, "oncoming": 4.0, "crossing": 3.0, "pedestrian": 3.0}  # s
SPEEDS = (60, 95, 130)  # km/h
DENSITIES = (0, 8, 20)  # vehicles per km of lane
SEEDS = (1, 2, 3)
TOLERANCE = 0.05  # s


def scenario(kind: str, speed: int, density: int, seed: int) -> str:
    """Traffic has the road to itself for a while before the one trial."""
    place = "from: LEFT_1" if kind == "crossing" else "at: 2000"
    actors = f"actors: {{one: {{type: {kind}, gap: {GAPS[kind]}, {place}}}}}"
    on_trial, at_junction = ("", actors) if kind == "crossing" else (actors, "")
    return f"""roadloom: 1
seed: {seed}
visibility: 600
start: {{node: before, s: 700, speed: {speed} km/h}}
defaults: {{cross_section: {"RQ26" if kind == "cut_in" else "RQ10.5"}, speed_limit: {speed} km/h, landscape: bare}}
traffic: {{density: {density}}}
courses:
  before: {{path: [{{straight: 2000}}]}}
  trial: {{path: [{{random: 3000, design_speed: 120 km/h}}], {on_trial}}}
  beyond: {{path: [{{straight: 3000}}]}}
areas:
  junction: {{template: crossroads, control: {{priority: [BOTTOM_1, TOP_1]}}, {at_junction}}}
connections:
  before.END: trial.BEGIN
  trial.END: junction.BOTTOM_1
  junction.TOP_1: beyond.BEGIN
  junction.LEFT_1: beyond.BEGIN
  junction.RIGHT_1: beyond.BEGIN
rules: [{{after: one, stop: true}}, {{pass: {{node: beyond, s: 50}}, stop: true}}]
"""


def error_of(case: tuple[str, int, int, int]) -> float | None:
    """By how many s the gap was off; None where the event was missed."""
    with tempfile.TemporaryDirectory() as folder:
        file, events = Path(folder) / "trial.yaml", Path(folder) / "events"
        file.write_text(scenario(*case))
        flags = ["--headless", "--turns", "straight", "--threads", "1", "--events", str(events)]
        subprocess.run([sys.argv[1], "drive", file, *flags], check=True, capture_output=True)
        for event in map(json.loads, events.read_text().splitlines()):
            if event["event"] == "stage":
                return abs(float(event["gap"] or "inf") - GAPS[case[0]])
    return None


def main() -> None:
    print(f"type          within {TOLERANCE} s  missed  worst, s")
    for kind in GAPS:
        with ThreadPoolExecutor(2) as pool:
            errors = list(pool.map(error_of, itertools.product([kind], SPEEDS, DENSITIES, SEEDS)))
        played = [error for error in errors if error is not None]
        kept = sum(error <= TOLERANCE for error in played)
        print(f"{kind:13} {kept:7} of {len(errors)} {errors.count(None):7} {max(played, default=0):9.3f}")


if __name__ == "__main__":
    main()
