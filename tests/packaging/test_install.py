"""It builds the committed project once more, so only .ci/run runs it. That is also the build without CUDA."""

import json
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
STUDY = """
import roadloom
with roadloom.Drive(roadloom.example("demo"), turns=["right", "left"], record="study.db") as drive:
    drive.run()
print(*roadloom.Study("study.db").samples().node.unique())
"""


def test_a_wheel_from_a_git_url_runs_the_turn_left_study_in_a_new_environment(tmp_path):
    def run(*words):
        return subprocess.run(words, cwd=tmp_path, check=True, stdout=subprocess.PIPE, text=True).stdout

    run(sys.executable, "-m", "venv", "new")
    run("new/bin/pip", "wheel", "--no-deps", "--config-settings=cmake.define.ROADLOOM_CUDA=OFF", f"git+{ROOT.as_uri()}")
    (wheel,) = tmp_path.glob("roadloom-*.whl")
    run("new/bin/pip", "install", wheel)
    assert run("new/bin/python", "-I", "-c", STUDY) == "valley crossing woods village\n"
    assert json.loads(run("new/bin/roadloom", "replay", "study.db", "--verify", "--json"))["verified"]
    assert len(list(tmp_path.glob("new/lib/*/site-packages/roadloom/**/*.pyi"))) == 1
