"""Every kind of road goes out as OpenDRIVE, passes ASAM's checker, and comes in again."""

import csv
import io
import json
import math
import shutil
import subprocess
from collections import Counter, defaultdict
from xml.etree import ElementTree

import lab
import pytest
import yaml

MILLIMETRE = 0.001
EXAMPLES = [
    "changing-lanes",
    "city-streets",
    "dilemma-zone",
    "interchanges",
    "junctions",
    "mountain-road",
    "variable-signs",
    "work-zones",
]


def query(file, kind, header, rows):
    text = "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"
    done = lab.attempt("query", file, kind, input=text)
    assert done.returncode == 0, done.stderr
    return list(csv.DictReader(io.StringIO(done.stdout)))


def exported(file, to):
    done = lab.attempt("export", file, "--to", to)
    assert done.returncode == 0, done.stderr
    return ElementTree.parse(to).getroot(), done.stderr


def mirrored(name, folder):
    """An example with the traffic on the other side, and so with its lanes' ids negated."""

    def turned(value, key=None):
        if isinstance(value, dict):
            return {name: turned(each, name) for name, each in value.items()}
        if isinstance(value, list):
            return [turned(each, key) for each in value]
        if key == "side" and value in ("left", "right"):
            return "left" if value == "right" else "right"
        return -value if key == "lane" and isinstance(value, int) else value

    scenario = turned(yaml.safe_load((lab.EXAMPLES / f"{name}.yaml").read_text(encoding="utf-8")))
    scenario["drive_on"] = "left" if scenario.get("drive_on", "right") == "right" else "right"
    file = folder / "mirrored.yaml"
    file.write_text(yaml.safe_dump(scenario, allow_unicode=True, sort_keys=False), encoding="utf-8")
    return file


def furniture(root):
    """Each tunnel, object and signal with its road and attributes, and the lights of each controller."""

    def attributes(element):
        def rounded(text):
            try:
                return round(float(text), 4)
            except ValueError:
                return text

        return tuple(sorted((name, rounded(text)) for name, text in element.attrib.items()))

    found = Counter(
        (road.get("id"), each.tag, attributes(each))
        for road in root.iter("road")
        for each in road.iter()
        if each.tag in ("tunnel", "object", "signal")
    )
    return found, {each.get("id"): sorted(c.get("signalId") for c in each) for each in root.findall("controller")}


def assert_same_roads(scenario, file, root):
    """Points of the imported roads lie on the scenario's, and on a course at the same s and t."""
    places = [
        (road, share * float(road.get("length")))
        for road in root.iter("road")
        if float(road.get("length")) > 2 and (road.get("junction") == "-1" or road.find("link/*") is not None)
        for share in (0.03, 0.27, 0.5, 0.71, 0.97)
    ]
    points = query(file, "point", "road,s,t", [(road.get("id"), s, 0.4) for road, s in places])
    found = query(scenario, "locate", "x,y,z", [(p["x"], p["y"], p["z"]) for p in points])
    assert len(found) >= 5
    shifts = defaultdict(list)
    for (road, s), at in zip(places, found, strict=True):
        assert abs(float(at["h"])) < MILLIMETRE, (road.get("name"), s, at)
        if road.get("junction") == "-1" and at["road"] == road.get("name"):
            assert float(at["t"]) == pytest.approx(0.4, abs=MILLIMETRE)
            shifts[road.get("id"), at["piece"]].append(float(at["s"]) - s)
    assert shifts
    assert all(max(each) - min(each) < MILLIMETRE for each in shifts.values())


def checker_errors(file):
    result = file.with_suffix(".xqar")
    settings = file.with_suffix(".xml")
    settings.write_text(
        f'<Config><Param name="InputFile" value="{file}"/><CheckerBundle application="xodrBundle">'
        f'<Param name="resultFile" value="{result}"/></CheckerBundle></Config>',
        encoding="utf-8",
    )
    subprocess.run(["qc_opendrive", "-c", settings], check=True, capture_output=True, timeout=300)
    checkers = list(ElementTree.parse(result).iter("Checker"))
    assert any(checker.get("status") == "completed" for checker in checkers)
    return [checker.get("summary") for checker in checkers if checker.get("status") == "error"] + [
        (issue.get("description"), [place.get("description") for place in issue.iter("Locations")])
        for checker in checkers
        for issue in checker.iter("Issue")
        if issue.get("level") == "1"
    ]


@pytest.mark.parametrize("is_mirrored", [False, True])
@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_imports_again(name, is_mirrored, tmp_path):
    scenario = mirrored(name, tmp_path) if is_mirrored else lab.EXAMPLES / f"{name}.yaml"
    file = tmp_path / "out.xodr"
    root, _ = exported(scenario, file)
    assert_same_roads(scenario, file, root)
    again, warnings = exported(file, tmp_path / "again.xodr")
    assert "out.xodr" not in warnings
    assert furniture(again) == furniture(root)


@pytest.mark.skipif(not shutil.which("qc_opendrive"), reason="qc_opendrive is not installed")
@pytest.mark.parametrize("side", ["right", "left"])
def test_asams_checker_passes_an_export(side, tmp_path):
    """It takes a second for each few roads, so each side has one small scenario with all kinds of road."""
    way = -1 if side == "right" else 1
    courses = {
        "road": {
            "path": [{"straight": 1500}],
            "stretches": [{"from": 80, "to": 150, "add": "driving"}, {"from": 300, "to": 320, "shift": 2}],
            "closed": [{"lane": way, "from": 560, "to": 600}],
            "parking": [{"from": 740, "to": 780}],
            "bus_stops": [{"s": 850, "bay": True}],
            "objects": [{"type": "hump", "s": 20}],
            "level_crossings": [{"s": 950}],
            "signals": [{"s": 1020, "walk": True}],
            "gantries": {"board": {"s": 1060, "limit": "30 km/h"}},
            "tunnels": [{"from": 1100, "to": 1250}],
            "bridges": [{"from": 1330, "to": 1450}],
        }
    }
    area = {"template": "junction", "arms": 3, "turn_lanes": "left", "island": True, "control": "signals"}
    if side == "left":
        area = {"template": "roundabout", "arms": 3, "ring_lanes": 2}
    scenario = lab.scenario(
        tmp_path / "all.yaml",
        drive_on=side,
        visibility=2000,
        defaults={"cross_section": "street", "speed_limit": "50 km/h"},
        courses=courses,
        areas={"j": area | {"slope": ["2%", "3%"], "zebra": True}},
        connections={"road.END": "j.BOTTOM_1"},
    )
    root, _ = exported(scenario, tmp_path / "out.xodr")
    assert root.find("junction") is not None
    assert checker_errors(tmp_path / "out.xodr") == []


def lane_types(road):
    return {
        float(section.get("s")): {int(lane.get("id")): lane.get("type") for lane in section.iter("lane")}
        for section in road.iter("laneSection")
    }


@pytest.mark.parametrize(("drive_on", "way"), [("right", -1), ("left", 1)])
def test_works_and_structures_lie_where_the_scenario_has_them(drive_on, way, tmp_path):
    road = {
        "path": [{"straight": 300}, {"left": "20 deg", "radius": 1500}, {"straight": 2200}],
        "cross_section": "RQ29.5",
        "closed": [{"lane": 4 * way, "from": 900, "to": 1100}],
        "tunnels": [{"from": 1600, "to": 1900}],
        "bridges": [{"from": 2300, "to": 2500}],
        "objects": [{"type": "cargo", "s": 450, "lane": 3 * way}],
    }
    scenario = lab.scenario(tmp_path / "works.yaml", drive_on=drive_on, visibility=1500, courses={"road": road})
    file = tmp_path / "out.xodr"
    (road,) = exported(scenario, file)[0].iter("road")
    spans = [(each.tag, each.get("s"), each.get("length")) for each in road.find("objects") if each.tag != "object"]
    assert spans == [("tunnel", "1600", "300"), ("bridge", "2300", "200")]

    types = lane_types(road)

    def at(s):
        return types[max(start for start in types if start <= s)]

    assert [at(s)[4 * way] for s in (500, 890, 1090, 1110)] == ["driving", "roadWorks", "roadWorks", "driving"]
    assert at(1000)[3 * way] == at(1000)[-4 * way] == "driving"

    shots = tmp_path / "shots.jsonl"
    lab.run("drive", scenario, "--headless", "--duration", 0.1, "--snapshots", shots, "--layers", "obstacles")
    seen = json.loads(shots.read_text(encoding="utf-8").splitlines()[0])["obstacles"]
    things = [each for each in road.iter("object") if each.find("repeat") is None]
    points = query(file, "point", "road,s,t", [(road.get("id"), each.get("s"), each.get("t")) for each in things])
    assert len(seen) == len(things) > 10
    for obstacle in seen:
        assert any(
            thing.get("name") == obstacle["type"]
            and math.dist((obstacle["x"], obstacle["y"]), (float(point["x"]), float(point["y"]))) < 2 * MILLIMETRE
            for thing, point in zip(things, points, strict=True)
        )


@pytest.mark.parametrize(("country", "code", "cross"), [("germany", "DE", "201"), ("us", "US", "R15-1")])
def test_a_level_crossing_has_its_signs_lights_and_lines(country, code, cross, tmp_path):
    road = {"path": [{"straight": 600}], "level_crossings": [{"s": 300}]}
    scenario = lab.scenario(tmp_path / "rails.yaml", country=country, courses={"road": road})
    root, _ = exported(scenario, tmp_path / "out.xodr")

    def named(name):
        return [each for each in root.iter("signal") if each.get("name") == name]

    lines = {each.get("orientation"): float(each.get("s")) for each in named("stop line")}
    assert lines == {"+": 292, "-": 308}
    assert [(each.get("country"), each.get("type")) for each in named("crossbuck")] == 2 * [(code, cross)]
    (controller,) = root.findall("controller")
    assert len(controller) == 2
    assert {each.get("signalId") for each in controller} == {each.get("id") for each in named("level crossing light")}


def test_each_way_through_a_junction_has_a_light_of_its_arm(tmp_path):
    scenario = lab.scenario(
        tmp_path / "lights.yaml",
        courses={"road": {"path": [{"straight": 100}]}},
        areas={"cross": {"template": "crossroads", "control": "signals", "slope": "4%", "zebra": True}},
        defaults={"cross_section": "street", "landscape": {"type": "bare", "width": 40}},
        connections={"road.END": "cross.BOTTOM_1"},
    )
    root, _ = exported(scenario, tmp_path / "out.xodr")
    controller_of = {c.get("signalId"): each.get("id") for each in root.findall("controller") for c in each}
    by_arm = defaultdict(set)
    routes = [road for road in root.iter("road") if road.get("junction") != "-1" and road.find("link/*") is not None]
    for road in routes:
        assert len(road.findall("signals/signal[@type='294']")) == 1
        light = road.find("signals/signal[@type='1000001']")
        by_arm[road.get("name").removeprefix("cross.").split("_")[0]].add(controller_of[light.get("id")])
    assert len(routes) == 12
    assert by_arm["TOP"] == by_arm["BOTTOM"] != by_arm["LEFT"] == by_arm["RIGHT"]
    assert len(root.findall("road/objects/object[@type='crosswalk']")) == 4
