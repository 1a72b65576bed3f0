"""A recorded trial becomes an OpenSCENARIO file, which plays as it was recorded."""

import math
from xml.etree import ElementTree

import pytest
from lab import attempt, of_kind, read_events, run, scenario

RATE = 20  # Hz
EVERY = 1 / RATE  # s: each step, so that the two drives' snapshots fall together


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Two trials in bends with a hill, with traffic, people, and one who crosses."""
    folder = tmp_path_factory.mktemp("study")
    trial = {
        "trial": True,
        "path": [{"left": "40 deg", "radius": 120}, {"right": "40 deg", "radius": 120}, {"straight": 200}],
        "elevation": [[0, 0], [300, 6]],
        "actors": {"walker": {"type": "pedestrian", "at": 250, "gap": "gap", "early": 2.5}},
    }
    file = scenario(
        folder / "town.yaml",
        visibility=120,
        defaults={"cross_section": "street", "speed_limit": "50 km/h", "landscape": {"type": "inhabited", "width": 40}},
        traffic={"density": 20},
        crowds={"pedestrians": 15, "birds": 0},
        start={"node": "lead_in", "speed": "50 km/h"},
        design={"within": {"gap": ["5 s", "6 s"]}, "order": "fixed"},
        courses={"lead_in": {"path": [{"straight": 150}]}, "hazard": trial},
        connections={"lead_in.END": "hazard.BEGIN", "hazard.END": "lead_in.BEGIN"},
    )
    words = ("--rate", RATE, "--duration", 150, "--record", folder / "study.db", "--events", folder / "events.jsonl")
    run("drive", file, "--headless", *words)
    return folder / "study.db"


def snapshots(command, source, layers, file, *words):
    run(command, source, "--headless", "--snapshots", file, "--every", EVERY, "--layers", layers, *words)
    return read_events(file)


def places_in(snapshot):
    """By the names that the export gives to those who have none."""
    driver = snapshot["driver"]
    places = {"Ego": (driver["x"], driver["y"], driver["z"])}
    places |= {f"vehicle_{each['id']}": (each["x"], each["y"], each["z"]) for each in snapshot["vehicles"]}
    return places | {f"person_{number}": place for number, *place in snapshot["pedestrians"]}


def test_a_trial_plays_as_it_was_recorded(study, tmp_path):
    file = tmp_path / "second.xosc"
    result = run("export", study, "--run", 1, "--trial", 2, "--to", file)
    begun = of_kind(read_events(study.with_name("events.jsonl")), "trial")[1]
    assert result["from"] == pytest.approx(begun["time"], abs=1e-3)
    assert result["roads"] == str(tmp_path / "second.xodr")

    times = ("--from", result["from"], "--until", result["from"] + result["duration"])
    recorded = snapshots("replay", study, "vehicles,pedestrians", tmp_path / "recorded.jsonl", *times)
    played = snapshots("drive", file, "actors", tmp_path / "played.jsonl", "--driver", "scenario", "--rate", RATE)
    assert played[-1]["time"] == pytest.approx(result["duration"], abs=3 * EVERY)
    compared = set()
    missing = 0
    for then, now in zip(recorded, played, strict=False):
        assert then["time"] - result["from"] == pytest.approx(now["time"], abs=1e-3)
        actors = {each["name"]: (each["x"], each["y"], each["z"]) for each in now["actors"]}
        for name, place in places_in(then).items():
            own = "walker" if name not in actors and name.startswith("person") else name
            miss = math.dist(actors[own], place) if own in actors else math.inf
            if name in actors:
                assert miss < 0.25, (name, now["time"])
            if miss < 0.25:
                compared.add(own)
            else:
                missing += 1
    kinds = {name.partition("_")[0] for name in compared}
    assert kinds == {"Ego", "vehicle", "person", "walker"}
    assert missing <= 2 * len(compared)  # each may lack the moments of its coming and going

    root = ElementTree.parse(file).getroot()
    assert len(root.findall("Entities/ScenarioObject")) == result["entities"]
    assert root.findall(".//AddEntityAction")
    gone = {each.get("entityRef") for each in root.findall(".//EntityAction[DeleteEntityAction]")}
    assert gone - {each["name"] for each in played[-1]["actors"]}


def test_a_range_of_time_is_cut_out(study, tmp_path):
    result = run("export", study, "--from", 3, "--until", 5, "--to", tmp_path / "part.xosc")
    assert (result["from"], result["duration"]) == (3, 2)
    times = [float(each.get("time")) for each in ElementTree.parse(tmp_path / "part.xosc").iter("Vertex")]
    assert (min(times), max(times)) == (0, 2)


@pytest.mark.parametrize(
    ("words", "ending", "message"),
    [
        ("--trial 7", "xosc", "run 1 has no trial 7; it has 1, 2"),
        ("--trial 1 --from 3", "xosc", "a trial has its own times"),
        ("--trial 1", "xodr", "go with a file that ends in .xosc"),
        ("--from 5 --until 4", "xosc", "must lie after --from"),
        ("--from 900", "xosc", "holds no step"),
        ("--seed 2", "xosc", "made from a recorded run"),
    ],
)
def test_what_cannot_be_exported_is_refused(study, tmp_path, words, ending, message):
    done = attempt("export", study, *words.split(), "--to", tmp_path / f"out.{ending}")
    assert done.returncode != 0
    assert message in done.stderr
    assert not list(tmp_path.glob("out.*"))
