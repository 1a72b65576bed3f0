"""Times the map queries of the `carla` package beside Roadloom's, on one map and in one run.

Usage: python3 bench/carla_peer.py build/bin/roadloom MAP.xodr
It needs `pip install carla`, and no CARLA server.
"""

import argparse
import json
import random
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import carla

PLACES = 100_000
PASSES = 5


def median_seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(PASSES):
        start = time.thread_time()
        work()
        times.append(time.thread_time() - start)
    return statistics.median(times)


def nanoseconds_each(ask: Callable[..., object], rows: Sequence[tuple[Any, ...]]) -> float:
    def ask_all() -> None:
        for row in rows:
            ask(*row)

    return 1e9 * median_seconds(ask_all) / len(rows)


def measure_carla(text: str) -> dict[str, float]:
    town = carla.Map("peer", text)
    places = random.Random(3).choices(town.generate_waypoints(0.5), k=PLACES)
    on_road = [(place.road_id, place.lane_id, place.s) for place in places]
    in_world = [(place.transform.location,) for place in places]
    # A call that does next to nothing, to show what Python and the binding cost.
    idle = nanoseconds_each(carla.Location().distance, in_world)
    return {
        "load": 1e3 * median_seconds(lambda: carla.Map("peer", text)),
        "to_world": nanoseconds_each(town.get_waypoint_xodr, on_road),
        "to_road": nanoseconds_each(town.get_waypoint, in_world),
        "idle": idle,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("roadloom")
    parser.add_argument("map", type=Path)
    arguments = parser.parse_args()
    line = [arguments.roadloom, "bench", "query", arguments.map, "--json"]
    own = json.loads(subprocess.run(line, check=True, stdout=subprocess.PIPE).stdout)
    peer = measure_carla(arguments.map.read_text(encoding="utf-8-sig"))

    print(f"{'':32}{'roadloom':>10}{'carla':>10}")
    for name, ours, theirs in (
        ("load, ms", own["load"]["ms"], peer["load"]),
        ("road to world, ns", own["road_to_world_ns"], peer["to_world"]),
        ("world to road without hint, ns", own["world_to_road_ns"]["unhinted"], peer["to_road"]),
    ):
        print(f"{name:32}{ours:10.0f}{theirs:10.0f}")
    print(f"carla's queries include about {peer['idle']:.0f} ns for the call from Python.")


if __name__ == "__main__":
    main()
