"""Measures the longest step of demanding drives, with and without live edits, and the start on a large map.

Usage: python3 bench/late_steps.py build/bin/roadloom [FLAG...]

The flags go to each `bench step`. `netgenerate` must be on the PATH.
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

SCENARIOS = Path(__file__).parents[1] / "data/scenarios"
GRID = "--grid --grid.number 30 --grid.length 150 --grid.attach-length 200 --default.speed 13.9 --no-turnarounds true"

TOWN = """roadloom: 1
start: {node: north_south, s: 20}
traffic: {density: 8}
crowds: {pedestrians: 30}
defaults: {cross_section: street, speed_limit: 50 km/h, landscape: {type: inhabited}}
areas: {corner: {template: crossroads}}
courses:
  north_south: {path: [{straight: 200}]}
  east_west: {path: [{straight: 200}]}
connections:
  north_south.END: corner.BOTTOM_1
  east_west.END: corner.LEFT_1
  corner.TOP_1: north_south.BEGIN
  corner.RIGHT_1: east_west.BEGIN
"""

ROAD_TO_GRID = """roadloom: 1
start: {node: road, speed: 100 km/h}
traffic: {density: 8}
cross_sections: {one_way: {left: [], right: [{type: driving, width: 3.2}]}}
maps: {grid: grid.xodr}
courses:
  road: {cross_section: one_way, path: [{straight: 4 km}]}
connections: {road.END: grid.PORT}
"""


def output_of(*line: str | Path) -> str:
    return subprocess.run(line, check=True, capture_output=True, text=True).stdout


def measured(scenario: Path, flags: str) -> Any:
    return json.loads(output_of(sys.argv[1], "bench", "step", scenario, "--json", *flags.split(), *sys.argv[2:]))


def write_scenarios(folder: Path) -> None:
    output_of("netgenerate", *GRID.split(), "-o", folder / "grid.net.xml", "--opendrive-output", folder / "grid.xodr")
    entries = re.findall(r"grid\.(\w+) at .*: 1 lane in", output_of(sys.argv[1], "check", folder / "grid.xodr"))
    (folder / "road-to-grid.yaml").write_text(ROAD_TO_GRID.replace("PORT", entries[0]))
    (folder / "grid.yaml").write_text("roadloom: 1\nstart: grid\nmaps: {grid: grid.xodr}\n")
    (folder / "town.yaml").write_text(TOWN)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_scenarios(folder)
        print(f"{'ms of a step':32}  median  99.9 % longest  by the clock")
        for scenario, limit in (
            (SCENARIOS / "long-climb.yaml", "--duration 300"),
            (SCENARIOS / "village-life.yaml", "--duration 300"),
            (folder / "town.yaml", "--duration 240"),
            (folder / "road-to-grid.yaml", "--duration 120"),
        ):
            for edits in ("", "--edit-every 3"):
                result = measured(scenario, f"{limit} {edits}")
                times = "".join(f"{result['step_ms'][key]:8.3f}" for key in ("p50", "p999", "max"))
                print(f"{scenario.name:18}{edits:14}{times}{result['step_wall_ms']['max']:14.3f}", flush=True)
        print(f"{'s of the start':32}    2 km   20 km")
        for scenario in (folder / "grid.xodr", folder / "grid.yaml"):
            for vehicles in ("", "--vehicles 8000"):
                starts = (measured(scenario, f"--duration 0 --visibility {km}km {vehicles}") for km in (2, 20))
                print(f"{scenario.name:16}{vehicles:16}" + "".join(f"{each['start_seconds']:8.2f}" for each in starts))


if __name__ == "__main__":
    main()
