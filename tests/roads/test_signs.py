"""Countries, signs and gantries."""

import json
import re
import xml.etree.ElementTree as ET

import lab
import pytest
import yaml

MPH = 0.44704
MANUAL = lab.EXAMPLES.parents[1] / "docs" / "signs.md"


def motorway(tmp_path, length=3000, top=None, **keys):
    road = {"path": [{"straight": length}], "cross_section": "RQ29.5"} | keys
    return lab.scenario(tmp_path / "study.yaml", **({"courses": {"road": road}} | (top or {})))


def exported(file):
    lab.run("export", file, "--to", file.with_suffix(".xodr"))
    return ET.parse(file.with_suffix(".xodr")).getroot()


def errors(file):
    return [error["message"] for error in json.loads(lab.attempt("check", file, "--json").stdout)["errors"]]


@pytest.mark.parametrize(
    ("country", "code", "limit", "side", "dash", "colour"),
    [
        (None, ("DE", "274"), (80, "km/h"), -1, (4, 8), "white"),
        ("germany", ("DE", "274"), (80, "km/h"), -1, (4, 8), "white"),
        ("UK", ("GB", "670"), (50, "mph"), 1, (3, 6), "white"),
        ("us", ("US", "R2-1"), (50, "mph"), -1, (3.048, 9.144), "yellow"),
    ],
)
def test_a_country_gives_codes_unit_side_and_lines(tmp_path, country, code, limit, side, dash, colour):
    signs = [{"s": 100, "sign": "speed_limit", "text": "80 km/h"}]
    root = exported(
        motorway(tmp_path, 300, {"country": country} if country else {}, cross_section="RQ10.5", signs=signs)
    )
    (sign,) = root.iter("signal")
    assert (sign.get("country"), sign.get("type")) == code
    assert (float(sign.get("value")), sign.get("unit")) == limit
    assert float(sign.get("t")) == pytest.approx(side * (3.75 + 1.1), abs=0.01)
    centre = root.find(".//center/lane/roadMark")
    line = centre.find(".//line")
    assert (float(line.get("length")), float(line.get("space"))) == pytest.approx(dash)
    assert centre.get("color").replace("standard", "white") == colour


def test_signs_at_one_place_share_a_post(tmp_path):
    signs = [{"s": 199, "sign": "stop"}, {"s": 203, "sign": "no_entry"}, {"s": 203, "sign": "stop"}]
    upper, lower = exported(motorway(tmp_path, 300, signs=signs)).iter("signal")
    assert (upper.get("type"), lower.get("type")) == ("206", "267")
    assert float(upper.get("s")) == pytest.approx(float(lower.get("s")))
    assert float(upper.get("zOffset")) == pytest.approx(float(lower.get("zOffset")) + 0.9)


def test_the_manuals_country_adds_a_sign_and_a_study_keeps_it(tmp_path):
    own = tmp_path / "austria.yaml"
    own.write_text(re.search(r"# austria.yaml.*?(?=```)", MANUAL.read_text(encoding="utf-8"), re.S)[0])
    signs = [{"s": 100, "sign": ["toll", "stop"], "text": "Maut"}]
    file = motorway(tmp_path, 300, {"country": own.name}, signs=signs)
    study = tmp_path / "study.db"
    lab.drive(file, "--duration", 1, "--record", study)
    own.unlink()
    found = [
        (sign.get("name"), sign.get("country"), float(sign.get("width"))) for sign in exported(study).iter("signal")
    ]
    assert found == [("toll Maut", "AT", 1.2), ("stop", "DE", 0.9)]


@pytest.mark.parametrize("country", ["germany", "uk", "us"])
def test_the_manual_names_every_sign(country):
    signs = yaml.safe_load((lab.EXAMPLES.parent / "countries" / f"{country}.yaml").read_text())["signs"]
    table = MANUAL.read_text(encoding="utf-8").split("| Signs | Names |")[1].split("##")[0]
    assert set(signs) == set(re.findall(r"`(\w+)`", table))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("extends: own.yaml", "form a ring"),
        ("code: AT", "lacks the signs speed_limit, give_way"),
        ("{extends: uk, symbols: {a: {symbol: a}}, signs: {b: {face: {symbol: a}}}}", "draw itself"),
        ("{extends: uk, signs: {b: {face: {disc: 1, colour: rde}}}}", "did you mean 'red'"),
        ("{extends: uk, signs: {b: {face: {picture: none.png}}}}", "there is no file"),
    ],
)
def test_a_faulty_country_is_one_error(tmp_path, text, message):
    (tmp_path / "own.yaml").write_text(text)
    (found,) = errors(motorway(tmp_path, top={"country": "own.yaml"}, signs=[{"sign": "stop"}]))
    assert message in found


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"signs": [{"sign": "stpo"}]}, "did you mean 'stop'"),
        ({"signs": [{"sign": "speed_limit"}]}, "needs a 'text'"),
        ({"signs": [{"sign": "stop", "s": 4000}]}, "3000.00 m long"),
        ({"gantries": {"a": {"s": 100, "closed": -1}}}, "the lanes there are -4, -3"),
        ({"gantries": {"a": {"s": 100, "closed": [-3, -4]}}}, "one must stay open"),
        ({"gantries": {"a": {"s": 100}, "b": {"s": 110}}}, "the nearest place is at 120 m"),
        ({"gantries": {"a": {"s": 550}}, "tunnels": [{"from": 500, "to": 900}]}, "the nearest place is at 495 m"),
    ],
)
def test_what_cannot_stand_is_one_error(tmp_path, keys, message):
    (found,) = errors(motorway(tmp_path, **keys))
    assert message in found


def test_a_limit_holds_to_the_next_gantry_of_its_direction(tmp_path):
    gantries = {
        "a": {"s": 500, "limit": "72 km/h"},
        "b": {"s": 1000},
        "back": {"s": 700, "towards": "BEGIN", "limit": "36 km/h"},
        "high": {"s": 2000, "limit": "130 km/h"},
    }
    places = [(499, -3), (501, -3), (999, -4), (1001, -4), (2500, -3), (701, 3), (699, 3), (0, 4)]
    rows = "road,s,lane\n" + "".join(f"road,{s},{lane}\n" for s, lane in places)
    answers = lab.attempt("query", motorway(tmp_path, gantries=gantries), "lane", input=rows).stdout.split()[1:]
    own = 100 / 3.6
    assert [float(row.split(",")[-1]) for row in answers] == pytest.approx([own, 20, 20, own, own, own, 10, 10])


def test_a_rule_sets_the_next_piece_when_it_is_laid_and_no_later_one(tmp_path):
    file = lab.scenario(
        tmp_path / "study.yaml",
        variables={"shown": "61.4 km/h"},
        courses={
            "road": {"path": [{"straight": 2000}]},
            "signed": {"path": [{"straight": 150}], "gantries": {"a": {"s": 50, "warning": "queue"}}},
        },
        connections={"road.END": "signed.BEGIN", "signed.END": "signed.BEGIN"},
        rules=[
            {"enter": "road", "gantry": {"node": "signed", "limit": "shown", "text": "Stau {shown}"}},
            {"pass": {"node": "signed", "s": 100}, "once": True, "gantry": {"node": "signed", "blank": True}},
        ],
    )
    events = lab.drive(file, "--duration", 110, "--rate", 20)[1]
    pieces = [event["piece"] for event in lab.of_kind(events, "enter")]
    assert len(pieces) > 4
    shown = [(each["piece"], each["limit"], each["warning"], each["text"]) for each in lab.of_kind(events, "gantry")]
    assert shown == [(pieces[1], pytest.approx(61 / 3.6), "queue", "Stau 61.4"), (pieces[2], None, None, None)]


def test_the_manuals_factor_sets_each_trials_limit(tmp_path):
    file = tmp_path / "study.yaml"
    file.write_text(re.search(r"roadloom: 1.*?(?=```)", MANUAL.read_text(encoding="utf-8"), re.S)[0])
    events = lab.drive(file, "--visibility", 200, "--rate", 10, "--duration", 300)[1]
    levels = {each["piece"]: each["factors"]["shown"] for each in lab.of_kind(events, "trial")}
    assert sorted(levels.values()) == pytest.approx([40 * MPH, 60 * MPH])
    closing = [each for each in lab.of_kind(events, "gantry") if each["closed"] == "3"]
    assert {each["piece"]: each["limit"] for each in closing} == pytest.approx(levels)


@pytest.mark.parametrize(("country", "sense"), [("germany", -1), ("uk", 1)])
def test_traffic_and_the_automatic_driver_obey(tmp_path, country, sense):
    top = {
        "country": country,
        "visibility": 400,
        "traffic": {"density": 6},
        "rules": [
            {"when": "time > 1", "gantry": {"node": "road", "name": "a", "limit": "40 mph", "closed": 4 * sense}}
        ],
    }
    file = motorway(tmp_path, 4000, top, gantries={"a": {"s": 900}, "b": {"s": 2000}})
    shots = tmp_path / "shots.jsonl"
    lab.drive(file, "--duration", 130, "--rate", 20, "--snapshots", shots, "--layers", "vehicles")
    frames = lab.read_events(shots)
    own = [frame["driver"] for frame in frames]
    ruled = [car for car in own if 905 < car["x"] < 1990]
    others = [car for frame in frames for car in frame["vehicles"] if 1200 < car["x"] < 1950 and sense * car["y"] > 0]
    assert len(ruled) > 50 and len(others) > 50
    assert max(car["speed"] for car in ruled) < 40 * MPH + 0.3
    assert max(car["speed"] for car in others) < 1.25 * 40 * MPH
    between_lanes = 1.75 + 0.75 + 3.75
    assert abs(own[0]["y"]) > between_lanes > max(abs(car["y"]) for car in ruled + others)
    assert own[-1]["speed"] > 25
