import runpy
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).parents[2] / ".ci/include_order.py"


@pytest.mark.parametrize(
    ("source", "header", "spelling", "is_allowed"),
    [
        ("records/store/a.cpp", "network/maps/b.hpp", '"network/maps/b.hpp"', True),
        ("tests/a.cpp", "service/cli/b.hpp", '"service/cli/b.hpp"', True),
        ("network/maps/a.cpp", "landscape/b.hpp", '"landscape/b.hpp"', False),
        ("network/maps/a.cpp", "landscape/b.hpp", '"../../landscape/b.hpp"', False),
        ("osg_viewer/a.cpp", "experiment/b.hpp", "<experiment/b.hpp>", False),
        ("service/c_api/a.cpp", "osg_viewer/b.hpp", '"osg_viewer/b.hpp"', False),
        ("service/session/a.cpp", "service/http/b.hpp", '"service/http/b.hpp"', False),
        ("service/bench/a.cpp", "tests/b.hpp", '"tests/b.hpp"', False),
        ("examples/a.cpp", "base/b.hpp", '"base/b.hpp"', False),
        ("unplaced/a.cpp", "base/b.hpp", '"base/b.hpp"', False),
        ("landscape/unplaced/a.cpp", "base/b.hpp", '"base/b.hpp"', False),
        ("network/maps/a.cpp", "network/roads/b.hpp", '"network/roads/b.hpp"', True),
        ("network/roads/a.cpp", "network/maps/b.hpp", '"network/maps/b.hpp"', False),
        ("instantiation/a.cpp", "instantiation/mesh/b.hpp", '"instantiation/mesh/b.hpp"', True),
        ("instantiation/mesh/a.cpp", "instantiation/b.hpp", '"instantiation/b.hpp"', False),
        ("traffic_gpu/flocks/a.cpp", "traffic_gpu/flocks/kernels/b.hpp", '"kernels/b.hpp"', True),
        ("traffic_gpu/flocks/kernels/a.cpp", "traffic_gpu/flocks/b.hpp", '"../b.hpp"', False),
    ],
)
def test_only_an_include_against_the_order_fails(run, tmp_path, source, header, spelling, is_allowed):
    for name, text in [(source, f"#include <vector>\n#include {spelling}\n"), (header, "")]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    said = run(sys.executable, CHECK, source, status=0 if is_allowed else 1)
    assert (source in said) != is_allowed


def test_the_order_names_each_part_once_and_none_that_is_gone():
    for folder, order in runpy.run_path(str(CHECK))["ORDER"].items():
        parts = order.split()
        assert len(parts) == len(set(parts)), folder
        assert all((CHECK.parents[1] / folder / part).is_dir() for part in parts), folder
