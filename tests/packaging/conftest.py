"""These tests take what `./run test` has built in build/. Their own builds get its objects from ccache."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def run(tmp_path):
    """Runs a program outside the checkout, with no display and nothing that points to the data."""
    hidden = {"ROADLOOM_DATA", "PYTHONPATH", "DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER"}
    plain = {name: value for name, value in os.environ.items() if name not in hidden}

    def run(*words, status=0, **variables):
        env = plain | {name: str(value) for name, value in variables.items()}
        done = subprocess.run(words, cwd=tmp_path, env=env, stdin=subprocess.DEVNULL, capture_output=True, text=True)
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout if status == 0 else done.stderr

    return run


@pytest.fixture(scope="session")
def cache():
    return dict(re.findall(r"^(\w+):\w+=(.*)$", (ROOT / "build/CMakeCache.txt").read_text(), re.MULTILINE))


@pytest.fixture
def like_build(cache):
    """The options that give another build the compiler and flags of build/, but no CUDA."""
    names = ["CMAKE_BUILD_TYPE", "CMAKE_CXX_COMPILER", "CMAKE_CXX_COMPILER_LAUNCHER"]
    names += ["ROADLOOM_UNITY", "ROADLOOM_WARNINGS_AS_ERRORS"]
    return {name: cache[name] for name in names if name in cache} | {"ROADLOOM_CUDA": "OFF"}


@pytest.fixture
def other_build():
    with tempfile.TemporaryDirectory(prefix="build-", dir=ROOT) as folder:
        yield Path(folder)
