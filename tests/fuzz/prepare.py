#!/usr/bin/env python3
"""Writes FOLDER/seeds and the dictionary FOLDER/words for a fuzz target, from the project's data, tests and sources."""

import re
import struct
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# Where a reader's keys and keywords stand in quotes.
SOURCES = {
    "scenario": ["scenario/parse/*.cpp", "base/quantity.cpp", "network/areas/area_spec.cpp"],
    "expression": ["base/expressions/tokens.cpp", "base/quantity.cpp"],
    "opendrive": ["network/opendrive/*.cpp"],
    "openscenario": ["scenario/openscenario/*.cpp"],
    "packets": ["records/packing/*.cpp", "records/formats/edit_json.cpp", "service/session/requests.cpp"],
}
NUMBERS = ["0", "-1", "0.01", "1e-9", "1e-300", "999", "1e5", "1e6", "-1e6", "1e30", "1e308", "nan", "inf"]
SYNTAX = {
    "scenario": ["&a ", "*a", "<<: ", ": {", ": [", "\n  - ", "\n---\n"],
    "opendrive": ['="', "/>", "</"],
    "openscenario": ['="', "/>", "</", "${", "$"],
}


def texts(*patterns: str) -> list[str]:
    return [file.read_text() for pattern in patterns for file in sorted(ROOT.glob(pattern))]


def found(pattern: str, *files: str) -> list[str]:
    return [match for text in texts(*files) for match in re.findall(pattern, text, re.DOTALL)]


def scenarios() -> list[str]:
    head = "roadloom: 1\nstart: {node: a}\ncourses:\n  a: {path: [{straight: 1 km}]}\n"
    parts = found(
        r'R"\((.*?)\)"',
        "tests/network/**/*.cpp",
        "tests/scenario/**/*.cpp",
        "tests/experiment/*.cpp",
        "tests/traffic/*.cpp",
    )
    parts += found(r"```yaml\n(.*?)```", "docs/*.md")
    parts += ["".join(found(r"```yaml\n(.*?)```", "docs/scenario.md"))]
    return texts("data/scenarios/*.yaml") + [part if "roadloom:" in part else head + part for part in parts]


def seeds_of(target: str) -> list[str]:
    if target == "scenario":
        return scenarios()
    if target == "expression":
        return found(r'"([^"\n]*)"', "tests/scenario/expression_test.cpp")
    if target == "opendrive":
        return texts("data/maps/*.xodr", "tests/fuzz/*.xodr")
    if target == "openscenario":
        return texts("data/openscenario/*.xosc", "tests/fuzz/*.xosc")
    return []  # packets are made by the product itself, in write_packet_seeds


def main(target: str, folder: Path) -> None:
    (folder / "seeds").mkdir(parents=True, exist_ok=True)
    for index, seed in enumerate(seeds_of(target)):
        (folder / "seeds" / str(index)).write_text(seed)
    words = set(found(r'"([\w./%<>=!(-]{1,40})"', *SOURCES[target]) + NUMBERS + SYNTAX.get(target, []))
    entries = [word.encode() for word in sorted(words)]
    if target == "packets":  # numbers as UDP packets and CBOR hold them
        entries += [struct.pack("<d", float(number)) for number in NUMBERS]
        entries += [b"\xfb" + struct.pack(">d", float(number)) for number in NUMBERS]
    escaped = ("".join(f"\\x{byte:02x}" for byte in entry) for entry in entries)
    (folder / "words").write_text("".join(f'"{word}"\n' for word in escaped))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
