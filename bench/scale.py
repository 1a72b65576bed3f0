"""Measures processor time and peak memory at the usual size and at ten times that: nodes, a map, and a long drive.

Usage: python3 bench/scale.py build/bin/roadloom
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

SCENARIOS = Path(__file__).parents[1] / "data/scenarios"


def cost(*line: str | Path) -> str:
    with tempfile.TemporaryFile("w+") as said:
        child = subprocess.Popen(line, stdout=said, stderr=said)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            said.seek(0)
            raise SystemExit(said.read())
    return f"{usage.ru_utime + usage.ru_stime:8.2f} s {usage.ru_maxrss / 1000:6.0f} MB"


def network(nodes: int) -> str:
    """A ring of courses and crossroads, where each left turn is a short cut."""
    count = nodes // 2
    lines = ["roadloom: 1", "start: c0", "defaults: {cross_section: street}", "traffic: {density: 5}", "courses:"]
    bends = "{left: 10 deg, radius: 400}, {right: 10 deg, radius: 400}"
    lines += [f"  c{i}: {{path: [{{straight: {600 + i % 7 * 50}}}, {bends}]}}" for i in range(count)]
    lines += ["areas:", *(f"  j{i}: {{template: crossroads}}" for i in range(count)), "connections:"]
    for i in range(count):
        lines += [f"  c{i}.END: j{i}.BOTTOM_1", f"  j{i}.TOP_1: c{(i + 1) % count}.BEGIN"]
        lines.append(f"  j{i}.LEFT_1: c{(i + 7) % count}.BEGIN")
    return "\n".join(lines)


def main() -> None:
    program = sys.argv[1]
    drive = [program, "drive", "--headless"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for nodes in (200, 2000):
            file = folder / f"{nodes}.yaml"
            file.write_text(network(nodes))
            print(f"{nodes:5} nodes, check      ", cost(program, "check", file))
            print(f"{nodes:5} nodes, 10 min     ", cost(*drive, file, "--duration", "10min"))
        for km in (10, 100):
            file = folder / f"{km}.xodr"
            cost(program, "export", SCENARIOS / "long-climb.yaml", "--distance", f"{km}km", "--to", file)
            print(f"{km:5} km of map, check  ", cost(program, "check", file))
            print(f"{km:5} km of map, 5 km   ", cost(*drive, file, "--distance", "5km", "--vehicles", "50"))
        for hours in (1, 10):
            study = folder / f"{hours}.db"
            took = cost(*drive, SCENARIOS / "village-life.yaml", "--duration", f"{hours * 3600}", "--record", study)
            print(f"{hours:5} h, recorded       ", took, f"{study.stat().st_size / 1e6:6.0f} MB on disk")
            print(f"{hours:5} h, as CSV         ", cost(program, "export", study, "--to", folder / "run.csv"))


if __name__ == "__main__":
    main()
