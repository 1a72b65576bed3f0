import json
import re

import jsonschema
import pytest
import yaml
from conftest import ROOT

SCHEMA = json.loads((ROOT / "data/api/scenario.schema.json").read_text())
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)
LEAST = {"roadloom": 1, "start": "a"}


@pytest.mark.parametrize("file", sorted((ROOT / "data/scenarios").glob("*.yaml")), ids=lambda file: file.name)
def test_the_examples_fit_the_schema(file):
    VALIDATOR.check_schema(SCHEMA)
    VALIDATOR.validate(yaml.safe_load(file.read_text()))


@pytest.mark.parametrize("page", ["scenario", "areas", "traffic", "viewer", "opendrive", "staging"])
def test_the_manual_fits_the_schema(page):
    blocks = re.findall(r"```yaml\n(.*?)```", (ROOT / f"docs/{page}.md").read_text(), re.DOTALL)
    assert blocks
    for block in blocks:
        VALIDATOR.validate(LEAST | yaml.safe_load(block))


def test_the_schema_knows_crowds_and_those_who_cross():
    actors = {"a": {"type": "pedestrian", "at": 50, "waits": True}, "b": {"type": "animal", "animal": "cow"}}
    course = {"path": [{"straight": 99}], "actors": actors}
    VALIDATOR.validate(LEAST | {"crowds": {"pedestrians": "level * 9", "herds": 1}, "courses": {"a": course}})


@pytest.mark.parametrize(
    "text",
    [
        "courses: {a: {path: [{straigt: 5}]}}",
        "courses: {a: {path: [{left: 5 deg}]}}",
        "areas: {a: {template: crossing}}",
        "connections: {a.END: {choose: best, among: [b.BEGIN]}}",
        "crowds: {cows: 3}",
        "courses: {a: {path: [{straight: 5}], traffic: {model: idm}}}",
        "courses: {a: {path: [{straight: 5}], actors: {b: {type: animal, animal: moose}}}}",
        "rules: [{enter: a, tell: hello}]",
    ],
)
def test_the_schema_refuses_faults(text):
    assert not VALIDATOR.is_valid(LEAST | yaml.safe_load(text))


def test_the_schema_tells_editors_what_a_key_takes():
    visibility = SCHEMA["properties"]["visibility"]
    assert (visibility["x-default"], visibility["x-limits"]) == ("2 km", ["10 m", "20000 m"])
    actors = SCHEMA["properties"]["courses"]["additionalProperties"]["properties"]["actors"]
    keys = actors["additionalProperties"]["anyOf"][0]["properties"]
    assert (keys["gap"]["x-dimension"], keys["gap"]["x-formula"]) == ("a time", True)
    assert "x-formula" not in keys["count"]
