"""The manual and the two schemas have every public name."""

import copy
import json
import re
import urllib.request
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
import roadloom
import yaml
from names import Names
from names.c_api import declared_functions
from names.events import kinds_in_sources
from names.groups import grouped, keys_in
from product import ROOT, SCENARIO, output_of, served
from reference import undocumented
from roadloom._native import _core

PAGES = {file.stem: file.read_text() for file in (ROOT / "docs").glob("*.md")}


def keys_of(names: Names, group: str) -> set[str]:
    return {name for name in names.get(group, []) if not name.startswith("=")}


def test_the_manual_has_every_public_name(public: Names) -> None:
    assert undocumented(public, PAGES) == []


@pytest.mark.parametrize(
    ("page", "text", "gap"),
    [
        ("commands", "--tables", "flags bench: --tables"),
        ("commands", "crossing", "flags bench name: crossing"),
        ("commands", "react_within", "event stage: react_within"),
        ("commands", "indicator", "snapshot vehicles: indicator"),
        ("library", "roadloom_step", "c symbols: roadloom_step"),
        ("python", "to_dict", "python Scenario: to_dict"),
        ("service", "GET birds", "routes: GET birds"),
        ("staging", "discard", "scenario staircases *: discard"),
        ("studies", "by_road", "table samples: by_road"),
        ("studies", "odometer_m", "samples: odometer_m"),
    ],
)
def test_a_gap_in_the_manual_is_found(public: Names, page: str, text: str, gap: str) -> None:
    assert gap in undocumented(public, PAGES | {page: PAGES[page].replace(text, "other")})


def test_the_library_exports_the_headers_functions_and_nothing_else(public: Names) -> None:
    assert public["c symbols"] == declared_functions()


def test_the_package_offers_only_what_it_lists(public: Names) -> None:
    assert public["python"] == {*roadloom.__all__, "lsl", "osi"}
    assert "roadloom::" not in output_of("nm", "--dynamic", "--defined-only", "--demangle", _core.__file__)


def test_every_kind_of_event_was_met(public: Names) -> None:
    assert public["events"] == kinds_in_sources()


def test_the_service_answers_with_the_keys_that_it_describes(public: Names, tmp_path: Path) -> None:
    with served(SCENARIO, tmp_path / "study.db", "--start", "--vehicles", "40") as service:
        client = roadloom.Client(service["url"])
        answers = {"POST edits": client.edit(force={"market.LEFT_1": "yard.BEGIN"}), "POST stop": client.stop()}
        answers |= {f"GET {name}": getattr(client, name) for name in ("state", "vehicles", "figures", "birds")}
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for route in ("service", "choices", "layout", "runs"):
            with opener.open(f"http://127.0.0.1:{service['port']}/api/v1/{route}") as answer:
                answers[f"GET {route}"] = json.load(answer)
    assert all(answer for route, answer in answers.items() if route != "GET birds")  # a flock may be out of view
    given = grouped(*(keys_in(f"openapi {route}", answer) for route, answer in answers.items()))
    given.pop("openapi GET runs inputs")  # as `roadloom runs` has them
    assert given == {group: keys_of(public, group) for group in given}


def maps_in(tree: Any, group: str, names: Names) -> Iterator[tuple[str, Any]]:
    """Each map of a scenario, with the group of its keys."""
    if isinstance(tree, list):
        for item in tree:
            yield from maps_in(item, group, names)
    elif isinstance(tree, dict):
        yield group, tree
        for key, part in tree.items():
            yield from maps_in(part, f"{group} {key if key in names.get(group, []) else '*'}", names)


def test_the_reader_takes_the_keys_that_the_schema_describes(public: Names) -> None:
    """The error for an unknown key lists the valid ones."""
    whole = yaml.load(SCENARIO.read_text(), yaml.BaseLoader)
    whole["areas"]["cloverleaf"] = {"template": "interchange"}  # which has keys of its own
    taken: Names = {}
    for group in {group for group, _ in maps_in(whole, "scenario", public) if keys_of(public, group)}:
        if group.endswith("actors *"):
            continue  # these go by the preset
        tree = copy.deepcopy(whole)
        for own_group, part in list(maps_in(tree, "scenario", public)):
            part |= {"zzzzzzzz": 0} if own_group == group else {}
        with pytest.raises(roadloom.InputError) as refusal:
            roadloom.Drive(roadloom.Scenario(yaml.safe_dump(tree)))
        lists = re.findall(r"'zzzzzzzz'.*; expected (?:one of )?(.*)", str(refusal.value))
        taken[group] = set(", ".join(lists).split(", "))
    assert taken == {group: keys_of(public, group) for group in taken}
