"""Runs the program on scenarios that a test writes."""

import json
import os
import subprocess
from pathlib import Path

import pytest
import yaml

PROGRAM = os.environ["ROADLOOM_PROGRAM"]
EXAMPLES = Path(__file__).parents[2] / "data" / "scenarios"


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    """No test reads or writes the user's settings and studies."""
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(name, str(tmp_path / name.lower()))


def scenario(path, **keys):
    """Writes one that is quick to drive. By default it is one straight road."""
    plain = {
        "roadloom": 1,
        "visibility": 200,
        "defaults": {"landscape": {"type": "bare", "width": 40}},
        "traffic": "none",
        "start": {"node": "road", "speed": "72 km/h"},
        "courses": {"road": {"path": [{"straight": 5000}]}},
    }
    path.write_text(yaml.safe_dump(plain | keys, allow_unicode=True, sort_keys=False), encoding="utf-8")
    return path


def attempt(*words, **options):
    return subprocess.run([PROGRAM, *map(str, words)], capture_output=True, text=True, timeout=300, **options)


def run(*words, **options):
    """Gives the JSON of a command that must succeed."""
    done = attempt(*words, "--json", **options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def read_events(path):
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def drive(file, *words):
    """Gives the result and the events of a headless drive."""
    events = file.with_suffix(".jsonl")
    return run("drive", file, "--headless", "--events", events, *words), read_events(events)


def of_kind(events, kind):
    return [event for event in events if event["event"] == kind]
