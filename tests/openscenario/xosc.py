"""Writes small OpenSCENARIO files, and plays them."""

import json
import math
from pathlib import Path

from lab import attempt, run

DATA = Path(__file__).parents[2] / "data"
EXAMPLE = DATA / "openscenario" / "lead-brakes.xosc"
VARIATION = DATA / "openscenario" / "lead-brakes-variation.xosc"
STREET = DATA / "maps" / "street.xodr"  # 400 m along x, with lanes of 3.25 m
VILLAGE = DATA / "maps" / "village.xodr"
RIGHT_LANE = -1.625  # m of y


def tag(name_, *children, **attributes):
    """A name such as "A/B" nests. Each element has a line of its own."""
    outer, _, inner = name_.partition("/")
    if inner:
        return tag(outer, tag(inner, *children, **attributes))
    listed = "".join(f' {key.rstrip("_")}="{value}"' for key, value in attributes.items())
    return f"<{outer}{listed}>\n{''.join(children)}</{outer}>\n"


def box(length=4, width=2, height=1.5, x=0):
    return tag(
        "BoundingBox", tag("Center", x=x, y=0, z=0), tag("Dimensions", length=length, width=width, height=height)
    )


def car(name, *more, **attributes):
    vehicle = tag("Vehicle", box(), name="car", vehicleCategory="car", **attributes)
    return tag("ScenarioObject", vehicle, *more, name=name)


def person(name):
    return tag("ScenarioObject", tag("Pedestrian", box(0.5, 0.5, 1.8), pedestrianCategory="pedestrian"), name=name)


def parameter(name, value, kind="double", *constraints):
    return tag("ParameterDeclaration", *constraints, name=name, parameterType=kind, value=value)


def lane(s, lane_id=-1, road=1, *orientation, **more):
    return tag("Position/LanePosition", *orientation, roadId=road, laneId=lane_id, s=s, **more)


def world(x, y, **more):
    return tag("Position/WorldPosition", x=x, y=y, **more)


def teleport(position):
    return tag("PrivateAction/TeleportAction", position)


def speed(value, shape="step", by="time", amount=0):
    dynamics = tag("SpeedActionDynamics", dynamicsShape=shape, dynamicsDimension=by, value=amount)
    target = value if "<" in str(value) else tag("AbsoluteTargetSpeed", value=value)
    return tag("PrivateAction/LongitudinalAction/SpeedAction", dynamics, tag("SpeedActionTarget", target))


def private(name, *actions):
    return tag("Private", *actions, entityRef=name)


def by_value(kind, **attributes):
    return tag(f"ByValueCondition/{kind}", **attributes)


def by_entity(name, kind, *children, **attributes):
    triggering = tag("TriggeringEntities", tag("EntityRef", entityRef=name), triggeringEntitiesRule="any")
    return tag("ByEntityCondition", triggering, tag(f"EntityCondition/{kind}", *children, **attributes))


def after(seconds):
    return by_value("SimulationTimeCondition", rule="greaterOrEqual", value=seconds)


def trigger(kind, condition):
    return tag(f"{kind}/ConditionGroup/Condition", condition, name="c", delay=0, conditionEdge="none")


def event(condition, *actions, name="e"):
    listed = [tag("Action", each, name=f"{name}{index}") for index, each in enumerate(actions)]
    return tag("Event", *listed, trigger("StartTrigger", condition), name=name, priority="parallel")


def group(actor, *events, name="g"):
    actors = tag("Actors", tag("EntityRef", entityRef=actor), selectTriggeringEntities="false")
    manoeuvre = events[0] if events[0].startswith("<CatalogReference") else tag("Maneuver", *events, name="m")
    return tag("ManeuverGroup", actors, manoeuvre, name=name, maximumExecutionCount=1)


def document(path, *parts, minor=3):
    header = tag("FileHeader", revMajor=1, revMinor=minor, author="", date="2027-01-01T00:00:00", description="")
    path.parent.mkdir(exist_ok=True)
    path.write_text(tag("OpenSCENARIO", header, *parts), encoding="utf-8")
    return path


def write(folder, init="", groups="", *, entities=None, head="", stop=None, road=STREET, signals="", ego=None):
    """By default Ego stands at s = 10 m, A is for the test to place, and it stops after 2 s."""
    ego = private("Ego", teleport(lane(10))) if ego is None else ego
    story = tag("Story", tag("Act", groups, name="act"), name="story") if groups else ""
    return document(
        folder / "test.xosc",
        head,
        tag("RoadNetwork", tag("LogicFile", filepath=road), signals),
        tag("Entities", entities or car("Ego") + car("A")),
        tag("Storyboard", tag("Init/Actions", init, ego), story, trigger("StopTrigger", stop or after(2))),
    )


def play(file, *words, driver="scenario", layers="actors", out=None, every=0.5):
    """Gives the result, and by time the snapshots, whose actors go by name."""
    lines = out or file.with_suffix(".snapshots")
    flags = ["--rate", 100, "--snapshots", lines, "--every", every, "--layers", layers, "--visibility", 200]
    result = run("drive", file, "--headless", "--driver", driver, *flags, *words)
    snapshots = [json.loads(line) for line in lines.read_text(encoding="utf-8").splitlines()]
    for each in snapshots:  # a node's pieces have the same names, and the nearest counts
        each |= {
            one["name"]: one
            for one in sorted(each["actors"], key=lambda one: -math.dist(place(one), place(each["driver"])))
        }
    return result, {round(each["time"], 2): each for each in snapshots}


def place(actor):
    return actor["x"], actor["y"]


def refusal(file, *words):
    """The message, and the text of the line that it names."""
    done = attempt("check", file, *words)
    assert done.returncode == 1, done.stdout
    name, line, message = (done.stderr + done.stdout).split(":", 2)
    return message, Path(name).read_text(encoding="utf-8").splitlines()[int(line) - 1]
