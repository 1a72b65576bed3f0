"""Actions and conditions, from the file to the snapshots."""

import csv
import math
from pathlib import Path

import pytest
from lab import read_events
from pytest import approx
from xosc import (
    EXAMPLE,
    RIGHT_LANE,
    VILLAGE,
    after,
    by_entity,
    by_value,
    car,
    event,
    group,
    lane,
    parameter,
    person,
    place,
    play,
    private,
    speed,
    tag,
    teleport,
    world,
    write,
)

SHARED = Path(__file__).parents[3] / "shared" / "openscenario"
REFERENCES = sorted(SHARED.glob("expected/*.csv"))


def test_the_example_moves_as_its_equations_say(tmp_path):
    result, at = play(EXAMPLE, out=tmp_path / "out")
    v, a = 50 / 3.6, 4
    start = 20 + 1.4 + 4.6 + 2 * v
    assert place(at[0]["Ego"]) == approx((21.4, RIGHT_LANE))
    assert at[10]["Ego"]["x"] == approx(21.4 + 10 * v, abs=0.01)
    assert at[7]["Lead"]["x"] == approx(start + 7 * v - a * 2**2 / 2, abs=0.1)
    assert at[10]["Lead"]["x"] == approx(start + 5 * v + v**2 / (2 * a), abs=0.15)
    assert (at[10]["Lead"]["length"], at[10]["Lead"]["width"]) == (4.6, 1.8)
    assert (result["ended"], result["seconds"]) == ("stop", approx(5 + v / a + 2 + v / 2 + 2, abs=0.06))


@pytest.mark.skipif(not REFERENCES, reason="there is no ../shared/openscenario")
@pytest.mark.parametrize("reference", REFERENCES or [None], ids=lambda file: file and file.stem)
def test_public_scenarios_keep_to_their_reference_trajectories(tmp_path, reference):
    if "CBFA" in reference.stem:
        pytest.skip("esmini passes over an <Orientation> in this file")
    (file,) = SHARED.glob(f"*/**/{reference.stem}.xosc")
    _, at = play(file, out=tmp_path / "out")
    with reference.open() as lines:
        for row in csv.DictReader(lines):
            assert math.dist(place(at[float(row["time"])][row["name"]]), (float(row["x"]), float(row["y"]))) < 0.25, row


def clearance(**more):
    lanes = tag("RelativeLaneRange", from_=0, to=0)
    return by_entity("A", "RelativeClearanceCondition", lanes, oppositeLanes="false", freeSpace="false", **more)


def distance(kind, *children, **more):
    return by_entity("A", kind, *children, rule="lessThan", **more)


# A comes from s = 40 m at 10 m/s. B stands at 100 m, and Ego at 10 m. All are 4 m long.
MOMENTS = {
    "reach": (by_entity("A", "ReachPositionCondition", lane(60), tolerance=2), 1.8),
    "distance of 1.0": (distance("DistanceCondition", lane(80), value=10, freespace="true", alongRoute="true"), 2.8),
    "cartesian": (
        distance(
            "RelativeDistanceCondition",
            entityRef="B",
            value=30,
            freespace="false",
            relativeDistanceType="cartesianDistance",
        ),
        3,
    ),
    "headway": (distance("TimeHeadwayCondition", entityRef="B", value=2, freespace="true", alongRoute="true"), 3.6),
    "time to collision": (
        distance(
            "TimeToCollisionCondition",
            tag("TimeToCollisionConditionTarget/EntityRef", entityRef="B"),
            value=1,
            freespace="true",
        ),
        4.6,
    ),
    "travelled": (by_entity("A", "TraveledDistanceCondition", value=25), 2.5),
    "collision by type": (by_entity("A", "CollisionCondition", tag("ByType", type="vehicle")), 5.6),
    "standing": (by_entity("B", "StandStillCondition", duration=1.5), 1.5),
    "clearance behind": (clearance(distanceBackward=45), 1.5),
    "clearance ahead": (clearance(distanceForward=70), 6),
    "selection": (by_entity("People", "TraveledDistanceCondition", value=3), 3),
    "angle": (by_entity("Walker", "AngleCondition", angleType="heading", angle=1.5, angleTolerance=0.1), 1),
    "relative angle": (
        by_entity(
            "A", "RelativeAngleCondition", entityRef="Walker", angleType="heading", angle=-1.5, angleTolerance=0.1
        ),
        1,
    ),
    "sideways": (
        by_entity("A", "RelativeSpeedCondition", entityRef="Walker", direction="lateral", rule="lessThan", value=-0.9),
        1,
    ),
    "time of day": (by_value("TimeOfDayCondition", rule="greaterThan", dateTime="2025-01-01T00:00:02"), 4),
    "variable": (by_value("VariableCondition", variableRef="Word", rule="equalTo", value="turned"), 1),
    "parameter": (by_value("ParameterCondition", parameterRef="Count", rule="greaterThan", value=5), 1),
    "element": (
        by_value(
            "StoryboardElementStateCondition",
            storyboardElementType="event",
            storyboardElementRef="g::m::turn",
            state="endTransition",
        ),
        1,
    ),
}


@pytest.mark.parametrize("name", MOMENTS)
def test_a_condition_holds_from_its_moment(tmp_path, name):
    condition, moment = MOMENTS[name]
    people = tag("EntitySelection", tag("Members/ByType", objectType="pedestrian"), name="People")
    head = tag("ParameterDeclarations", parameter("Count", 2))
    head += tag("VariableDeclarations/VariableDeclaration", name="Word", variableType="string", value="straight")
    clock = tag("TimeOfDay", animation="true", dateTime="2024-12-31T23:59:58")
    init = tag("GlobalAction/EnvironmentAction/Environment", clock)
    init += private("A", teleport(lane(40)), speed(10)) + private("B", teleport(lane(100)))
    init += private("Walker", teleport(lane(200, -2)), speed(1))
    turn = event(
        after(1),
        teleport(world(200, 30, h=1.5)),
        tag("GlobalAction/VariableAction", tag("SetAction", value="turned"), variableRef="Word"),
        tag("GlobalAction/ParameterAction", tag("ModifyAction/Rule/MultiplyByValue", value=3), parameterRef="Count"),
        name="turn",
    )
    entities = car("Ego") + car("A") + car("B") + person("Walker") + people
    file = write(tmp_path, init, group("People", turn), entities=entities, head=head, stop=condition)
    assert play(file, "--duration", 8)[0]["seconds"] == approx(moment, abs=0.045)


def test_a_speed_profile_keeps_to_its_limits_of_jerk(tmp_path):
    limits = tag("DynamicConstraints", maxAcceleration=4, maxAccelerationRate=2, maxDecelerationRate=2)
    profile = tag("SpeedProfileAction", limits, tag("SpeedProfileEntry", speed=12), followingMode="follow")
    action = tag("PrivateAction/LongitudinalAction", profile)
    _, at = play(write(tmp_path, private("A", teleport(lane(50)), action), stop=after(6)))
    assert [at[time]["A"]["speed"] for time in (1, 2, 3, 4, 5, 6)] == approx([1, 4, 8, 11, 12, 12], abs=0.1)


def test_entities_come_and_go_and_an_initial_trajectory_places_one(tmp_path):
    vertices = [tag("Vertex", world(100, y), time=time) for time, y in ((0, -10), (4, 10))]
    follow = tag(
        "PrivateAction/RoutingAction/FollowTrajectoryAction",
        tag("Trajectory", tag("Shape/Polyline", *vertices), closed="false"),
        tag("TimeReference/Timing", domainAbsoluteRelative="absolute", scale=1, offset=0),
    )
    comes = event(after(0.7), tag("GlobalAction/EntityAction", tag("AddEntityAction", lane(60)), entityRef="A"))
    goes = event(after(1.2), tag("GlobalAction/EntityAction", tag("DeleteEntityAction"), entityRef="A"), name="f")
    _, at = play(
        write(tmp_path, private("P", follow), group("A", comes, goes), entities=car("Ego") + car("A") + person("P"))
    )
    assert ["A" in at[time] for time in (0.5, 1, 1.5)] == [False, True, False]
    assert place(at[1]["P"]) == approx((100, -5), abs=0.06)


def test_the_drivers_car_can_be_teleported_far_and_reverse(tmp_path):
    _, at = play(write(tmp_path, groups=group("Ego", event(after(1), teleport(lane(300, 1)), speed(-2)))))
    assert place(at[2]["driver"]) == approx((302, -RIGHT_LANE), abs=0.05)
    assert at[2]["driver"]["s"] == approx(302, abs=0.05)


def test_the_environment_sets_the_time_of_day_and_the_fog(tmp_path):
    parts = (
        tag("TimeOfDay", animation="false", dateTime="2024-06-21T21:30:00.5+02:00"),
        tag("Weather/Fog", visualRange=80),
    )
    file = write(tmp_path, tag("GlobalAction/EnvironmentAction/Environment", *parts))
    play(file, "--events", tmp_path / "events")
    (weather,) = [each for each in read_events(tmp_path / "events") if each["event"] == "weather"]
    assert (weather["time"], weather["time_of_day"], weather["fog"]) == (0, 21.5 * 3600 + 0.5, 80)


def test_a_controller_runs_its_phases_on_the_maps_lights(tmp_path):
    def phase(name, seconds, state):
        return tag("Phase", tag("TrafficSignalState", trafficSignalId=201, state=state), name=name, duration=seconds)

    signals = tag(
        "TrafficSignals/TrafficSignalController", phase("stop", 8, "on;off;off"), phase("go", 9, "green"), name="west"
    )
    is_go = by_value("TrafficSignalControllerCondition", trafficSignalControllerRef="west", phase="go")
    is_green = by_value("TrafficSignalCondition", name=201, state="off;off;on")
    groups = group("A", event(is_go, speed(1))) + group("Ego", event(is_green, speed(2)), name="h")
    file = write(tmp_path, private("A", teleport(lane(100))), groups, road=VILLAGE, signals=signals, stop=after(16))
    _, at = play(file)
    assert [at[time]["A"]["speed"] for time in (7.5, 8.5)] == [0, 1]
    assert [at[time]["Ego"]["speed"] for time in (7.5, 15.5)] == [0, 2]  # cross traffic gets its amber first
