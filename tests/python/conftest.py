import json
import subprocess
import sys

import pytest
import roadloom


@pytest.fixture
def program():
    """Runs the command line, and gives its JSON."""

    def run(*words):
        done = subprocess.run(
            [sys.executable, "-m", "roadloom", *map(str, words), "--json"], capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run


@pytest.fixture
def fork():
    """A choice after every `lead`, and an end after the third."""
    return (
        roadloom.Scenario(visibility=200, defaults={"landscape": {"type": "bare", "width": 60}})
        .course("lead", [{"straight": 700}])
        .course("calm", [{"straight": 500}])
        .course("winding", [{"random": 800}])
        .connect("lead.END", "winding.BEGIN", when="level > 1")
        .connect("lead.END", "calm.BEGIN")
        .connect("calm.END", "lead.BEGIN")
        .connect("winding.END", "lead.BEGIN")
        .variables(level=0)
        .rule(enter="lead", when="visits.lead > 3", stop=True)
    )
