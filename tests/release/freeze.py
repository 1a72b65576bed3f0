"""Writes what a release leaves for later ones to be tested against. A released folder is never written again.

PYTHONPATH=build/package build/python/bin/python tests/release/freeze.py FOLDER

The folder must have a scenario.yaml like that of version 1.
"""

import contextlib
import json
import shutil
import sqlite3
import sys
import tempfile
from pathlib import Path
from typing import Any

import roadloom
from names import public_names
from names.groups import as_text
from product import HEADERS

FIRST_RUN = {"participant": 7, "rate": 10, "duration": 38, "turns": ["straight"], "set": {"bend": 350}}


def seen_in(drive: roadloom.Drive) -> dict[str, Any]:
    """What the drive itself showed, which a replay must show again."""
    state = drive.state
    bodies = {name: getattr(drive, name)[:4] for name in ("vehicles", "birds")}
    bodies["figures"] = list({figure["kind"]: figure for figure in drive.figures}.values())
    return {key: state[key] for key in ("run", "time", "step", "driver", "weather", "variables")} | bodies


def record(scenario: Path, study: Path) -> dict[str, Any]:
    moments = []
    with roadloom.Drive(scenario, record=study, **FIRST_RUN) as drive:
        drive.run(6)
        moments.append(seen_in(drive))
        drive.run(1)
        drive.edit(change={"start": {"node": "town", "road": 1}}, set={"level": 2}, mark="edited")
        drive.edit(force={"hill.END": "flat"})
        drive.run()
        moments.append(seen_in(drive))
        places = drive.point("hill", [0, 100, 200])
    centre = [[s, *(round(places[axis][index], 6) for axis in "xyz")] for index, s in enumerate([0, 100, 200])]

    with roadloom.Drive(study, record=study, participant=8, seed=2, rate=10) as second:
        second.run(1, roadloom.Controls(steering_wheel=0.05, throttle=0.4))
        second.step(pose=roadloom.Pose(x=56, y=-1.5, heading=0.01, speed=14))
        moments.append(seen_in(second))

    stored = roadloom.Study(study)
    return {
        "runs": json.loads(stored.runs().to_json(orient="records")),
        "events": drive.events[1:-1],  # `start` and `end` are not stored
        "moments": moments,
        "hill": centre,
        "measures": stored.measures().query("run == 1 and condition in ['all', 'edited']").to_dict("records"),
    }


def as_json(parts: dict[str, list[Any]]) -> str:
    """One item a line."""
    lists = (f'"{key}": [\n' + ",\n".join(map(json.dumps, items)) + "\n]" for key, items in parts.items())
    return "{\n" + ",\n".join(lists) + "\n}\n"


def main(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(shutil.copytree(folder, Path(scratch) / "lab", ignore=shutil.ignore_patterns("study.db")))
        with contextlib.closing(sqlite3.connect(home / "study.db")) as empty:
            empty.executescript("PRAGMA page_size = 1024; VACUUM")  # most tables are far smaller than a usual page
        (folder / "study.json").write_text(as_json(record(home / "scenario.yaml", home / "study.db")))
        shutil.copy(home / "study.db", folder)
        (folder / "names.txt").write_text(as_text(public_names(Path(scratch))))
    (folder / "include").mkdir(exist_ok=True)
    shutil.copy(HEADERS / "roadloom.h", folder / "include")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
