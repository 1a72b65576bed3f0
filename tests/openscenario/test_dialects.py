"""What the files of other players and editors do differently."""

import math
import re

import pytest
from lab import attempt
from pytest import approx
from xosc import (
    after,
    box,
    by_entity,
    car,
    event,
    group,
    lane,
    parameter,
    place,
    play,
    private,
    refusal,
    speed,
    tag,
    teleport,
    world,
    write,
)

STANDING = private("A", teleport(lane(50)))


def edited(file, pattern, replacement):
    file.write_text(re.sub(pattern, replacement, file.read_text(encoding="utf-8"), flags=re.DOTALL), encoding="utf-8")
    return file


def warnings(file):
    done = attempt("check", file)
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def test_a_trailer_is_refused_only_where_it_names_one(tmp_path):
    references = tag("EntityRef", entityRef="$Towed"), tag("CatalogReference", catalogName="cars", entryName="")
    tractor = tag("ScenarioObject", tag("Vehicle", box(), tag("Trailer", *references), vehicleCategory="car"), name="A")
    head = tag("ParameterDeclarations", parameter("Towed", "", "string"))
    file = write(tmp_path, STANDING, entities=car("Ego") + tractor, head=head)
    assert "warning:" not in warnings(file)
    assert "<Trailer> is not supported" in refusal(edited(file, 'value=""', 'value="Ego"'))[0]


def test_required_attributes_that_files_leave_out_are_false_or_zero(tmp_path):
    beside = private("A", teleport(tag("Position/RelativeObjectPosition", entityRef="Ego", dx=10)))
    apart = by_entity("Ego", "RelativeDistanceCondition", entityRef="A", rule="greaterThan", value=9)
    file = write(tmp_path, beside, group("A", event(apart, speed(3))))
    _, at = play(file)
    assert place(at[0]["A"]) == approx((20, at[0]["Ego"]["y"]))
    assert at[1]["A"]["speed"] == 3  # the boxes are only 6 m apart
    said = warnings(file)
    assert "'dy' of <RelativeObjectPosition>, which is taken as 0" in said
    assert "'freespace' of <RelativeDistanceCondition>, which is taken as false" in said


def test_a_relative_speed_without_its_type_is_a_difference(tmp_path):
    init = private("A", teleport(lane(50)), speed(tag("RelativeTargetSpeed", entityRef="Ego", value=2)))
    file = write(tmp_path, init, ego=private("Ego", teleport(lane(10)), speed(5)))
    assert play(file)[1][1]["A"]["speed"] == 7
    assert "taken as delta" in warnings(file)


def test_a_minor_version_need_not_be_a_number(tmp_path):
    assert "warning:" not in warnings(edited(write(tmp_path, STANDING), 'revMinor="3"', 'revMinor="1+"'))


def test_an_empty_start_trigger_waits_for_nothing(tmp_path):
    file = write(tmp_path, STANDING, group("A", event(after(1), speed(3))))
    _, at = play(edited(file, "</Act>", "<StartTrigger/></Act>"))
    assert (at[0.5]["A"]["speed"], at[1.5]["A"]["speed"]) == (0, 3)
    assert "an empty <StartTrigger>" in warnings(file)


CRITERION = tag("ByValueCondition/ParameterCondition", parameterRef="", value="", rule="lessThan")


@pytest.mark.parametrize(
    "stop", ["", "<StopTrigger/>", tag("StopTrigger/ConditionGroup/Condition", CRITERION, name="criteria_Collision")]
)
def test_a_story_without_an_end_is_pointed_out(tmp_path, stop):
    file = write(tmp_path, STANDING)
    assert "no end" not in warnings(file)
    assert "the story has no end" in warnings(edited(file, "<StopTrigger>.*</StopTrigger>", stop))


@pytest.mark.parametrize("kind", ["TimeHeadwayCondition", "TimeToCollisionCondition"])
def test_a_time_that_does_not_exist_is_not_greater_than_any(tmp_path, kind):
    target = [tag(f"{kind}Target/EntityRef", entityRef="A")] if "Collision" in kind else []
    named = {} if target else {"entityRef": "A"}
    is_far = by_entity("Ego", kind, *target, rule="greaterThan", value=1, freespace="false", **named)
    groups = group("Ego", event(after(1), speed(5)), name="h") + group("A", event(is_far, speed(2)))
    _, at = play(write(tmp_path, STANDING, groups))
    assert (at[0.5]["A"]["speed"], at[1.5]["A"]["speed"]) == (0, 2)


def test_world_positions_of_a_carla_file_are_left_handed(tmp_path):
    file = write(tmp_path, private("A", teleport(world(50, 20, h=math.pi / 2))))
    _, at = play(edited(file, 'description=""', 'description="CARLA:Crossing"'))
    assert (*place(at[0]["A"]), at[0]["A"]["heading"]) == approx((50, -20, -math.pi / 2), abs=2e-3)


def test_a_trajectory_in_the_story_brings_its_entity(tmp_path):
    line = tag("Shape/Polyline", tag("Vertex", lane(50), time=0), tag("Vertex", lane(70), time=2))
    timing = tag("TimeReference/Timing", domainAbsoluteRelative="relative", scale=1, offset=0)
    follow = tag("PrivateAction/RoutingAction/FollowTrajectoryAction", tag("Trajectory", line), timing)
    file = write(tmp_path, groups=group("A", event(after(1), follow)))
    _, at = play(file)
    assert "A" not in at[0.5]
    assert at[1.5]["A"]["x"] == approx(55, abs=0.2)
    assert "warning:" not in warnings(file)
