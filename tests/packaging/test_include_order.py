import runpy
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).parents[2] / ".ci/include_order.py"


@pytest.mark.parametrize(
    ("source", "header", "spelling", "is_allowed"),
    [
        ("records/a.cpp", "network/b.hpp", '"network/b.hpp"', True),
        ("tests/a.cpp", "service/cli/b.hpp", '"service/cli/b.hpp"', True),
        ("network/a.cpp", "landscape/b.hpp", '"landscape/b.hpp"', False),
        ("network/a.cpp", "landscape/b.hpp", '"../landscape/b.hpp"', False),
        ("osg_viewer/a.cpp", "experiment/b.hpp", "<experiment/b.hpp>", False),
        ("service/c_api/a.cpp", "osg_viewer/b.hpp", '"osg_viewer/b.hpp"', False),
        ("service/session/a.cpp", "service/http/b.hpp", '"service/http/b.hpp"', False),
        ("bench/a.cpp", "tests/b.hpp", '"tests/b.hpp"', False),
        ("unplaced/a.cpp", "network/b.hpp", '"network/b.hpp"', False),
    ],
)
def test_only_an_include_against_the_order_fails(run, tmp_path, source, header, spelling, is_allowed):
    for name, text in [(source, f"#include <vector>\n#include {spelling}\n"), (header, "")]:
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(text)
    said = run(sys.executable, CHECK, source, status=0 if is_allowed else 1)
    assert (source in said) != is_allowed


def test_the_order_has_no_cycle():
    above = set()
    for folder, included in runpy.run_path(str(CHECK))["MAY_INCLUDE"].items():
        assert included <= above, folder
        above.add(folder)
