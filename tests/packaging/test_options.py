"""Builds with parts left out."""

import json
import os
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def test_a_build_without_viewer_and_cuda_drives_alike_and_says_what_it_lacks(run, tmp_path, like_build, other_build):
    options = like_build | {"ROADLOOM_VIEWER": "OFF", "CMAKE_INSTALL_LIBDIR:PATH": "lib/multiarch"}
    run("cmake", "-S", ROOT, "-B", other_build, "-G", "Ninja", *(f"-D{key}={value}" for key, value in options.items()))
    viewer_library = re.compile(r"osg[A-Z]|OSG|OpenGL|EGL|SDL|assimp|freetype|fontconfig")
    assert not viewer_library.findall((other_build / "CMakeCache.txt").read_text())
    run("cmake", "--build", other_build, "--target", "products", "--parallel", str(len(os.sched_getaffinity(0))))
    run("cmake", "--install", other_build, "--prefix", tmp_path / "lean")
    lean, full = tmp_path / "lean/bin/roadloom", ROOT / "build/bin/roadloom"
    assert not viewer_library.findall(run("readelf", "--dynamic", lean))

    scenario = ROOT / "data/scenarios/rush-hour.yaml"
    drive = ["drive", scenario, "--duration", "5", "--json"]
    run(lean, *drive, "--headless", "--record", "study.db")
    assert json.loads(run(full, "replay", "study.db", "--verify", "--json"))["verified"]
    run(lean, "export", "study.db", "--to", "run.csv")
    run("cc", ROOT / "examples/drive.c", "-Ilean/include", "-Llean/lib/multiarch", "-lroadloom", "-lm", "-o", "drive")
    demo = ROOT / "data/scenarios/demo.yaml"
    assert " 0 steps off the road" in run("./drive", demo, LD_LIBRARY_PATH=tmp_path / "lean/lib/multiarch")

    for words in [
        drive,
        [*drive, "--headless", "--screenshot", "a.png"],
        [*drive, "--headless", "--video", "a.mp4"],
        ["replay", "study.db"],
        ["view", "--connect", "no address"],
        ["calibrate"],
        ["bench", "view"],
    ]:
        assert "needs the viewer" in run(lean, *words, status=1, SDL_VIDEODRIVER="dummy"), words
    assert not list(tmp_path.glob("a.*"))
    assert "CUDA" in run(lean, *drive, "--headless", "--backend", "cuda", status=1)


@pytest.mark.parametrize("answer", ["Cuda compilation tools, release 11.8, V11.8.89", ""])
def test_an_nvcc_that_is_too_old_or_broken_is_passed_over(run, tmp_path, answer):
    nvcc = tmp_path / "nvcc"
    nvcc.write_text(f'#!/bin/sh\ntest "$1" = --version && echo "{answer}"\n')
    nvcc.chmod(0o755)
    said = run("cmake", "-S", ROOT, "-B", "old", "-G", "Ninja", f"-DCMAKE_CUDA_COMPILER={nvcc}", "-DROADLOOM_TESTS=OFF")
    assert "needs nvcc 12 or later" in said
