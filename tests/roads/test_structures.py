"""Tunnels, bridges, cuttings and embankments: the ground, the drive, the pictures and the errors."""

import csv
import io
import json
import math
import subprocess

import lab
import numpy as np
import pytest

LEVEL_LAND = {"landscape": {"type": "bare", "width": 200, "altitude": 0}, "cross_section": "RQ10.5"}
EDGE = 5.25  # m from the middle of that cross section


def course(tmp_path, path=({"straight": 1500},), start=0, **keys):
    road = {"path": list(path)} | keys
    return lab.scenario(
        tmp_path / "road.yaml",
        visibility=1500,
        defaults=LEVEL_LAND,
        start={"node": "road", "s": start, "speed": "72 km/h"},
        courses={"road": road},
    )


def query(file, kind, head, rows):
    text = head + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
    done = lab.attempt("query", file, kind, input=text)
    assert done.returncode == 0, done.stderr
    return list(csv.DictReader(io.StringIO(done.stdout)))


def heights(file, points):
    head = "x,y,z" if len(points[0]) == 3 else "x,y"
    return np.array([float(row["z"]) for row in query(file, "ground", head, points)])


def places(file, road, spots):
    rows = query(file, "point", "road,s,t", [(road, s, t) for s, t in spots])
    return [tuple(float(row[axis]) for axis in "xyz") for row in rows]


def snapshots(file, *words):
    out = file.with_suffix(".snapshots")
    lab.run("drive", file, "--headless", "--snapshots", out, *words)
    return [json.loads(line) for line in out.read_text(encoding="utf-8").splitlines()]


def test_banks_have_their_height_on_their_side(tmp_path):
    file = course(
        tmp_path,
        cuttings=[{"from": 100, "to": 500, "depth": 8}],
        embankments=[{"from": 700, "to": 1100, "height": 5, "side": "right"}],
    )
    points = [(300, 40), (300, -40), (900, -40), (900, 40), (600, 40), (300, EDGE + 0.9), (300, EDGE + 9)]
    assert heights(file, points) == pytest.approx([8, 8, -5, 0, 0, 0, 4], abs=1e-3)


def test_a_bridge_spans_its_valley(tmp_path):
    file = course(tmp_path, bridges=[{"from": 400, "to": 800, "depth": 30}])
    assert heights(file, [(600, 0), (600, 150), (399, 0), (801, 0)]) == pytest.approx([-30, -30, 0, 0], abs=1e-3)
    assert heights(file, [(600, 2, 1), (600, 2, -25), (600, EDGE + 1, 0)]) == pytest.approx([0, -30, -30], abs=1e-3)


def test_the_height_of_a_query_picks_hill_or_road(tmp_path):
    file = course(tmp_path, tunnels=[{"from": 400, "to": 900, "cover": 40}])
    assert heights(file, [(650, 0, 500), (399, 0, 500), (901, 0, 500)]) == pytest.approx([40, 0, 0], abs=1e-3)
    assert heights(file, [(650, 0), (405, 2), (650, EDGE + 0.1)]) == pytest.approx([0, 0, 40], abs=0.01)
    inside = [(s, 2, 0.5) for s in (400.5, 402, 405, 410, 650, 897)]
    rows = query(file, "ground", "x,y,z", [*inside, (650, 2, 38), (650, EDGE - 0.5, 0), (650, EDGE + 8, 0)])
    assert [float(row["z"]) for row in rows] == pytest.approx([0] * 6 + [40, 0, 0], abs=1e-3)
    assert [row["surface"] for row in rows] == ["asphalt"] * 6 + ["grass", "pavement", "pavement"]
    assert float(query(file, "locate", "x,y", [(650, 2)])[0]["s"]) == pytest.approx(650)


def test_the_ground_is_continuous_and_meets_the_open_road(tmp_path):
    file = course(
        tmp_path,
        path=[{"left": "100 deg", "radius": 300, "transition": 60}, {"right": "120 deg", "radius": 350}],
        start=600,
        elevation=[[0, 0], [1200, 40]],
        bank="auto",
        cuttings=[{"from": 50, "to": 330, "depth": 12}],
        tunnels=[{"from": 300, "to": 600}],
        bridges=[{"from": 600, "to": 900, "depth": 40}],
        embankments=[{"from": 850, "to": 1200, "height": 10}],
    )
    edges = places(file, "road", [(s, t) for s in (*range(10, 300, 20), *range(910, 1250, 20)) for t in (-5.26, 5.26)])
    assert heights(file, [edge[:2] for edge in edges]) == pytest.approx([edge[2] for edge in edges], abs=0.01)

    # At a portal a query goes from the hill to the road.
    portals = places(file, "road", [(300, 0), (600, 0)])
    step = 0.25
    for s, turn, z in ((300, 0.3, 500), (450, 1.7, 500), (600, 2.6, -500), (750, 0.9, -500), (900, 2.1, -500)):
        x, y, _ = places(file, "road", [(s, 0)])[0]
        line = [(x + d * math.cos(turn), y + d * math.sin(turn), z) for d in np.arange(-300, 300, step)]
        is_open = [min(math.dist(point[:2], portal[:2]) for portal in portals) > 10 for point in line[1:]]
        assert np.abs(np.diff(heights(file, line)))[is_open].max() < 1.6 * step


def test_a_tunnel_runs_on_across_a_join(tmp_path):
    file = lab.scenario(
        tmp_path / "two.yaml",
        visibility=1000,
        defaults=LEVEL_LAND,
        start={"node": "road", "s": 250, "speed": "72 km/h"},
        traffic={"density": 10},
        courses={
            "road": {"path": [{"straight": 500}], "tunnels": [{"from": 300}]},
            "next": {"path": [{"straight": 1500}], "tunnels": [{"to": 200}]},
        },
        connections={"road.END": "next.BEGIN"},
    )
    assert heights(file, [(499.9, 0, 99), (500.1, 0, 99), (701, 0, 99)]) == pytest.approx([30, 30, 0], abs=1e-3)
    shots = snapshots(file, "--distance", 500, "--every", 1, "--layers", "vehicles")
    assert shots[-1]["driver"]["x"] > 720
    inside = [car for shot in shots for car in [shot["driver"], *shot["vehicles"]] if 300 < car["x"] < 700]
    assert len(inside) > 50
    assert max(abs(car["z"]) for car in inside) < 0.01


def test_trees_grow_over_a_tunnel_and_under_no_bridge(tmp_path):
    road = {
        "path": [{"straight": 1200}],
        "landscape": {"type": "forested", "width": 100, "altitude": 0},
        "tunnels": [{"from": 100, "to": 500}],
        "bridges": [{"from": 600, "to": 900}],
    }
    file = lab.scenario(
        tmp_path / "wood.yaml",
        visibility=450,
        defaults={"cross_section": "RQ10.5"},
        start={"node": "road", "s": 500},
        courses={"road": road},
    )
    objects = snapshots(file, "--duration", 0.1, "--layers", "objects")[0]["objects"]
    on_the_line = [(x, z) for _, _, x, y, z, _ in objects if abs(y) < EDGE]
    assert len(on_the_line) > 10
    assert all(100 < x < 500 and z > 7.5 for x, z in on_the_line)
    assert sum(650 < x < 850 and z < -5 for _, _, x, _, z, _ in objects) > 10


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"tunnels": [{"from": 1000, "to": 1600}]}, "which is 1500.00 m long"),
        ({"tunnels": [{"from": 500, "to": 400}]}, "end it at 520 m or later"),
        ({"bridges": [{"from": 100, "to": 190, "depth": 50}]}, "a depth of at most 30 m, or a length of 150 m"),
        (
            {"tunnels": [{"to": 400}], "bridges": [{"from": 350, "to": 600}]},
            "tunnel from 0 to 400 m: begin it at 400 m",
        ),
        ({"cuttings": [{"depth": 20}], "landscape": {"width": 50}}, "'width' is at least 61 m"),
    ],
)
def test_what_cannot_be_built_is_an_error(tmp_path, keys, message):
    done = lab.attempt("check", course(tmp_path, **keys))
    assert done.returncode == 1
    assert message in done.stderr
    assert "road.yaml:" in done.stderr


def picture(file, *words):
    """Rows of red, green and blue."""
    if "needs the viewer" in lab.attempt("view", "--connect", "no address").stderr:
        pytest.skip("built without the viewer")
    png = file.with_suffix(".png")
    small = ("--size", "160x90", "--quality", "low", "--visibility", 150)
    lab.run("drive", file, "--headless", "--duration", 0.1, "--screenshot", png, *small, *words)
    decode = ["ffmpeg", "-v", "error", "-i", str(png), "-f", "rawvideo", "-pix_fmt", "rgb24", "-"]
    return np.frombuffer(subprocess.check_output(decode), np.uint8).reshape(90, 160, 3).astype(int)


def test_a_tunnel_is_dim_and_shows_no_sky_by_day_or_night(tmp_path):
    file = course(tmp_path, start=600, tunnels=[{"from": 300, "to": 1200}])
    day = picture(file)[:, :125]  # left of the speedometer
    assert 35 < day.mean() < 90
    assert not (day[..., 2] > day[..., 1]).any()  # only the sky is more blue than green
    assert (day.min(axis=2) > 220).sum() > 10  # lamps

    with file.open("a", encoding="utf-8") as text:
        text.write("weather: {time_of_day: '23:30', headlights: 'off'}\n")
    assert picture(file)[:, :125].mean() == pytest.approx(day.mean(), rel=0.1)


def test_an_area_passes_over_a_road_on_a_deck(tmp_path):
    straight = {"path": [{"straight": 600}]}
    loop = [{"right": "270 deg", "radius": 70, "transition": 30}]
    file = lab.scenario(
        tmp_path / "loop.yaml",
        visibility=600,
        defaults=LEVEL_LAND | {"cross_section": "RQ29.5"},
        start={"node": "loop", "s": 20},
        courses={name: dict(straight) for name in ("a", "b", "c", "d")}
        | {"loop": {"path": loop, "elevation": [[0, 0], [350, 7]], "cross_section": "ramp"}},
        areas={"exit": {"template": "off_ramp"}, "entry": {"template": "on_ramp"}},
        connections={
            "a.END": "exit.BOTTOM_1",
            "exit.TOP_1": "b.BEGIN",
            "exit.TOP_2": "loop.BEGIN",
            "loop.END": "entry.BOTTOM_2",
            "c.END": "entry.BOTTOM_1",
            "entry.TOP_1": "d.BEGIN",
        },
    )
    (_, y, low), (x, _, high) = places(file, "b", [(0, -6)])[0], places(file, "d", [(0, -6)])[0]
    assert high - low == pytest.approx(7)
    rows = query(file, "ground", "x,y,z", [(x, y, low + 1), (x, y, high - 1)])
    assert [(float(row["z"]), row["surface"]) for row in rows] == [
        (pytest.approx(low), "asphalt"),
        (pytest.approx(high), "asphalt"),
    ]
    assert heights(file, [(x, y + d) for d in range(-12, 25, 2)]) == pytest.approx([low] * 19, abs=0.05)
    found = query(file, "locate", "x,y,z", [(x, y, low + 1), (x, y, high - 1)])
    assert [row["road"].split(".")[0] for row in found] == ["exit", "entry"]
