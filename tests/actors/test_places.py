"""Where actors stand, and how the traffic answers."""

import math

import lab
import pytest
from pytest import approx
from scenes import broken_promises, play, play_file

KINDS = ["hatchback", "saloon", "estate", "van", "truck", "bus", "motorcycle", "bicycle", "object"]
KINDS += ["adult", "child", "deer", "cow", "sheep"]


def test_each_kind_stands_with_its_size(tmp_path):
    actors = "\n".join(f"{kind}: {{entity: {kind}, at: {20 + 12 * n}, lane: shoulder}}" for n, kind in enumerate(KINDS))
    played = play(tmp_path, actors + "\nlong: {entity: truck, size: [16, 2.55, 4], at: 50, lane: inner}", 0.2)
    first = played.snapshots[0]
    assert [each["name"] for each in first["actors"]] == [*KINDS, "long"]
    assert [each["kind"] for each in first["vehicles"]] == [*KINDS[:9], "truck"]
    assert (first["vehicles"][-1]["length"], first["actors"][-1]["width"]) == approx((16, 2.55))
    assert len(first["pedestrians"]) == 2


@pytest.mark.parametrize("from_end", [False, True])
@pytest.mark.parametrize("side", ["right", "left"])
def test_a_place_goes_by_the_drivers_way(tmp_path, side, from_end):
    actors = """
        a: {entity: car, at: 150, lane: inner}
        b: {entity: car, at: 150, lane: oncoming, beyond: 10, offset: 0.5}
        c: {entity: car, at: 150, lane: shoulder, count: 2, apart: 8, heading: 10 deg}
        d: {entity: adult, at: 150, side: left, lane: roadside}
    """
    way, out = -1 if from_end else 1, -1 if side == "right" else 1
    start = {"node": "road", "s": 150 - 100 * way, "lane": 4 * way * out}
    first = play(tmp_path, actors, 0.2, drive_on=side, start=start).snapshots[0]
    seen = {each["name"]: each for each in first["actors"]}

    def told(name):
        """Ahead, to the left, and the heading, as the driver would tell them."""
        apart = (seen[name]["x"] - first["driver"]["x"], seen[name]["y"] - first["driver"]["y"])
        heading = first["driver"]["heading"]
        return (
            apart[0] * math.cos(heading) + apart[1] * math.sin(heading),
            apart[1] * math.cos(heading) - apart[0] * math.sin(heading) + 8.125 * out,
            math.cos(seen[name]["heading"] - heading),
        )

    assert [told(name) for name in ("a", "b", "c", "c_2", "d")] == [
        approx(each, abs=0.01)
        for each in [
            (100, 4.375 * out, 1),
            (110, 0.5 - 4.375 * out, -1),
            (100, 12 * out, math.cos(math.radians(10))),
            (108, 12 * out, math.cos(math.radians(10))),
            (100, 10.55, 1),
        ]
    ]


def test_actors_stand_in_areas_and_on_maps(tmp_path):
    crossing = {"when": {"headway": "3 s"}, "event": True, "path": {"side": "other"}, "speed": "2 m/s"}
    file = lab.scenario(
        tmp_path / "town.yaml",
        start={"node": "road", "speed": "40 km/h"},
        defaults={"cross_section": "street", "speed_limit": "40 km/h"},
        courses={"road": {"path": [{"straight": 400}]}},
        areas={
            "cross": {
                "template": "crossroads",
                "actors": {"walker": {"entity": "child", "road": "BOTTOM_1", "at": 3, "do": crossing}},
            }
        },
        maps={
            "village": {
                "file": str(lab.EXAMPLES.parent / "maps" / "village.xodr"),
                "actors": {"door": {"type": "opening_door", "road": 1, "at": 100}},
            }
        },
        connections={"road.END": "cross.BOTTOM_1", "cross.TOP_1": "village.1_BEGIN"},
    )
    played = play_file(file, 70)
    assert [(each["actor"], round(each["gap"], 1)) for each in played.of_kind("stage")] == [("walker", 3), ("door", 2)]
    track = played.track("walker")
    assert (track[0]["y"], track[-1]["y"]) == approx((-4.5, 4.5), abs=0.3)


def test_traffic_waits_behind_an_actor_and_takes_it_back(tmp_path):
    actors = """
        x:
          entity: bus
          at: 500
          colour: yellow
          clears: none
          do: [{when: {stood_for: 3 s}, event: true, together: [swerve: -0.5, speed: 8 m/s]}, ambient]
    """
    played = play(tmp_path, actors, 90, course={"cross_section": "RQ10.5"}, traffic={"density": 15})
    assert played.onset["speed"] == approx(0, abs=0.1)
    assert played.track("x")[-1]["speed"] > 15
    assert played.of_kind("collision") == []
    assert broken_promises(played.snapshots) == []


@pytest.mark.parametrize("is_careless", [False, True])
def test_an_actor_brakes_for_others_unless_it_is_careless(tmp_path, is_careless):
    actors = f"""
        wall: {{entity: truck, at: 190, lane: inner}}
        x: {{entity: car, at: 60, lane: inner, speed: 25 m/s, careless: {is_careless}, do: {{for: 60 s}}}}
    """
    last = play(tmp_path, actors, 10).track("x")[-1]
    assert last["x"] > 250 if is_careless else 175 < last["x"] < 182.75


def test_the_driver_can_hit_an_actor(tmp_path):
    steps = "{when: {headway: 0.2 s}, teleport: {lane: driver}}"
    played = play(tmp_path, f"x: {{entity: object, at: 150, lane: shoulder, do: {steps}}}", 10)
    assert len(played.of_kind("collision")) == 1
