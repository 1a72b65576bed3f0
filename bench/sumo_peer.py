"""Times SUMO beside Roadloom in one run, on SUMO's own grid with the same vehicles, step and rate of decisions.

Usage: python3 bench/sumo_peer.py build/bin/roadloom [SUMO_PROGRAM...]
`netgenerate` must be on the PATH. Each SUMO runs with one thread and with two, and the faster counts.
"""

import argparse
import json
import random
import re
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

VEHICLES = 16_384
STEP = 0.1  # s
DECISION = 0.3  # s between two decisions of a vehicle, as in Roadloom
SETTLING = 15  # s in which SUMO's vehicles get going
MEASURED = 15  # s
GRID = "--grid --grid.number 20 --grid.length 400 -L 2 --default.speed 13.9 --no-turnarounds true --tls.guess true"


def output_of(*line: str | Path) -> str:
    return subprocess.run(line, check=True, capture_output=True, text=True).stdout


def write_routes(net: Path, routes: Path) -> None:
    """All vehicles start at once, spread evenly over the lanes, and take random turns."""
    onward: dict[str, set[str]] = defaultdict(set)
    for connection in ElementTree.parse(net).iterfind("connection"):
        if not connection.attrib["from"].startswith(":"):
            onward[connection.attrib["from"]].add(connection.attrib["to"])
    lanes = [(edge, lane) for edge in sorted(onward) for lane in (0, 1)]
    draw = random.Random(1)
    lines = []
    for number in range(VEHICLES):
        place, index = divmod(number, len(lanes))
        edge, lane = lanes[index]
        route = [edge]
        while len(route) < 12:
            route.append(draw.choice(sorted(onward[route[-1]])))
        lines.append(
            f'<vehicle id="{number}" depart="0" departLane="{lane}" departPos="{270 - 50 * place}" departSpeed="0">'
            f'<route edges="{" ".join(route)}"/></vehicle>'
        )
    routes.write_text("<routes>\n" + "\n".join(lines) + "\n</routes>\n")


def sumo_updates_per_second(sumo: str, folder: Path, threads: int) -> float:
    """From SUMO's own clock for each step, so loading and writing do not count."""
    summary = folder / "summary.xml"
    options = (
        f"--xml-validation never --xml-validation.net never --no-step-log --step-length {STEP} --threads {threads} "
        f"--default.action-step-length {DECISION} --step-method.ballistic"
    )
    files = ["-n", folder / "grid.net.xml", "-r", folder / "routes.xml", "--summary-output", summary]
    output_of(sumo, *options.split(), "--duration-log.statistics", "--end", str(SETTLING + MEASURED), *map(str, files))
    steps = [step.attrib for step in ElementTree.parse(summary).iterfind("step")][round(SETTLING / STEP) :]
    if min(int(step["running"]) for step in steps) < 0.99 * VEHICLES:
        raise SystemExit(f"{sumo} did not keep {VEHICLES} vehicles on the road")
    times = [int(step["duration"]) for step in steps]  # ms
    is_clock_time = times[0] > 10**12  # as in version 1.15
    milliseconds = times[-1] - times[0] if is_clock_time else sum(times[1:])
    return 1000 * sum(int(step["running"]) for step in steps[1:]) / milliseconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("roadloom")
    parser.add_argument("sumo", nargs="*", default=["sumo"])
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        output_of(
            "netgenerate", *GRID.split(), "-o", folder / "grid.net.xml", "--opendrive-output", folder / "grid.xodr"
        )
        write_routes(folder / "grid.net.xml", folder / "routes.xml")
        workload = f"--vehicles {VEHICLES} --rate {1 / STEP} --backend cpu --threads 2 --json".split()
        own = json.loads(output_of(arguments.roadloom, "bench", "traffic", folder / "grid.xodr", *workload))["traffic"][
            0
        ]
        print(f"roadloom: {own['updates_per_s']:,} vehicle updates a second with {own['vehicles']} vehicles")
        for sumo in arguments.sumo:
            version = re.findall(r"\d+\.\d+\.\d+", output_of(sumo, "--version"))[0]
            rates = [sumo_updates_per_second(sumo, folder, threads) for threads in (1, 2)]
            print(f"SUMO {version}: {rates[0]:,.0f} with one thread, {rates[1]:,.0f} with two; ", end="")
            print(f"roadloom makes {own['updates_per_s'] / max(rates):.0f} times as many")


if __name__ == "__main__":
    main()
