"""The roads' features with each other, with actors, and in trials."""

import lab
import pytest

MOTORWAY = {"cross_section": "RQ29.5", "speed_limit": "120 km/h", "landscape": {"type": "bare", "width": 40}}
STREET = {"path": [{"straight": 900}], "cross_section": "street", "speed_limit": "50 km/h"}


def round_trip(tmp_path, interchange, entry="BOTTOM_1", length=1000, **keys):
    """A road, and a diamond that leads back to it."""
    way_out = {"BOTTOM_1": "TOP_1", "TOP_1": "BOTTOM_1"}[entry]
    plain = {
        "visibility": 400,
        "defaults": MOTORWAY,
        "courses": {"road": {"path": [{"straight": length}]}},
        "areas": {"x": {"template": "interchange", "kind": "diamond"} | interchange},
        "connections": {"road.END": f"x.{entry}", f"x.{way_out}": "road.BEGIN"},
    }
    return lab.scenario(tmp_path / "trip.yaml", **plain | keys)


LEAD_UNDER = {"trial": True, "members": {"under": {"actors": {"lead": {"type": "lead", "at": 400, "gap": "gap"}}}}}


@pytest.mark.parametrize("entry", ["BOTTOM_1", "TOP_1"])
def test_a_groups_trial_begins_at_whichever_port_is_entered(tmp_path, entry):
    file = round_trip(tmp_path, LEAD_UNDER, entry, 2000, design={"within": {"gap": [1, 2]}, "order": "fixed"})
    _, events = lab.drive(file, "--rate", 20, "--turns", "straight,straight")
    told = [each for each in events if each["event"] in ("trial", "stage", "trial_end", "deviation")]
    assert [each["event"] for each in told] == 2 * ["trial", "stage", "trial_end"]
    assert [each["gap"] for each in told[1::3]] == pytest.approx([1, 2], abs=0.05)


def test_a_way_round_a_trials_actor_is_a_deviation(tmp_path):
    connections = {"road.END": "x.BOTTOM_1", "x.TOP_1": "road.BEGIN", "x.RIGHT_1": "road.BEGIN"}
    file = round_trip(tmp_path, LEAD_UNDER, length=2000, design={"within": {"gap": [1, 2]}}, connections=connections)
    _, events = lab.drive(file, "--rate", 20, "--turns", "right,straight")
    [deviation] = lab.of_kind(events, "deviation")
    assert deviation["trial"] == 1
    assert deviation["reason"] == "the event of 'lead' did not take place: the driver did not come to 'x_under'"


def test_a_gantrys_setting_stays_in_its_trial(tmp_path):
    file = round_trip(
        tmp_path,
        {"trial": "continues", "members": {"under": {"gantries": {"board": {"s": 100}}}}},
        courses={"road": {"path": [{"straight": 1000}], "trial": True}},
        design={"within": {"slow": [1, 0]}, "order": "fixed"},
        rules=[{"trial": "start", "when": "slow", "gantry": {"node": "x_under", "limit": "60 km/h"}}],
    )
    _, events = lab.drive(file, "--rate", 20, "--turns", "straight,straight")
    entered = lab.of_kind(events, "enter")
    first, second = (
        b["time"] - a["time"] for a, b in zip(entered, entered[1:], strict=False) if a["node"] == "x_under"
    )
    assert first > 1.5 * second


def test_a_lead_beyond_a_loop_lets_the_driver_keep_their_speed(tmp_path):
    courses = {
        "road": {"path": [{"straight": 3000}]},
        "beyond": {"path": [{"straight": 3000}], "actors": {"lead": {"type": "lead", "at": 1200}}},
    }
    connections = {"road.END": "x.BOTTOM_1"} | {f"x.{side}_1": "beyond.BEGIN" for side in ("LEFT", "TOP", "RIGHT")}
    file = round_trip(tmp_path, {"kind": "cloverleaf"}, courses=courses, connections=connections, visibility=2000)
    [event] = lab.of_kind(lab.drive(file, "--rate", 10, "--turns", "left")[1], "stage")
    assert event["speed"] > 0.8 * 120 / 3.6
    assert event["actor_speed"] == pytest.approx(event["speed"], abs=3)


def test_a_crossing_car_meets_a_driver_who_comes_out_of_a_roundabout(tmp_path):
    runner = {"runner": {"type": "crossing", "from": "RIGHT_1"}}
    file = lab.scenario(
        tmp_path / "runner.yaml",
        visibility=400,
        courses={name: {"path": [{"straight": size}]} for name, size in [("road", 900), ("link", 360), ("side", 2000)]},
        areas={
            "ring": {"template": "roundabout"},
            "cross": {"template": "crossroads", "control": {"priority": ["BOTTOM_1", "TOP_1"]}, "actors": runner},
        },
        connections={"road.END": "ring.BOTTOM_1", "ring.TOP_1": "link.BEGIN", "link.END": "cross.BOTTOM_1"}
        | {"cross.RIGHT_1": "side.BEGIN", "cross.TOP_1": "side.BEGIN"},
    )
    [event] = lab.of_kind(lab.drive(file, "--turns", "straight,straight", "--distance", 1500)[1], "stage")
    assert event["gap"] == pytest.approx(3, abs=0.05)


def test_nobody_parks_on_a_track_a_crosswalk_or_a_pedestrians_path(tmp_path):
    road = STREET | {
        "parking": [{"from": 50, "to": 500, "occupancy": "100%"}],
        "level_crossings": [{"s": 150}],
        "signals": [{"s": 250, "walk": True}],
        "actors": {"child": {"type": "pedestrian", "at": 351}},
    }
    file, shots = lab.scenario(tmp_path / "parked.yaml", courses={"road": road}, visibility=600), tmp_path / "shots"
    lab.drive(file, "--duration", 0.1, "--snapshots", shots, "--layers", "obstacles")
    cars = lab.read_events(shots)[0]["obstacles"]

    def room(s):
        return min(abs(car["s"] - s) - car["length"] / 2 for car in cars)

    assert room(150) > 17 and room(250) > 13
    assert 0.5 < room(351) < 7


WORKS = {"closed": [{"lane": -1, "from": 480, "to": 550}]}
DUAL = {"cross_section": "RQ29.5", "closed": [{"lane": -4, "from": 480, "to": 700}]}


@pytest.mark.parametrize(
    ("keys", "status", "said"),
    [
        (WORKS | {"level_crossings": [{"s": 500}]}, 1, "cannot stop there for the lights 'crossing' at 492 m"),
        (WORKS | {"signals": [{"s": 520}]}, 1, "cannot stop there for the lights '520'"),
        (WORKS | {"actors": {"other": {"type": "oncoming", "at": 560}}}, 1, "the nearest 'at' is 580 m"),
        ({"level_crossings": [{"s": 300}], "bus_stops": [{"s": 305}]}, 1, "the nearest place is 318 m"),
        (DUAL | {"objects": [{"type": "cargo", "s": 600, "lane": -3}]}, 0, "stop there for good"),
        (DUAL | {"actors": {"cutter": {"type": "cut_in", "at": 600}}}, 0, "a single open lane at s = 600 m"),
        ({"closed": [WORKS["closed"][0] | {"speed_limit": "slow"}]}, 1, "this takes a plain number, and no variable"),
    ],
)
def test_check_names_features_that_are_in_each_others_way(tmp_path, keys, status, said):
    file = lab.scenario(tmp_path / "both.yaml", courses={"road": STREET | keys}, variables={"slow": "30 km/h"})
    done = lab.attempt("check", file)
    assert done.returncode == status
    assert said in done.stderr


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"ports": {"LEFT_1": "RQ15.5"}}, "the two sides of 'RQ15.5' differ, and an interchange needs them alike"),
        ({"kind": "cloverleaf", "ports": {"LEFT_1": "RQ7.5"}}, "a cloverleaf needs 3 m, as in RQ9.5"),
    ],
)
def test_a_road_that_suits_no_interchange_is_one_error(tmp_path, keys, said):
    done = lab.attempt("check", round_trip(tmp_path, keys))
    assert said in done.stderr
    assert done.stderr.count("error:") == 1
