"""Each action and condition, against the motion that its numbers give."""

import math

import lab
import pytest
from pytest import approx
from scenes import SPEED, broken_promises, play, play_file, write

INNER, OUTER, SHOULDER = -4.375, -8.125, -12


def doing(steps, **keys):
    """A car in the inner lane, which the driver does not use."""
    more = "".join(f", {key}: {value}" for key, value in ({"at": 100, "lane": "inner"} | keys).items())
    return f"x: {{entity: car{more}, do: {steps}}}"


@pytest.mark.parametrize(
    ("steps", "speeds"),
    [
        ("{speed: 30 m/s, rate: 2}", {2: 24, 5: 30, 7: 30}),
        ("{speed: 10 m/s, over: 4 s, shape: sinusoidal}", {1: 15 + 5 * math.cos(math.pi / 4), 4: 10}),
        ("{speed: 10 m/s, within: 60 m}", {2: 15, 4: 10}),
        ("[{for: 1 s}, {brake: 5, down_to: 10 m/s}, {speed: 14 m/s}]", {1: 20, 2: 15, 4: 12}),
        ("[{speed: -4 m/s, rate: 12}, {brake: 2}]", {2: -4, 3: -2, 6: 0}),
        ("{brake: 2, for: 2 s}", {1: 18, 5: 16}),
        ("{profile: [[2 s, 24 m/s], [1 s, 18 m/s]]}", {1: 22, 2.5: 21, 6: 18}),
        ("{sine: {amplitude: 2 m/s, period: 8 s}, for: 7 s}", {2: 22, 4: 20, 6: 18}),
        ("{speed: 3 m/s, relative_to: driver}", {5: 23}),
        ("{times: 2, do: [{brake: 2, for: 1 s}, {for: 1 s}]}", {1.5: 18, 3.5: 16, 7: 16}),
        ("[{speed: 30 m/s, until: {of: self, faster_than: 24 m/s}}, {speed: 22 m/s}]", {2: 24, 6: 22}),
    ],
)
def test_speeds_follow_their_actions(tmp_path, steps, speeds):
    played = play(tmp_path, doing(steps, speed="20 m/s"), 8)
    assert {time: played.at("x", time)["speed"] for time in speeds} == approx(speeds, abs=0.15)


@pytest.mark.parametrize(
    ("steps", "places"),
    [
        ("{change_lane: right, over: 4 s}", {2: (INNER + OUTER) / 2, 4: OUTER}),
        ("{change_lane: driver, within: 40 m}", {1: (INNER + OUTER) / 2, 2.1: OUTER}),
        ("{change_lane: -6, over: 2 s, shape: linear}", {0.5: INNER + (SHOULDER - INNER) / 4, 3: SHOULDER}),
        ("[{offset: 0.5}, {swerve: -1.2}]", {2: INNER + 0.5, 4.1: INNER - 0.7}),
        ("{path: [{ahead: 40, left: -2}, {at: 200, lane: shoulder}]}", {2: INNER - 2, 6: SHOULDER}),
    ],
)
def test_lanes_follow_their_actions(tmp_path, steps, places):
    played = play(tmp_path, doing(steps, speed="20 m/s"), 7)
    assert {time: played.at("x", time)["y"] for time in places} == approx(places, abs=0.1)


def test_steps_run_side_by_side_and_wait_for_each_other(tmp_path):
    steps = "[{together: [{speed: 24 m/s}, [{for: 1 s}, {change_lane: right}]], name: moved}, {brake: 1, for: 1 s}]"
    other = "\ny: {entity: bus, at: 180, lane: shoulder, do: {when: {after: moved}, speed: 5 m/s}}"
    played = play(tmp_path, doing(steps, speed="20 m/s") + other, 7)
    assert [played.at("x", time)["speed"] for time in (2, 3.9, 6)] == approx([24, 24, 23], abs=0.1)
    assert [played.at("y", time)["speed"] for time in (3.9, 5)] == approx([0, 2], abs=0.1)


@pytest.mark.parametrize(
    ("step", "gap"), [("gap: 1.5 s, ahead_of: driver", 30), ("distance: 12 m, behind: driver", -12)]
)
def test_a_gap_is_taken_up_and_held(tmp_path, step, gap):
    last = play(tmp_path, doing(f"{{{step}, for: 60 s}}"), 40).track("x")[-1]
    assert last["x"] - last["driver"]["x"] - math.copysign(4.5, gap) == approx(gap, abs=0.2)


@pytest.mark.parametrize("early", [0, 1.5])
def test_one_arrives_together_with_the_driver(tmp_path, early):
    steps = f"{{arrive: {{at: 400, lane: inner}}, their_place: 400, early: {early}}}"
    track = play(tmp_path, doing(steps, at=150), 25).track("x")
    own = min(track, key=lambda point: abs(point["x"] - 400))
    drivers = min(track, key=lambda point: abs(point["driver"]["x"] - 400))
    assert drivers["time"] - own["time"] == approx(early, abs=0.15)


@pytest.mark.parametrize(
    ("condition", "x"),
    [
        ("{headway: 3 s}", 600 - 4.5 - 3 * SPEED),
        ("{ttc: 2 s}", 600 - 4.5 - 2 * SPEED),
        ("{headway: 1 s, to: 500}", 500 - 2.25 - SPEED),
        ("{distance: 50 m}", 600 - 4.5 - 50),
        ("{ahead_by: 10 m}", 600 + 4.5 + 10),
        ("{past: 520}", 520 - 2.25),
        ("[{past: 590}, {past: 480, faster_than: 50 km/h}, {past: 450, slower_than: 50 km/h}]", 480 - 2.25),
        ("{past: 450, and: {headway: 4 s}}", 600 - 4.5 - 4 * SPEED),
        ("odometer > 510", 510),
        ("staged", 530),
        ("{button: horn}", 25 * SPEED),
    ],
)
def test_an_event_begins_where_its_condition_holds(tmp_path, condition, x):
    presses = tmp_path / "presses.csv"
    presses.write_text("time,button\n25,horn\n")
    played = play(
        tmp_path,
        doing(f"{{when: {condition}, event: true, horn: 1 s}}", at=600, lane="shoulder"),
        33,
        "--presses",
        presses,
        buttons={"horn": {"key": "h"}},
        start={"node": "road", "speed": "72 km/h", "s": 0},
        rules=[{"pass": {"node": "road", "s": 530}, "stage": "x"}] if condition == "staged" else [],
    )
    point = played.at("x", played.onset["time"])
    assert point["driver"]["x"] + SPEED * (played.onset["time"] - point["time"]) == approx(x, abs=1)
    assert (played.onset["actor"], played.onset["action"]) == ("x", "act")


def test_a_change_of_lane_waits_until_that_is_free(tmp_path):
    track = play(tmp_path, doing("{when: {free: right}, change_lane: right}", at=30, speed="10 m/s"), 9).track("x")
    first = next(point for point in track if point["y"] < INNER - 0.001)
    assert first["driver"]["x"] - first["x"] == approx(4.5 + 3, abs=1.5)


def test_a_step_waits_for_the_drivers_light(tmp_path):
    played = play(
        tmp_path,
        doing("{when: {signal: amber}, event: true}", at=380, lane="shoulder"),
        30,
        course={"signals": [{"s": 400, "red": "none"}]},
        rules=[
            {"pass": {"node": "road", "s": 300}, "signal": {"node": "road", "show": "red"}},
        ],
    )
    assert played.onset["time"] == approx(300 / SPEED, abs=0.3)


def test_a_route_leads_through_a_junction(tmp_path):
    actor = {"entity": "car", "at": 100, "speed": "8 m/s", "do": [{"route": "right"}, {"for": "16 s"}, "ambient"]}
    file = lab.scenario(
        tmp_path / "junction.yaml",
        visibility=400,
        start={"node": "road"},
        defaults={"cross_section": "street", "speed_limit": "30 km/h"},
        courses={
            "road": {"path": [{"straight": 150}], "actors": {"x": actor}},
            "side": {"path": [{"straight": 900}]},
            "on": {"path": [{"straight": 900}]},
        },
        areas={"cross": {"template": "crossroads"}},
        connections={"road.END": "cross.BOTTOM_1", "cross.RIGHT_1": "side.BEGIN", "cross.TOP_1": "on.BEGIN"},
    )
    played = play_file(file, 25)
    assert played.at("x", 15)["heading"] == approx(-math.pi / 2, abs=0.05)
    assert broken_promises(played.snapshots) == []


def test_an_actor_gives_way_at_a_junction_and_then_turns(tmp_path):
    steps = [{"route": "right"}, {"when": {"distance": "60 m"}, "speed": "20 km/h"}]
    file = lab.scenario(
        tmp_path / "junction.yaml",
        start={"node": "road", "speed": "50 km/h"},
        defaults={"cross_section": "street", "speed_limit": "50 km/h"},
        courses={name: {"path": [{"straight": 400}]} for name in ("road", "side", "onward")},
        areas={
            "cross": {
                "template": "crossroads",
                "control": {"priority": ["BOTTOM_1", "TOP_1"]},
                "actors": {"x": {"entity": "van", "road": "RIGHT_1", "at": 3, "do": steps}},
            }
        },
        connections={"road.END": "cross.BOTTOM_1", "cross.RIGHT_1": "side.BEGIN", "cross.TOP_1": "onward.BEGIN"},
    )
    played = play_file(file, 45, "--turns", "straight")
    last = played.track("x")[-1]
    assert (last["heading"], last["speed"]) == approx((0, 20 / 3.6), abs=0.05)
    assert played.of_kind("collision") == []


def test_each_of_a_row_crosses_where_it_stands_and_stops_there(tmp_path):
    actors = "x: {entity: child, at: 150, count: 3, apart: 5, do: {path: {side: other}, speed: 2 m/s}}"
    played = play(tmp_path, actors, 7, course={"cross_section": "street"})
    ends = [played.track(name)[-1] for name in ("x", "x_2", "x_3")]
    assert [(end["x"], end["y"], end["speed"]) for end in ends] == [
        approx((x, 4.5, 0), abs=0.1) for x in (150, 155, 160)
    ]


def test_a_take_over_is_timed_to_an_actor_that_stands(tmp_path):
    played = play(
        tmp_path,
        "x: {entity: van, at: 900, lane: outer}",
        40,
        visibility=400,
        automation="full",
        rules=[{"enter": "road", "take_over": {"budget": "6 s"}}],
    )
    (request,) = played.of_kind("take_over_request")
    driver = played.at("x", request["time"])["driver"]
    assert (driver["speed"], 900 - 2.7 - 2.25 - driver["x"]) == approx((SPEED, 6 * SPEED), rel=0.02)


def test_only_a_teleport_appears_in_view(tmp_path):
    steps = "[{for: 2 s}, {teleport: {at: 150, lane: shoulder}}, {for: 1 s}, vanish]"
    played = play(tmp_path, doing(steps), 5)
    assert [(played.at("x", time)["x"], played.at("x", time)["y"]) for time in (1.9, 2.2)] == [
        approx((100, INNER), abs=0.01),
        approx((150, SHOULDER), abs=0.01),
    ]
    assert played.track("x")[-1]["time"] == approx(3, abs=0.11)


def test_a_factor_sets_numbers_and_picks_actors(tmp_path):
    actors = """
        van: {entity: van, at: 400, lane: shoulder, only_if: kind == van, do: {when: {headway: gap}, event: true}}
        deer: {type: animal, at: 400, gap: gap, only_if: kind == deer}
        lead: {type: lead, at: 400, gap: gap, tolerance: 0.04 s, only_if: kind == lead and gap > 100}
    """
    file = write(
        tmp_path,
        actors,
        {"trial": True, "path": [{"straight": 600}]},
        design={"within": {"kind": ["van", "deer", "lead"], "gap": ["2 s", "3 s"]}, "order": "fixed"},
        connections={"road.END": "road.BEGIN"},
    )
    _, events = lab.drive(file)
    assert [(each["actor"], round(each["gap"], 1)) for each in lab.of_kind(events, "stage")] == [
        ("van", 2),
        ("van", 3),
        ("deer", 2),
        ("deer", 3),
    ]
    assert lab.of_kind(events, "stage_missed") == []


def test_a_value_beyond_its_range_is_held_and_reported(tmp_path):
    played = play(
        tmp_path,
        doing("{when: {time: 1 s}, event: true, brake: hard, for: 1 s}", speed="20 m/s"),
        4,
        variables={"hard": 5},
        rules=[{"enter": "road", "set": {"hard": 12}}],
    )
    assert played.at("x", 3)["speed"] == approx(11, abs=0.2)
    assert [(each["key"], each["asked"], each["value"]) for each in played.of_kind("clamped")] == [("brake", 12, 9)]


def test_an_event_that_never_comes_is_missed_and_its_car_drives_on(tmp_path):
    file = write(
        tmp_path,
        doing("{when: {faster_than: 200 km/h}, event: true}", at=300),
        {"path": [{"straight": 400}]},
        connections={"road.END": "road.BEGIN"},
    )
    played = play_file(file, 25)
    assert [(each["actor"], each["reason"]) for each in played.of_kind("stage_missed")] == [
        ("x", "the condition of its event never held")
    ]
    (car,) = [each for each in played.snapshots[-1]["vehicles"] if each["x"] < 400]
    assert car["speed"] > 3


def test_a_drive_with_actors_replays(tmp_path):
    actors = "a: {type: cut_out, at: 700}\nb: {type: hidden_child, at: 300}"
    study = tmp_path / "study.db"
    play(tmp_path, actors, 70, "--record", study, traffic={"density": 8})
    assert lab.attempt("replay", study, "--verify").returncode == 0
