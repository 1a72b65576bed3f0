"""Lanes that change along a course: their form, their lines and signs, and what is refused."""

import csv
import io
import json
import math
import xml.etree.ElementTree as ET

import lab
import pytest

STREET = {"cross_section": "street", "speed_limit": "50 km/h"}


def course(tmp_path, length=1000, top=None, **keys):
    road = {"path": [{"straight": length}]} | keys
    return lab.scenario(tmp_path / "lanes.yaml", **{"courses": {"road": road}} | (top or {}))


def lanes(file, *places, words=()):
    """Gives the type, middle, width and limit in km/h at each (s, lane), or None."""
    rows = "road,s,lane\n" + "".join(f"road,{s},{lane}\n" for s, lane in places)
    done = lab.attempt("query", file, "lane", "--visibility", 2000, *words, input=rows)
    assert done.returncode == 0, done.stderr
    return [
        (
            row["type"],
            *(round(float(row[key]), 3) for key in ("t_centre", "width")),
            round(3.6 * float(row["speed_limit"])),
        )
        if row["type"]
        else None
        for row in csv.DictReader(io.StringIO(done.stdout))
    ]


def exported(file):
    lab.run("export", file, "--to", file.with_suffix(".xodr"), "--visibility", 5000)
    return ET.parse(file.with_suffix(".xodr")).find("road")


def signs(road, name):
    """Gives the s of each such sign, and + or - for the traffic that it faces."""
    return sorted(
        (round(float(each.get("s"))), each.get("orientation"))
        for each in road.iter("signal")
        if each.get("name") == name
    )


def centre_lines(road):
    return [
        (round(float(each.get("s"))), each.find("center/lane/roadMark").get("type"))
        for each in road.iter("laneSection")
    ]


def test_a_lane_opens_over_the_taper_for_the_limit(tmp_path):
    file = course(tmp_path, stretches=[{"from": 300, "to": 600, "add": "driving"}])
    taper = math.ceil(100 * math.sqrt(3.5 / 3))
    assert lanes(file, (299 - taper, -2), (300 - taper / 2, -2), (450, -2), (450, -3), (601 + taper, -2), (450, 2)) == [
        ("edge", -3.625, 0.25, 100),
        ("driving", -4.375, 1.75, 100),
        ("driving", -5.25, 3.5, 100),
        ("edge", -7.125, 0.25, 100),
        ("edge", -3.625, 0.25, 100),
        ("edge", 3.625, 0.25, 100),
    ]
    assert signs(exported(file), "lane ends right") == [(round(600 - 6 * 100 / 3.6), "+")]


def test_a_lane_is_added_on_the_side_that_traffic_keeps_to(tmp_path):
    file = course(tmp_path, top={"drive_on": "left"}, stretches=[{"from": 300, "to": 600, "add": "bus"}])
    assert lanes(file, (450, 2), (450, -2)) == [("bus", 5.125, 3.25, 100), ("edge", -3.625, 0.25, 100)]


def test_widths_shifts_and_limits_combine(tmp_path):
    stretches = [
        {"from": 400, "to": 500, "speed_limit": "30 km/h", "side": "left"},
        {"from": 200, "to": 800, "width": 2.75, "speed_limit": "40 km/h"},
        {"from": 400, "to": 500, "shift": 2},
    ]
    file = course(tmp_path, **STREET, stretches=stretches)
    assert lanes(file, (100, -1), (300, -1), (450, -1), (450, 1)) == [
        ("driving", -1.625, 3.25, 50),
        ("driving", -1.375, 2.75, 40),
        ("driving", 0.625, 2.75, 40),
        ("driving", 3.375, 2.75, 30),
    ]
    road = exported(file)
    assert signs(road, "speed limit 40") == [(200, "+"), (400, "-"), (800, "-")]
    assert signs(road, "speed limit 30") == [(500, "-")]
    assert signs(road, "speed limit 50") == [(200, "-"), (800, "+")]


def test_a_lane_that_changes_its_type_moves_no_other(tmp_path):
    stretch = {"from": 300, "to": 600, "lane": -4, "type": "bus", "taper": 100}
    file = course(tmp_path, cross_section="RQ20", stretches=[stretch])
    assert lanes(file, (100, -5), (250, -4), (250, -5), (250, -6), (450, -4), (450, -5)) == [
        ("edge", -8.25, 0.5, 100),
        ("driving", pytest.approx(-5.5625, abs=1e-3), 1.625, 100),
        ("bus", pytest.approx(-7.1875, abs=1e-3), 1.625, 100),
        ("edge", -8.25, 0.5, 100),
        ("bus", -6.375, 3.25, 100),
        ("edge", -8.25, 0.5, 100),
    ]


@pytest.mark.parametrize("length", [1000, 400, 70])
def test_a_pocket_keeps_to_the_end_of_a_course_of_any_length(tmp_path, length):
    pocket = {"from": -60, "add": "driving", "inside": -1, "width": 3}
    file = course(tmp_path, "size", {"variables": {"size": 1000}}, **STREET, stretches=[pocket])
    assert lanes(file, (0, -1), (length, -1), (length, -2), words=("--set", f"size={length}"))[1:] == [
        ("driving", -1.5, 3, 50),
        ("driving", -4.625, 3.25, 50),
    ]


def test_a_port_has_the_lanes_that_reach_it(tmp_path):
    wide = {"path": [{"straight": 500}], "stretches": [{"from": 300, "add": "driving"}]}
    joined = {"connections": {"road.END": "next.BEGIN"}}
    plain = {"path": [{"straight": 500}]}
    refused = lab.attempt("check", lab.scenario(tmp_path / "a.yaml", courses={"road": wide, "next": plain}, **joined))
    assert refused.returncode == 1
    assert "right: [{type: driving, width: 3.5}, {type: driving, width: 3.5}," in refused.stdout + refused.stderr
    narrowing = plain | {"stretches": [{"to": 200, "add": "driving"}]}
    assert lab.run("check", lab.scenario(tmp_path / "b.yaml", courses={"road": wide, "next": narrowing}, **joined))[
        "ok"
    ]


def test_a_bend_bans_overtaking_for_each_direction_before_it(tmp_path):
    path = [{"straight": 1000}, {"left": "60 deg", "radius": 300}, {"straight": 1000}]
    road = exported(course(tmp_path, path=path, stretches=[{"overtaking": "by_sight"}]))
    starts, types = zip(*centre_lines(road), strict=True)
    assert types == ("broken", "broken solid", "solid", "solid broken", "broken")
    # From far before a bend, the view reaches a little more than sqrt(2 r c) into it, c being the free width.
    assert starts[1] == pytest.approx(1000 + 1.15 * math.sqrt(2 * 300 * 10.25) - 320, abs=15)
    assert starts[1] + starts[4] == pytest.approx(2000 + 300 * math.pi / 3, abs=15)
    assert signs(road, "no overtaking") == [(starts[1], "+"), (starts[4], "-")]


@pytest.mark.parametrize(("rise", "is_banned"), [(0.8, False), (8, True)])
def test_a_crest_bans_overtaking_only_where_it_hides_a_car(tmp_path, rise, is_banned):
    elevation = [[800, 0], [1000, rise], [1200, 0]]
    road = exported(course(tmp_path, 2000, elevation=elevation, stretches=[{"overtaking": "by_sight"}]))
    before_the_crest = [kind for s, kind in centre_lines(road) if s <= 850][-1]
    assert before_the_crest == ("broken solid" if is_banned else "broken")


@pytest.mark.parametrize(("occupancy", "least", "most"), [("100%", 40, 40), ("50%", 11, 29), (0, 0, 0)])
def test_parked_cars_fill_their_share_of_the_bays(tmp_path, occupancy, least, most):
    row = {"from": 50, "to": 50 + 40 * 5.75, "occupancy": occupancy}
    file = course(tmp_path, top={"visibility": 400}, **STREET, parking=[row])
    shots = tmp_path / "shots.jsonl"
    lab.drive(file, "--duration", 0.1, "--snapshots", shots, "--layers", "obstacles")
    cars = json.loads(shots.read_text().splitlines()[0])["obstacles"]
    assert least <= len(cars) <= most
    assert all(car["y"] == pytest.approx(-4.25) for car in cars)


def test_a_bus_bay_interrupts_the_parking(tmp_path):
    file = course(tmp_path, **STREET, parking=[{"from": 100, "to": 500}], bus_stops=[{"s": 300, "bay": True}])
    assert lanes(file, (200, -2), (300, -2), (300, -3)) == [
        ("parking", -4.25, 2, 50),
        ("bus", -4.75, 3, 50),
        ("pavement", -7.5, 2.5, 50),
    ]


def test_new_numbers_and_a_shift_are_no_lane_departure(tmp_path):
    stretches = [{"from": 200, "to": 300, "add": "median", "side": "both"}, {"from": 500, "to": 520, "shift": -3}]
    top = {"start": {"node": "road", "s": 10, "speed": "50 km/h"}, "rules": [{"when": "sdlp > 0.1", "mark": "weaves"}]}
    result, events = lab.drive(course(tmp_path, top=top, **STREET, stretches=stretches), "--distance", 700)
    assert (result["ended"], result["lane_departures"], lab.of_kind(events, "mark")) == ("distance", 0, [])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"stretches": [{"from": 50, "to": 500, "add": "driving"}]}, "write 'from: 109' or 'taper: 50'"),
        ({"stretches": [{"from": 300, "add": "driving", "taper": 5}]}, "it needs 11 m at least"),
        ({"stretches": [{"from": 300, "remove": -1}]}, "at s = 300 the right side has no driving lane"),
        ({"stretches": [{"from": 300, "remove": -4}]}, "there is no lane -4 at s = 300"),
        ({"stretches": [{"from": 300, "shift": 1}]}, "cannot be shifted at a port"),
        ({"stretches": [{"from": 300, "width": 1}]}, "needs 2 m at least"),
        (
            {"stretches": [{"from": 300, "to": 600, "add": "driving", "outside": -2}]},
            "no driving lane lies right beside",
        ),
        ({"stretches": [{"from": 300, "to": 1200, "width": 3}]}, "which is 1000.00 m long"),
        ({"stretches": [{"from": 300}]}, "this changes nothing"),
        ({"bus_stops": [{"s": 5}]}, "11 would work"),
        (
            {"path": [{"left": "90 deg", "radius": 7}], "stretches": [{"add": "bus", "side": "left"}]},
            "reaches 8.5 m into a bend of radius 7 m",
        ),
    ],
)
def test_what_cannot_be_built_is_an_error_at_its_line(tmp_path, keys, message):
    file = course(tmp_path, **keys)
    (error,) = json.loads(lab.attempt("check", file, "--json").stdout)["errors"]
    assert message in error["message"]
    assert error["line"] > file.read_text().splitlines().index(f"    {list(keys)[-1]}:") + 1
