"""Displays and keys, in a window on a virtual X server."""

import json
import os
import signal
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from lab import PROGRAM, attempt, run

SMALL = ["--size", "320x180", "--quality", "low"]
PATIENCE = 120  # s
MEADOW = """roadloom: 1
visibility: 100
start: {node: road, s: 50, speed: 0}
courses: {road: {path: [{straight: 900}], landscape: {type: bare, altitude: 0}}}
buttons: {horn: {key: w}}
"""


@pytest.fixture(scope="module")
def screen() -> Iterator[dict[str, str]]:
    """What the environment needs to use an X server of this module's own."""
    if "needs the viewer" in attempt("view", "--connect", "no address").stderr:
        pytest.skip("built without the viewer")
    words = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "320x180x24"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        # Mesa's driver is unloaded with memory that it never frees.
        leaks = os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0"
        yield {"SDL_VIDEODRIVER": "x11", "DISPLAY": ":" + server.stdout.readline().strip(), "ASAN_OPTIONS": leaks}
        server.terminate()


@contextmanager
def running(folder: Path, screen: dict[str, str], *words: str) -> Iterator[subprocess.Popen[str]]:
    with subprocess.Popen(
        [PROGRAM, *words], cwd=folder, env=os.environ | screen, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def xdotool(screen: dict[str, str], *words: str) -> None:
    subprocess.run(["xdotool", *words], env=os.environ | screen, timeout=PATIENCE, check=True)


def events_of(folder: Path, kind: str) -> list[dict[str, Any]]:
    file = folder / "events"
    whole_lines = file.read_text().split("\n")[:-1] if file.exists() else []
    return [event for event in map(json.loads, whole_lines) if event["event"] == kind]


def await_events(folder: Path, kind: str, count: int, meanwhile: Callable[[], None] = lambda: None) -> None:
    deadline = time.monotonic() + PATIENCE
    while len(events_of(folder, kind)) < count:
        assert time.monotonic() < deadline, f"no event '{kind}' number {count}"
        meanwhile()
        time.sleep(0.05)


def pixels_of(file: Path) -> Any:
    words = ["ffmpeg", "-v", "error", "-i", str(file), "-f", "rawvideo", "-pix_fmt", "rgb24", "-"]
    return np.frombuffer(subprocess.check_output(words), np.uint8).reshape(-1, 180, 320, 3)


def test_keys_turn_pages_answer_and_respond(tmp_path: Path, screen: dict[str, str]) -> None:
    (tmp_path / "a.yaml").write_text(
        MEADOW
        + """session:
  start: [{page: Welcome}, {ask: kss}]
rules:
  - {press: horn, show: {icon: warning, for: 200 s, button: respond, within: 60 s}}
"""
    )
    with running(tmp_path, screen, "drive", "a.yaml", *SMALL, "--events", "events", "--json") as drive:
        await_events(tmp_path, "page", 1)
        xdotool(screen, "mousemove", "160", "90")
        await_events(tmp_path, "page", 2, lambda: xdotool(screen, "key", "Return"))
        # The scale has no 0, and a digit counts only once its question is on the screen.
        await_events(tmp_path, "go_on", 1, lambda: xdotool(screen, "key", "0", "7"))
        xdotool(screen, "keydown", "w", "sleep", "1", "keyup", "w")  # long enough to repeat
        await_events(tmp_path, "onset", 1)
        xdotool(screen, "key", "space")
        await_events(tmp_path, "response", 1)
        xdotool(screen, "key", "Escape")
        result = json.loads(drive.communicate(timeout=PATIENCE)[0])

    assert [answer["value"] for answer in events_of(tmp_path, "answer")] == [7]
    presses = events_of(tmp_path, "press")
    assert [press["button"] for press in presses if press["button"] not in ("next", "answer")] == ["horn", "respond"]
    assert result["distance"] == 0  # W is no throttle here
    (stimulus,), (onset,), (response,) = (events_of(tmp_path, kind) for kind in ("stimulus", "onset", "response"))
    assert (onset["stimulus"], onset["device"]) == (stimulus["stimulus"], "screen")
    assert response["outcome"] == "hit"
    assert response["response_time"] == pytest.approx(presses[-1]["at"] - stimulus["time"], abs=0.002)
    assert onset["latency"] < response["response_time"]


def test_a_stalled_channel_still_times_its_keys(tmp_path: Path, screen: dict[str, str]) -> None:
    (tmp_path / "a.yaml").write_text(MEADOW + "rules: [{when: time > 0.1, show: {text: Now, for: 200 s}}]\n")
    serving = ["serve", "a.yaml", "--port", "0", "--json", "--start", "--driver", "keyboard", "--events", "events"]
    with running(tmp_path, screen, *serving) as service:
        assert service.stdout
        address = json.loads(service.stdout.readline())["url"]
        with running(tmp_path, screen, "view", "--connect", address, *SMALL) as channel:
            await_events(tmp_path, "onset", 1)
            xdotool(screen, "mousemove", "160", "90", "sleep", "0.2")
            channel.send_signal(signal.SIGSTOP)
            began = time.monotonic()
            xdotool(screen, "key", "w", "sleep", "0.4", "key", "space")
            took = time.monotonic() - began
            channel.send_signal(signal.SIGCONT)
            await_events(tmp_path, "press", 2)

    horn, respond = events_of(tmp_path, "press")
    assert (horn["button"], respond["button"]) == ("horn", "respond")
    assert 0.25 < respond["at"] - horn["at"] < took + 0.15  # although it fetched both at once


@pytest.mark.usefixtures("screen")
def test_a_replay_shows_the_picture_of_the_drive_without_its_file(tmp_path: Path) -> None:
    making = ["ffmpeg", "-v", "error", "-f", "lavfi", "-i", "color=0xff00ff:s=40x20", "-frames:v", "1", "a.jpg"]
    subprocess.run(making, cwd=tmp_path, check=True)
    (tmp_path / "a.yaml").write_text(MEADOW + "rules: [{when: time >= 0.19, show: {picture: a.jpg, text: שלום}}]\n")
    outputs = ["--headless", *SMALL]
    run("drive", "a.yaml", "--duration", "0.4", "--record", "s.db", *outputs, "--screenshot", "a.png", cwd=tmp_path)
    (tmp_path / "a.jpg").unlink()
    run("replay", "s.db", *outputs, "--video", "a.mp4", cwd=tmp_path)

    def magenta(file: str) -> Any:
        return (np.abs(pixels_of(tmp_path / file).astype(int) - [255, 0, 255]) < 40).all(axis=3)

    picture, film = magenta("a.png"), magenta("a.mp4")
    assert picture.sum() == 26 * 52  # 15 % of the height
    assert list((film & picture).sum(axis=(1, 2)) > 1000) == [False] * 6 + [True] * 7
