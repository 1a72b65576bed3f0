"""Closed lanes and things on the road: where they stand, what is refused, and what a drive measures of them."""

import csv
import io
import json
import math

import lab
import pytest

MOTORWAY = {"path": [{"straight": 3000}], "cross_section": "RQ29.5"}
LANE = {3: (2.5, 6.25), 4: (6.25, 10.0)}  # m from the middle of RQ29.5
MPH = 1.609344  # km/h


def write(tmp_path, road, start=None, **keys):
    start = {"node": "road"} | (start or {})
    return lab.scenario(tmp_path / "road.yaml", courses={"road": road}, start=start, **keys)


def snapshots(file, *words):
    out = file.with_suffix(".snapshots")
    lab.run("drive", file, "--headless", "--snapshots", out, *words)
    return [json.loads(line) for line in out.read_text().splitlines()]


def obstacles(file):
    return snapshots(file, "--duration", 0.1, "--visibility", 3100, "--layers", "obstacles")[0]["obstacles"]


def of_type(things, name):
    return [thing for thing in things if thing["type"] == name]


def query(file, kind, header, rows):
    text = "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"
    return lab.run("query", file, kind, input=text)


def refusal(file):
    done = lab.attempt("check", file)
    assert done.returncode == 1
    return done.stdout + done.stderr


@pytest.mark.parametrize(("lane", "drive_on"), [(-4, "right"), (3, "right"), (-3, "left"), (4, "left")])
def test_a_closure_has_the_guidelines_taper_and_stays_inside_its_lane(tmp_path, lane, drive_on):
    closed = [{"lane": lane, "from": 1500, "to": 1900}]
    things = obstacles(write(tmp_path, MOTORWAY | {"closed": closed}, drive_on=drive_on))
    inner, outer = LANE[abs(lane)]
    for thing in things:
        t = thing["t"] * math.copysign(1, lane)
        assert inner + 0.349 <= t - thing["width"] / 2 and t + thing["width"] / 2 <= outer - 0.349

    runs_with_s = (lane < 0) == (drive_on == "right")
    beacons = sorted(of_type(things, "beacon"), key=lambda thing: thing["s"], reverse=not runs_with_s)
    before = 1500 - beacons[0]["s"] if runs_with_s else beacons[0]["s"] - 1900
    assert before == pytest.approx(3.75 * 100 / MPH, abs=0.5)
    far, near = (outer - 0.55, inner + 0.55) if abs(lane) == 4 else (inner + 0.55, outer - 0.55)
    assert abs(beacons[0]["t"]) == pytest.approx(far, abs=0.01)
    cones = of_type(things, "cone")
    assert [abs(cone["t"]) for cone in cones] == pytest.approx([near] * 41)
    assert (cones[0]["s"], cones[-1]["s"]) == pytest.approx((1500.2, 1899.8))
    assert len(of_type(things, "barrier")) == 1


def test_two_lanes_close_one_after_the_other_and_a_middle_lane_has_two_rows(tmp_path):
    closed = [{"lane": [-4, -5], "from": 1000, "to": 1200, "taper": 100}, {"lane": -4, "from": 2000, "to": 2100}]
    things = obstacles(write(tmp_path, MOTORWAY | {"cross_section": "RQ35.5", "closed": closed}))
    first = [thing for thing in of_type(things, "beacon") if thing["s"] < 1500]
    assert {int(thing["s"] // 100) for thing in first if thing["t"] < -9.5} == {7}
    assert {int(thing["s"] // 100) for thing in first if thing["t"] > -9.5} == {9}
    cones = of_type(things, "cone")
    assert {round(cone["t"], 2) for cone in cones if 1001 < cone["s"] < 1200} == {-6.55}
    assert {round(cone["t"], 2) for cone in cones if cone["s"] > 2000} == {-6.55, -8.95}


def test_a_closure_follows_a_lane_whose_number_changes(tmp_path):
    stretches = [{"from": 1700, "to": 2500, "taper": 50, "add": "driving", "inside": -3}]
    closed = [{"lane": -4, "from": 1500, "to": 1900}]
    cones = of_type(obstacles(write(tmp_path, MOTORWAY | {"stretches": stretches, "closed": closed})), "cone")
    assert (cones[0]["t"], cones[-1]["t"]) == pytest.approx((-6.8, -10.55))


def test_the_limit_holds_for_one_direction_from_its_sign_on(tmp_path):
    closed = [{"lane": -4, "from": 1500, "to": 1900, "taper": 200, "speed_limit": "60 km/h"}]
    file = write(tmp_path, MOTORWAY | {"closed": closed})
    places = [(1185, -3), (1192, -3), (1915, -3), (1925, -3), (1600, 3)]
    answers = query(file, "lane", "road,s,lane", [("road", *place) for place in places])
    assert [round(3.6 * answer["speed_limit"]) for answer in answers] == [100, 60, 60, 100, 100]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"closed": [{"lane": -4, "from": 100, "to": 500}]}, "set 'from' to 234 m, or 'taper' to 100 m"),
        ({"closed": [{"lane": [-3, -4], "from": 1500, "to": 1900}]}, "no lane stays open"),
        ({"closed": [{"lane": -2, "from": 1500, "to": 1900}]}, "the driving lanes there are -3, -4, 3, 4"),
        (
            {"closed": [{"lane": -4, "from": 500, "to": 900}, {"lane": -3, "from": 1100, "to": 1200}]},
            "no lane stays open",
        ),
        (
            {"closed": [{"lane": -4, "from": 500, "to": 900}, {"lane": -4, "from": 1000, "to": 1200}]},
            "set 'from' to 1134 m",
        ),
        ({"cross_section": "RQ10.5", "closed": [{"lane": -1, "from": 50, "to": 99}]}, "the nearest 'from' is 90 m"),
        ({"objects": [{"type": "cone", "s": 900}]}, "needs 'lane' or 't'"),
        ({"objects": [{"type": "cone", "s": 900, "t": -20}]}, "the nearest that is on it is -14.75 m"),
        ({"objects": [{"type": "hump", "s": 1}]}, "between 1.85 and 2998.15 m"),
        ({"objects": [{"type": "spruce", "s": 900, "lane": -3}]}, "only a thing on the road takes this key"),
    ],
)
def test_what_cannot_be_built_is_refused_with_a_remedy(tmp_path, keys, words):
    assert words in refusal(write(tmp_path, MOTORWAY | keys))


def test_objects_stand_by_lane_or_t_and_in_rows(tmp_path):
    objects = [
        {"type": "cone", "s": 100, "lane": -3, "offset": 1, "every": 10, "to": 130},
        {"type": "van", "s": 300, "lane": 6, "hazard_lights": True, "triangle": 50},
        {"type": "cargo", "s": 500, "t": -5, "heading": "90 deg", "length": 3},
        {"type": "spruce", "s": 600},
    ]
    things = obstacles(write(tmp_path, MOTORWAY | {"objects": objects}))
    cones = [("cone", s, -3.375) for s in (100, 110, 120, 130)]
    others = [("van", 300, 12), ("triangle", 352.7, 12.5), ("cargo", 500, -5)]
    assert [(thing["type"], thing["x"], thing["y"]) for thing in things] == cones + others
    assert [abs(thing["heading"]) for thing in things[4:]] == pytest.approx([math.pi, math.pi, math.pi / 2], abs=1e-5)
    assert len({thing["id"] for thing in things}) == len(things)
    assert query(tmp_path / "road.yaml", "obstacle", "x,y", [(500, -8)])[0]["distance"] == pytest.approx(1.5)


def test_a_users_own_names_hide_the_built_in_ones(tmp_path):
    own = "kinds: {cone: {shape: conifer, width: 3, height: 8, colour: 2f4229}}\n"
    (tmp_path / "own.yaml").write_text(own + (lab.EXAMPLES.parent / "land_types" / "bare.yaml").read_text())
    road = MOTORWAY | {"objects": [{"type": "cone", "s": 50}]}
    rules = [{"when": "obstacle_collisions == 7", "mark": "own"}]
    file = write(tmp_path, road, land_types={"own": "own.yaml"}, variables={"obstacle_collisions": 7}, rules=rules)
    events = tmp_path / "events"
    view = snapshots(file, "--duration", 0.1, "--events", events)[0]
    assert view["obstacles"] == [] and [each[1] for each in view["objects"]] == ["cone"]
    assert len(lab.of_kind(lab.read_events(events), "mark")) == 1


def test_humps_and_potholes_are_in_the_ground_and_the_car_feels_them(tmp_path):
    objects = [{"type": "hump", "s": 50, "length": 4}, {"type": "pothole", "s": 70, "lane": -1, "offset": -0.775}]
    road = {"path": [{"straight": 500}], "speed_limit": "30 km/h", "objects": objects}
    file = write(tmp_path, road, {"s": 40, "speed": "30 km/h"})
    before, ramp, top, hole = query(file, "ground", "x,y", [(47.9, -1), (49, -1), (50, 1), (70, -2.525)])
    assert [each["z"] for each in (before, ramp, top, hole)] == pytest.approx([0, 0.04, 0.08, -0.06], abs=1e-4)
    assert -ramp["nx"] / ramp["nz"] == pytest.approx(0.06, abs=1e-4)

    result = lab.run("drive", file, "--headless", "--distance", 40, "--record", tmp_path / "study.db")
    assert result["obstacle_collisions"] == 0
    samples = table(tmp_path / "study.db")
    assert max(float(row["z_m"]) for row in samples) == pytest.approx(0.08, abs=0.002)
    assert max(float(row["pitch_rad"]) for row in samples) == pytest.approx(0.08 / 2.7, abs=0.001)
    assert max(float(row["roll_rad"]) for row in samples) == pytest.approx(0.06 / 1.55 / 2, abs=0.001)


def table(study, *words):
    out = study.with_suffix(".csv")
    lab.run("export", study, *words, "--to", out)
    return list(csv.DictReader(io.StringIO(out.read_text(encoding="utf-8-sig"))))


def test_each_contact_is_one_event_even_between_two_steps(tmp_path):
    objects = [{"type": "cone", "s": 40, "lane": -1, "every": 7, "to": 89}, {"type": "truck", "s": 110, "lane": -1}]
    road = {"path": [{"straight": 2000}], "cross_section": "ramp", "trial": True, "objects": objects}
    rules = [{"when": "obstacle_collisions == 9", "mark": "all"}]
    file = write(tmp_path, road, {"s": 10, "speed": "400 km/h"}, rules=rules)  # 11 m a step
    study = tmp_path / "study.db"
    result, events = lab.drive(file, "--rate", 10, "--duration", 2, "--record", study)
    hits = lab.of_kind(events, "collision")
    assert [hit["with"] for hit in hits] == ["cone"] * 8 + ["truck"]
    assert len({hit["obstacle"] for hit in hits}) == 9 and "vehicle" not in hits[-1]
    assert (result["collisions"], result["obstacle_collisions"]) == (0, 9)
    assert len(lab.of_kind(events, "mark")) == 1
    row = table(study, "--table", "trials")[0]
    assert (row["collisions"], row["obstacle_collisions"], float(row["min_ttc_s"])) == ("0", "9", 0)

    lab.run("replay", study, "--headless", "--snapshots", tmp_path / "again", "--layers", "obstacles")
    again = json.loads((tmp_path / "again").read_text().splitlines()[0])["obstacles"]
    assert [thing["id"] for thing in again] == [hit["obstacle"] for hit in hits]


@pytest.mark.parametrize(("lane", "times"), [(-4, (7.4, 7.3575)), (-3, (-1, -1))])
def test_headway_and_ttc_see_only_what_is_in_the_cars_way(tmp_path, lane, times):
    path = [{"arc": 1000, "radius": 1e5}]
    road = MOTORWAY | {"path": path, "objects": [{"type": "cargo", "s": 170, "lane": lane}]}
    rules = [{"when": "time > 0 and ttc < 99", "once": True, "set": {"a": "headway", "b": "ttc"}}]
    file = write(tmp_path, road, {"s": 20, "speed": "72 km/h"}, variables={"a": -1, "b": -1}, rules=rules)
    result, _ = lab.drive(file, "--duration", 0.2)
    assert (result["variables"]["a"], result["variables"]["b"]) == pytest.approx(times, abs=0.03)


def test_things_stand_in_areas_and_on_maps(tmp_path):
    hump = {"type": "hump", "road": "BOTTOM_1_1_TOP_1_1", "s": 10, "t": 0}
    areas = {"cross": {"template": "crossroads", "objects": [hump]}}
    file = lab.scenario(tmp_path / "area.yaml", courses={}, areas=areas, start="cross")
    (thing,) = obstacles(file)
    assert query(file, "ground", "x,y", [(thing["x"], thing["y"])])[0]["z"] == pytest.approx(0.08)

    cone = {"type": "cone", "road": "1", "s": 30, "lane": -1}
    maps = {"village": {"file": str(lab.EXAMPLES.parent / "maps" / "village.xodr"), "objects": [cone]}}
    file = lab.scenario(tmp_path / "map.yaml", courses={}, maps=maps, start="village")
    (thing,) = obstacles(file)
    place = query(file, "locate", "x,y", [(thing["x"], thing["y"])])[0]
    assert (place["road"], round(place["s"], 3), place["lane"]) == ("village.1", 30, -1)
