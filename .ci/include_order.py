"""Checks that a file includes only what lies above it. Usage: include_order.py FILE..., from the project's root."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

LOOSE = "."  # a folder's own files, which count as one part of it

# The parts of each folder, in order. A part includes only those before it, so there is no circle.
ORDER = {
    "": "base network scenario landscape instantiation traffic_gpu experiment records osg_viewer sound service",
    "base": ". expressions",
    "network": "geometry roads land courses areas maps opendrive",
    "scenario": "model yaml openscenario parse schema compile editing .",
    "instantiation": "pieces sight ground roadside lanes layout scenery mesh .",
    "traffic_gpu": "device upkeep vehicles pedestrians flocks .",
    "traffic_gpu/vehicles": "kernels lanes .",
    "traffic_gpu/pedestrians": "kernels .",
    "traffic_gpu/flocks": "kernels .",
    "experiment": "car world story actors measures events drivers rules trials tasks assistance edits .",
    "records": "formats packing store recording exports replay analysis",
    "osg_viewer": "art view input scene . absent",
    "service": "session c_api python udp http channels instruments console bench cli",
    "service/c_api": "include .",
}
# What a folder must do without, although it lies above it.
KEPT_FROM = {
    "osg_viewer": "traffic_gpu experiment records",  # it reads frames alone
    "sound": "traffic_gpu experiment records osg_viewer",  # likewise
    "service/session": "osg_viewer",  # the next four need no graphics library either
    "service/c_api": "osg_viewer",
    "service/python": "osg_viewer service/c_api",
    "service/udp": "osg_viewer service/c_api service/python",
    "service/http": "osg_viewer service/c_api service/python service/udp",
    "service/channels": "service/c_api service/python service/udp service/http",
    "service/console": "service/c_api service/python service/udp service/channels",
    "service/bench": "service/c_api service/python service/console",
    "service/cli": "service/c_api service/python",
}
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def rank_of(file: Path) -> tuple[int, ...] | None:
    """Its part's place in each folder that holds it. None where the order lacks one."""
    parts = [*file.parent.parts, LOOSE]
    orders = [ORDER.get("/".join(parts[:depth]), LOOSE).split() for depth in range(len(parts))]
    if any(part not in order for part, order in zip(parts, orders, strict=True)):
        return None
    return tuple(order.index(part) for part, order in zip(parts, orders, strict=True))


def may_include(file: Path, header: Path) -> bool:
    own, other = rank_of(file), rank_of(header)
    barred = [each for folder, kept in KEPT_FROM.items() if file.is_relative_to(folder) for each in kept.split()]
    return own is not None and other is not None and other <= own and not any(map(header.is_relative_to, barred))


def violations(file: Path) -> Iterator[str]:
    if file.parts[0] == "tests":
        return
    if file.parts[0] != "examples" and rank_of(file) is None:
        yield f"{file}: {file.parent} has no place in .ci/include_order.py"
        return
    for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
        if match := INCLUDE.match(line):
            places = (Path(os.path.relpath(base / match[1])) for base in (file.parent, Path()))
            header = next((place for place in places if place.is_file()), None)
            if header and not may_include(file, header):
                yield f"{file}:{number}: {file.parent} may not include {header}"


if __name__ == "__main__":
    found = [violation for name in sys.argv[1:] for violation in violations(Path(name))]
    sys.exit("\n".join(found) or None)
