"""From the help texts, and from what the commands write. What `bench` prints is not public."""

import re
from collections.abc import Iterator
from pathlib import Path

import roadloom
from product import PROGRAM, SCENARIO, json_lines, output_of, result_of, served

from .groups import Name, keys_in


def flag_names() -> Iterator[Name]:
    listing = output_of(PROGRAM, "--help").split("\nExample:")[0]
    for command in re.findall(r"^  ([a-z]+)  ", listing, re.MULTILINE):
        yield "commands", command
        usage = output_of(PROGRAM, command, "--help").split("\nExample:")[0]
        for name, words in re.findall(r"^ {2,10}([a-z-]+) (\w+(?:\|\w+)+)?", usage, re.MULTILINE):
            if name.startswith("--"):
                yield f"flags {command}", name
            for word in filter(None, words.split("|")):
                yield f"flags {command} {name}", word
        yield from (("environment", name) for name in re.findall(r"Env:(\w+)", usage))


def columns_in(group: str, text: str) -> Iterator[Name]:
    return ((group, re.sub("^var_.*", "var_NAME", column)) for column in text.partition("\n")[0].split(","))


def result_names(folder: Path) -> Iterator[Name]:
    study, snapshots = folder / "results.db", folder / "snapshots"
    route = [SCENARIO, "--turns", "straight,straight"]
    outputs = ["--record", study, "--snapshots", snapshots, "--every", 5]
    yield from keys_in("result drive", result_of("drive", *route, "--headless", "--rate", 20, *outputs))
    yield from keys_in("snapshot", json_lines(snapshots))
    yield from keys_in("result check", result_of("check", SCENARIO))
    yield from keys_in("result runs", result_of("runs", study))
    yield from keys_in("result replay", result_of("replay", study, "--verify"))
    # Whether these have a row hangs on the traffic, and a row is like a conflict's.
    chance = dict.fromkeys(["dead_ends", "never_ending", "missed_events", "errors"])
    yield from keys_in("result rehearse", result_of("rehearse", *route, "--runs", 1) | chance)
    with served(SCENARIO, folder / "unused.db") as service:
        yield from keys_in("result serve", service)

    for ending in ("csv", "svg", "yaml"):
        yield from keys_in("result export", result_of("export", study, "--to", folder / f"run.{ending}"))
    yield from columns_in("samples", (folder / "run.csv").read_text())
    report = result_of("report", study, "--to", folder / "measures.csv")
    yield from keys_in("result report", report)
    yield from columns_in("measures columns", (folder / "measures.csv").read_text())
    yield from (("measures", re.sub("^var_.*", "var_NAME", row["measure"])) for row in report["measures"])
    yield from (("python Study frames answer", key) for key in next(roadloom.Study(study).frames(birds=True)))

    for kind in ("point", "lane", "locate", "ground"):
        yield from columns_in(
            f"result query {kind}", output_of(PROGRAM, "query", SCENARIO, kind, given="road,s,t,lane,x,y\n")
        )
