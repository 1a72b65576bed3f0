import json
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
STUDY = """
import roadloom
with roadloom.Drive(roadloom.example("demo"), turns=["right", "left"], record="study.db") as drive:
    drive.run()
print(*roadloom.Study("study.db").samples().node.unique())
"""


def test_pip_installs_a_package_that_runs_the_turn_left_study(run, tmp_path, cache, like_build, other_build):
    settings = [f"build-dir={other_build}", *(f"cmake.define.{name}={value}" for name, value in like_build.items())]
    run(sys.executable, "-m", "venv", "new")
    run("new/bin/pip", "install", *(f"--config-settings={setting}" for setting in settings), ROOT)
    shutil.rmtree(other_build)

    assert run("new/bin/python", "-I", "-c", STUDY) == "valley crossing woods village\n"
    assert json.loads(run("new/bin/roadloom", "replay", "study.db", "--verify", "--json"))["verified"]
    assert len(list(tmp_path.glob("new/lib/*/site-packages/roadloom/**/*.pyi"))) == 1
    versions = "import importlib.metadata as m, roadloom; print(m.version('roadloom'), roadloom.__version__)"
    assert run("new/bin/python", "-I", "-c", versions).split() == 2 * [cache["CMAKE_PROJECT_VERSION"]]
