"""The installing of packages, against stand-ins for the tools of a release."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TOOLS = {
    "dpkg-query": 'for name in $INSTALLED; do echo "installed $name, "; done',
    "apt-cache": 'for name in bash $OFFERED; do [ "$name" != "${*: -1}" ] || echo "$name"; done',
    "apt-get": '[ "$1" = update ] || echo "${@:5}" >installed',
    "sudo": 'exec "$@"',
}


@pytest.mark.parametrize(
    ("offered", "installed", "wanted"),
    [
        ("cppzmq-dev libzmq3-dev cmake chromium", "libzmq3-dev", "cppzmq-dev cmake chromium\n"),
        ("libzmq3-dev cmake", "", "libzmq3-dev cmake\n"),
        ("libzmq3-dev cmake", "libzmq3-dev cmake", ""),
    ],
)
def test_only_names_that_the_release_has_are_installed(run, tmp_path, offered, installed, wanted):
    for name, text in TOOLS.items():
        (tmp_path / name).write_text(f"#!/bin/bash\n{text}\n")
        (tmp_path / name).chmod(0o755)
    (tmp_path / "installed").touch()
    script = 'set -euo pipefail; PATH=$PWD:$PATH; source "$0"; install_missing cppzmq-dev cmake chromium'
    run("bash", "-c", script, ROOT / "cmake/packages.sh", OFFERED=offered, INSTALLED=installed)
    assert (tmp_path / "installed").read_text() == wanted
