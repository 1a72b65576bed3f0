"""The installed tree and the .deb, each moved before it is used."""

import json
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
USER_PROJECT = """
cmake_minimum_required(VERSION 3.22)
project(simulator C)
find_package(roadloom 1.0 REQUIRED)
add_executable(drive ${EXAMPLES}/drive.c)
target_link_libraries(drive PRIVATE roadloom::roadloom m)
"""


@pytest.fixture
def deb(run, tmp_path):
    run("cpack", "--config", ROOT / "build/CPackConfig.cmake", "-B", tmp_path)
    (file,) = tmp_path.glob("roadloom_*.deb")
    return file


def check_tree(run, tree, version):
    program, manual = tree / "bin/roadloom", tree / "share/doc/roadloom"
    demo = tree / "share/roadloom/scenarios/demo.yaml"
    work = tree.parent
    assert run(program, "--version") == f"roadloom {version}\n"
    drive = ["drive", demo, "--headless", "--turns", "right,left", "--json"]
    result = json.loads(run(program, *drive, "--screenshot", "demo.png", "--size", "160x90", "--quality", "low"))
    assert result["route"][-1] == "village"
    assert (work / "demo.png").stat().st_size > 3000
    for name in ["LICENSE", "docs/install.md", "data/scenarios/demo.yaml", "service/c_api/include/roadloom.hpp"]:
        assert (manual / name).is_file()

    (work / "CMakeLists.txt").write_text(USER_PROJECT)
    run("cmake", "-B", "user", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={tree}", f"-DEXAMPLES={manual}/examples")
    run("cmake", "--build", "user")
    assert str(tree) in run("ldd", "user/drive")
    assert " 0 steps off the road" in run("user/drive", demo)

    (description,) = tree.glob("lib*/**/roadloom.pc")
    folder = description.parent
    assert run("pkg-config", "--modversion", "roadloom", PKG_CONFIG_PATH=folder) == f"{version}\n"
    flags = shlex.split(run("pkg-config", "--cflags", "--libs", "roadloom", PKG_CONFIG_PATH=folder))
    run("cc", manual / "examples/drive.c", *flags, "-lm", "-o", "drive")
    assert " 0 steps off the road" in run("./drive", demo, LD_LIBRARY_PATH=folder.parent)

    for file in [description, *folder.parent.glob("cmake/roadloom/*")]:
        assert str(ROOT) not in file.read_text()
    shutil.rmtree(tree / "share/roadloom")  # so it was not the checkout's data that served
    assert "data folder" in run(program, "check", ROOT / "data/scenarios/demo.yaml", status=1)


def test_the_installed_tree_works_after_a_move(run, tmp_path, cache):
    run("cmake", "--install", ROOT / "build", "--prefix", tmp_path / "first")
    check_tree(run, (tmp_path / "first").rename(tmp_path / "moved here"), cache["CMAKE_PROJECT_VERSION"])


def test_the_deb_names_what_it_needs_and_works_after_a_move(run, tmp_path, cache, deb):
    assert run("dpkg-deb", "--field", deb, "Version").strip() == cache["CMAKE_PROJECT_VERSION"]
    needs = [need.split()[0] for need in run("dpkg-deb", "--field", deb, "Depends").split(",")]
    assert {"fonts-dejavu-core", "graphviz", "libjs-codemirror", "libjs-d3", "libegl-mesa0"} <= set(needs)
    for linked in ["libopenscenegraph", "libsdl2", "libsqlite3", "libtbb", "libzmq", "libcpp-httplib", "libopenal"]:
        assert any(need.startswith(linked) for need in needs), linked
    assert "Inst roadloom" in run("apt-get", "install", "--simulate", "--reinstall", deb, LC_ALL="C")

    run("dpkg-deb", "--extract", deb, "root")
    check_tree(run, (tmp_path / "root/usr").rename(tmp_path / "moved"), cache["CMAKE_PROJECT_VERSION"])
