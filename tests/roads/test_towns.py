"""The land type city, and level crossings."""

import json
import math

import lab
import pytest

STREET = {"cross_section": "street", "speed_limit": "50 km/h", "landscape": {"type": "city", "width": 60}}


def snapshots(file, *words):
    shots = file.with_suffix(".shots")
    lab.run("drive", file, "--headless", "--snapshots", shots, *words)
    return [json.loads(line) for line in shots.read_text(encoding="utf-8").splitlines()]


def assert_apart(objects):
    for index, (name, _, x, y, _, radius) in enumerate(objects):
        for other, _, other_x, other_y, _, other_radius in objects[:index]:
            assert math.dist((x, y), (other_x, other_y)) >= radius + other_radius - 0.01, (name, other)


def test_a_citys_fronts_are_closed_through_bends(tmp_path):
    path = [{"straight": 40}, {"left": "70 deg", "radius": 45}, {"right": "60 deg", "radius": 70}, {"straight": 40}]
    road = {"path": path, "elevation": [[0, 0], [200, 8]]}
    file = lab.scenario(tmp_path / "city.yaml", visibility=300, defaults=STREET, courses={"road": road})
    shot = snapshots(file, "--duration", 0.1)[0]
    assert_apart(shot["objects"])
    houses = [(x, y) for _, kind, x, y, _, _ in shot["objects"] if kind == "town_house"]
    line = [(x, y) for _, x, y, _ in shot["roads"][0]["centre"]]
    for (x, y), (next_x, next_y) in zip(line[1:-2], line[2:-1], strict=True):
        for side in (-1.2, 1.2):  # 12 m from the centre line, in the middle of the terrace
            place = (x - side * (next_y - y), y + side * (next_x - x))
            assert min(math.dist(place, house) for house in houses) < 11


@pytest.mark.parametrize(("drive_on", "angle"), [("right", 90), ("left", 55), ("right", 130)])
def test_corner_houses_hide_the_side_road(drive_on, angle, tmp_path):
    ports = {"LEFT_1": {"angle": f"{angle} deg"}, "RIGHT_1": {"angle": f"{angle - 180} deg"}}
    file = lab.scenario(
        tmp_path / "corner.yaml",
        drive_on=drive_on,
        defaults=STREET,
        courses={"road": {"path": [{"straight": 100}]}, "side": {"path": [{"straight": 100}]}},
        areas={"cross": {"template": "crossroads", "ports": ports}},
        connections={"road.END": "cross.BOTTOM_1"} | {f"cross.{p}_1": "side.BEGIN" for p in ("LEFT", "RIGHT", "TOP")},
    )
    shot = snapshots(file, "--duration", 0.1)[0]
    assert_apart(shot["objects"])
    (area,) = (road for road in shot["roads"] if road["kind"] == "area")
    assert sum(name.startswith(f"{area['piece']}:") for name, *_ in shot["objects"]) >= 4
    ports = {port["port"]: port for port in area["ports"]}

    def beyond(port, by):
        return (port["x"] + by * math.cos(port["heading"]), port["y"] + by * math.sin(port["heading"]))

    eye = beyond(ports["BOTTOM_1"], 30)
    for arm in ("LEFT_1", "RIGHT_1"):
        for along in (20, 40, 70):
            car = beyond(ports[arm], along)
            ray = [[a + (b - a) * step / 200 for a, b in zip(eye, car, strict=True)] for step in range(200)]
            assert any(
                math.dist(point, (x, y)) < radius
                for _, kind, x, y, _, radius in shot["objects"]
                if kind == "town_house"
                for point in ray
            ), (arm, along)


def crossing(tmp_path, rules=(), drive_on="right", land="bare", **keys):
    road = {"path": [{"straight": 1500}], "speed_limit": "72 km/h", "level_crossings": [{"s": 400} | keys]}
    return lab.scenario(
        tmp_path / "rails.yaml",
        drive_on=drive_on,
        defaults={"landscape": {"type": land, "width": 100}},
        courses={"road": road},
        rules=list(rules),
    )


def wait_at_line(file):
    """The s at which the driver stands, and the last second in which they do."""
    drive = snapshots(file, "--duration", 70, "--layers", "roads")
    assert drive[-1]["driver"]["s"] > 420
    return [(shot["driver"]["s"], shot["time"]) for shot in drive if shot["driver"]["speed"] < 0.05][-1]


@pytest.mark.parametrize("drive_on", ["right", "left"])
def test_the_driver_waits_for_the_timetables_train(drive_on, tmp_path):
    s, until = wait_at_line(crossing(tmp_path, drive_on=drive_on, every="3 min", first="5 s", closed="45 s"))
    assert 384 < s < 390
    assert 49 <= until <= 52


def test_a_rule_closes_the_crossing_until_the_train_has_gone(tmp_path):
    signal = {"node": "road", "light": "crossing", "show": "red", "for": "5 s"}
    s, until = wait_at_line(crossing(tmp_path, [{"pass": {"node": "road", "s": 200}, "signal": signal}]))
    assert 384 < s < 390
    assert 46 <= until <= 50  # 10 s to the rule, and 37.6 s closed


def test_the_track_is_kept_clear_in_a_wood(tmp_path):
    file = crossing(tmp_path, land="forested")
    objects = snapshots(file, "--duration", 0.1, "--visibility", 500)[0]["objects"]
    rails = [(kind, x, y) for _, kind, x, y, _, _ in objects if kind in ("track", "portal")]
    assert all(x == pytest.approx(400, abs=0.01) for _, x, _ in rails)
    ends = sorted(y for kind, _, y in rails if kind == "portal")
    assert ends == pytest.approx([-101, 101], abs=5)
    trees = [abs(x - 400) for _, kind, x, y, _, _ in objects if kind not in ("track", "portal") and abs(y) < 95]
    assert 6 < min(trees) < 12


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"s": 1495}, "the nearest s that works is 1480"),
        ({"every": "2 min", "closed": "20 s"}, "at least 38 s"),
        ({"every": "40 s"}, "at least 48 s"),
        ({"every": "2 min", "first": "100 s"}, "the latest is 82 s"),
        ({"closed": "60 s"}, "add 'every'"),
    ],
)
def test_a_crossing_that_cannot_work_is_an_error(keys, words, tmp_path):
    done = lab.attempt("check", crossing(tmp_path, **keys))
    assert done.returncode != 0
    assert words in done.stdout + done.stderr


def test_people_wait_at_a_closed_level_crossing(tmp_path):
    road = {"path": [{"straight": 400}], "level_crossings": [{"s": 200, "every": 80, "first": 20}]}
    keys = {"defaults": STREET | {"speed_limit": "1 km/h"}, "start": {"node": "road", "s": 100}}
    file = lab.scenario(tmp_path / "rails.yaml", courses={"road": road}, crowds={"pedestrians": 300}, **keys)
    on_track = {"open": 0, "train": 0}
    for shot in snapshots(file, "--duration", 180, "--rate", 10, "--layers", "pedestrians"):
        when = "train" if 17 < (shot["time"] - 20) % 80 < 34 else "open"
        on_track[when] += sum(abs(x - 200) < 3 for _, x, _, _ in shot["pedestrians"])
    assert on_track["train"] == 0
    assert on_track["open"] > 50
