"""The product as a user has it: the program, the library and a service."""

import contextlib
import json
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[2]
VERSION_1 = Path(__file__).parent / "version_1"
SCENARIO = VERSION_1 / "scenario.yaml"
PROGRAM = Path(os.environ.get("ROADLOOM_PROGRAM", ROOT / "build/bin/roadloom"))
LIBRARY = Path(os.environ.get("ROADLOOM_LIBRARY", ROOT / "build/lib/libroadloom.so"))
HEADERS = ROOT / "service/c_api/include"


def output_of(*words: object, given: str = "") -> str:
    done = subprocess.run(list(map(str, words)), input=given, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def result_of(*words: object, given: str = "") -> Any:
    return json.loads(output_of(PROGRAM, *words, "--json", given=given))


def json_lines(file: Path) -> list[Any]:
    return [json.loads(line) for line in file.read_text().splitlines()]


@contextlib.contextmanager
def served(scenario: Path, study: Path, *flags: str) -> Iterator[dict[str, Any]]:
    """Gives the line that the service starts with."""
    words = [str(PROGRAM), "serve", str(scenario), "--record", str(study), "--port", "0", "--json", *flags]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as service:
        assert service.stdout
        try:
            yield json.loads(service.stdout.readline())
        finally:
            service.terminate()
            service.communicate()
