"""Parameters, catalogs and positions, and what is refused or left out."""

import math

import pytest
from lab import attempt
from pytest import approx
from xosc import (
    RIGHT_LANE,
    STREET,
    after,
    car,
    document,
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


def test_expressions_have_the_standards_operators_and_precedence(tmp_path):
    values = {
        "2 + 3 * 4 - 6 / 4": 12.5,
        "-$Two * -(1 + $Two) % 4": 2,
        "round(2.5) + floor(-1.5) + ceil(1.2) + sqrt(16) + pow($Two, 3)": 15,
        "sin(pi / 6) + cos(0) + tan(pi / 4) + asin(1) + acos(1) + atan(1)": 2.5 + 0.75 * math.pi,
        "sign(-3) + abs(-4) + max(1, $Two) + min(1e1, 20)": 15,
        "7 + (true or false and not $Yes) + 2 * (not $Yes or false)": 8,
    }
    names = [f"E{index}" for index in range(len(values))]
    head = tag("ParameterDeclarations", parameter("Two", 2, "int"), parameter("Yes", "true", "boolean"))
    init = [private(name, teleport(world(f"${{{text}}}", 30))) for name, text in zip(names, values, strict=True)]
    _, at = play(write(tmp_path, "".join(init), entities="".join(map(car, ["Ego", *names])), head=head))
    assert [at[0][name]["x"] for name in names] == approx(list(values.values()), abs=1e-3)


def test_a_catalogs_entry_takes_its_assignments_and_hides_outer_parameters(tmp_path):
    declared = tag("ParameterDeclarations", parameter("Goal", 1), parameter("Twice", "${2 * $Goal}"))
    entry = tag("Maneuver", declared, event(after(1), speed("$Twice")), name="go")
    document(tmp_path / "lib" / "any name.XOSC", tag("Catalog", entry, name="moves"))
    assigned = tag("ParameterAssignments/ParameterAssignment", parameterRef="Goal", value="${$Goal + 1}")
    groups = group("A", tag("CatalogReference", assigned, catalogName="moves", entryName="go"))
    groups += group("Ego", tag("CatalogReference", catalogName="moves", entryName="go"), name="h")
    head = tag("ParameterDeclarations", parameter("$Goal", 4))
    head += tag("CatalogLocations/ManeuverCatalog/Directory", path=".\\lib\\")
    _, at = play(write(tmp_path, private("A", teleport(lane(100))), groups, head=head))
    assert (at[1.5]["A"]["speed"], at[1.5]["Ego"]["speed"]) == (10, 2)


def test_each_kind_of_position_in_any_order(tmp_path):
    def relative(kind, *orientation, **attributes):
        return tag(f"Position/Relative{kind}Position", *orientation, **attributes)

    waypoints = [tag("Waypoint", lane(s), routeStrategy="shortest") for s in (100, 300)]
    route = tag("RouteRef/Route", *waypoints, closed="false")
    line = tag("Shape/Polyline", *(tag("Vertex", world(200, y)) for y in (10, 40)))
    places = {
        "body": (relative("Object", entityRef="turned", dx=3, dy=1), 49, 23, math.pi / 2),
        "turned": (world(50, 20, h=math.pi / 2), 50, 20, math.pi / 2),
        "world": (
            relative("World", tag("Orientation", h=1, type="absolute"), entityRef="turned", dx=3, dy=1),
            53,
            21,
            1,
        ),
        "road": (tag("Position/RoadPosition", roadId=1, s=70, t=-2), 70, -2, 0),
        "oncoming": (lane(80, 1, offset=0.5), 80, 2.125, math.pi),
        "askew": (lane(90, -1, 1, tag("Orientation", h=0.3, type="relative")), 90, RIGHT_LANE, 0.3),
        "along": (relative("Road", entityRef="road", ds=-20, dt=1), 50, -1, 0),
        "beside": (relative("Lane", entityRef="Ego", dLane=-1, ds=5, offset=0.25), 15, -4.25, 0),
        "routed": (
            tag("Position/RoutePosition", route, tag("InRoutePosition/FromLaneCoordinates", pathS=25, laneId=-1)),
            *(125, RIGHT_LANE, 0),
        ),
        "on line": (
            tag("Position/TrajectoryPosition", tag("TrajectoryRef/Trajectory", line, closed="false"), s=5, t=2),
            *(198, 15, math.pi / 2),
        ),
    }
    init = "".join(private(name, teleport(each[0])) for name, each in places.items())
    _, at = play(write(tmp_path, init, entities="".join(map(car, ["Ego", *places]))))
    for name, (_, x, y, heading) in places.items():
        assert place(at[0][name]) == approx((x, y), abs=2e-3), name
        assert math.remainder(at[0][name]["heading"] - heading, math.tau) == approx(0, abs=2e-3), name


@pytest.mark.parametrize(
    ("projection", "latitude", "longitude", "expected"),
    [
        ("+proj=utm +zone=32 +ellps=WGS84", 48.2, 11.6, (693190.164, 5341798.526)),
        ("+proj=tmerc +lat_0=49 +lon_0=8 +k=1 +x_0=10 +y_0=20 +datum=WGS84", 49.001, 8.002, (156.341, 131.212)),
    ],
)
def test_a_geographic_position_is_projected_as_proj_does(tmp_path, projection, latitude, longitude, expected):
    header = f'name="Street"><geoReference>{projection}</geoReference></header>'
    (tmp_path / "map.xodr").write_text(STREET.read_text().replace('name="Street"/>', header))
    init = private("A", teleport(tag("Position/GeoPosition", latitudeDeg=latitude, longitudeDeg=longitude)))
    _, at = play(write(tmp_path, init, road="map.xodr"))
    assert place(at[0]["A"]) == approx(expected, abs=0.01)


def positive(name, value):
    return parameter(name, value, "double", tag("ConstraintGroup/ValueConstraint", rule="greaterThan", value=0))


FAULTS = {
    "no parameter 'Sped' is declared before it; did you mean 'Speed'": (speed("$Sped"), "$Sped"),
    "expected ')' at its end": (speed("${(1 + 2}"), "(1 + 2"),
    "no finite value": (speed("${1 / 0}"), "1 / 0"),
    "write decimals with a point": (speed("1,5"), "1,5"),
    "the map has no road '7'": (teleport(lane(5, road=7)), "LanePosition"),
    "road 1 has no lane -4": (teleport(lane(5, -4)), "LanePosition"),
    "s = 401 m is not on road 1": (teleport(lane(401)), "LanePosition"),
    "this map has none": (teleport(tag("Position/GeoPosition", latitudeDeg=1, longitudeDeg=2)), "GeoPosition"),
    "<TrailerAction> is not supported": (tag("PrivateAction/TrailerAction"), "TrailerAction"),
    "<Wobble> is not supported, and would change a motion": (teleport(lane(5) + tag("Wobble")), "Wobble"),
    "names the entity 'B'": (
        speed(tag("RelativeTargetSpeed", entityRef="B", value=1, speedTargetValueType="delta")),
        "B",
    ),
    "there is no catalog 'routes'": (
        tag("PrivateAction/RoutingAction/AssignRouteAction/CatalogReference", catalogName="routes", entryName="r"),
        "CatalogReference",
    ),
}


@pytest.mark.parametrize("words", FAULTS)
def test_a_fault_names_its_cause_and_its_line(tmp_path, words):
    action, marker = FAULTS[words]
    head = tag("ParameterDeclarations", parameter("Speed", 1))
    message, line = refusal(write(tmp_path, private("A", action), head=head))
    assert words in message
    assert marker in line


def test_a_value_must_meet_its_type_and_its_constraints(tmp_path):
    message, _ = refusal(write(tmp_path, head=tag("ParameterDeclarations", positive("Gap", -1))))
    assert "'Gap' is '-1', and must be greaterThan 0" in message
    message, _ = refusal(write(tmp_path, head=tag("ParameterDeclarations", parameter("Lane", 1.5, "int"))))
    assert "not of its type, int" in message


def test_an_entry_that_uses_itself_is_refused(tmp_path):
    reference = tag("TrajectoryRef/CatalogReference", catalogName="paths", entryName="loop")
    position = tag("Position/TrajectoryPosition", reference, s=0)
    entry = tag("Trajectory", tag("Shape/Polyline/Vertex", position), name="loop")
    document(tmp_path / "lib" / "paths.xosc", tag("Catalog", entry, name="paths"))
    head = tag("CatalogLocations/TrajectoryCatalog/Directory", path="lib")
    assert "use itself" in refusal(write(tmp_path, private("A", teleport(position)), head=head))[0]


def test_what_moves_nobody_is_counted_in_one_warning(tmp_path):
    entities = car("Ego", model3d="gone.osgb") + car("A", model3d="gone.osgb") + car("Unused")
    rain = tag("Weather/Precipitation", precipitationType="rain")
    init = private("A", teleport(lane(50, ofset=1))) + tag("GlobalAction/EnvironmentAction/Environment", rain)
    done = attempt("check", write(tmp_path, init + tag("UserDefinedAction"), entities=entities))
    (warning,) = [line for line in (done.stdout + done.stderr).splitlines() if "warning:" in line]
    assert done.returncode == 0
    for words in (
        "model 'gone.osgb' (2 times",
        "<Precipitation>",
        "<UserDefinedAction>",
        "'ofset'",
        "no action places",
    ):
        assert words in warning


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252", "utf-8-sig"])
def test_the_encodings_are_those_of_maps(tmp_path, encoding):
    file = write(tmp_path, private("Käfer", teleport(lane(50))), entities=car("Ego") + car("Käfer"))
    file.write_bytes(file.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding))
    assert play(file)[1][0]["Käfer"]["x"] == 50
