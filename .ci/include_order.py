"""Checks that each folder includes only those that it may. Usage: include_order.py FILE..., from the project's root."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

WORLD = {"network", "landscape", "instantiation"}
DRIVE = WORLD | {"traffic_gpu", "experiment", "records"}
SESSION = DRIVE | {"service/session"}
DOORS = SESSION | {"osg_viewer", "service/udp", "service/http", "service/channels"}

# A folder names only folders above it, so there is no cycle.
MAY_INCLUDE: dict[str, set[str]] = {
    "network": set(),
    "landscape": {"network"},
    "instantiation": {"network", "landscape"},
    "traffic_gpu": WORLD,
    "experiment": WORLD | {"traffic_gpu"},
    "records": WORLD | {"traffic_gpu", "experiment"},
    "osg_viewer": WORLD,
    "service/session": DRIVE,
    "service/c_api": SESSION,
    "service/python": SESSION,
    "service/udp": SESSION,
    "service/http": SESSION,
    "service/channels": SESSION | {"osg_viewer"},
    "service/console": SESSION | {"osg_viewer", "service/http"},
    "bench": DOORS,
    "service/cli": DOORS | {"service/console", "bench"},
    "examples": set(),
}
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def folder_of(file: Path) -> str:
    return "/".join(file.parts[: 2 if file.parts[0] == "service" else 1])


def violations(file: Path) -> Iterator[str]:
    folder = folder_of(file)
    if folder == "tests":
        return
    if folder not in MAY_INCLUDE:
        yield f"{file}: {folder} has no place in .ci/include_order.py"
        return
    for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
        if match := INCLUDE.match(line):
            places = (Path(os.path.relpath(base / match[1])) for base in (file.parent, Path()))
            header = next((place for place in places if place.is_file()), None)
            if header and folder_of(header) not in MAY_INCLUDE[folder] | {folder}:
                yield f"{file}:{number}: {folder} may not include {header}"


if __name__ == "__main__":
    found = [violation for name in sys.argv[1:] for violation in violations(Path(name))]
    sys.exit("\n".join(found) or None)
