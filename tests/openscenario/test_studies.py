"""A file in place of a scenario, and as a node."""

import csv
import math
import shutil
import statistics

import pytest
import roadloom
from lab import attempt, of_kind, read_events, run, scenario
from pytest import approx
from xosc import (
    DATA,
    EXAMPLE,
    RIGHT_LANE,
    STREET,
    VARIATION,
    after,
    car,
    document,
    lane,
    person,
    place,
    play,
    private,
    refusal,
    speed,
    tag,
    teleport,
    write,
)

V = 50 / 3.6  # m/s, in the example


def trials(study):
    run("export", study, "--table", "trials", "--to", study.with_suffix(".csv"))
    with study.with_suffix(".csv").open(encoding="utf-8-sig") as lines:
        return list(csv.DictReader(lines))


def gap(snapshot):
    return math.dist(place(snapshot["Lead"]), place(snapshot["Ego"])) - 4.6


def test_the_automatic_driver_starts_in_the_files_place_and_brakes(tmp_path):
    result, at = play(EXAMPLE, driver="auto", out=tmp_path / "out")
    assert (*place(at[0]["driver"]), at[0]["driver"]["speed"]) == approx((21.4, RIGHT_LANE, V), abs=1e-3)
    assert min(map(gap, at.values())) > 1
    assert result["ended"] == "stop"


@pytest.mark.parametrize("driver", ["auto", "scenario"])
def test_a_run_with_set_parameters_replays_without_its_files(tmp_path, driver):
    for folder in ("openscenario", "maps"):
        shutil.copytree(DATA / folder, tmp_path / "files" / folder)
    study = tmp_path / "study.db"
    _, at = play(tmp_path / "files/openscenario" / EXAMPLE.name, "--set", "Headway=3", "--record", study, driver=driver)
    assert gap(at[0]) == approx(3 * V, abs=0.01)
    shutil.rmtree(tmp_path / "files")
    run("replay", study, "--verify")
    assert [row["excluded"] for row in trials(study)] == ["0"]
    assert gap(play(study, driver=driver)[1][0]) == approx(2 * V, abs=0.01)


def test_a_wrong_setting_is_refused(tmp_path):
    for setting, words in (("Hedway=3", "did you mean 'Headway'"), ("Headway=0.5", "must be greaterOrEqual 0.8")):
        assert words in attempt("drive", EXAMPLE, "--headless", "--set", setting).stderr
    assert "needs an OpenSCENARIO file" in attempt("drive", STREET, "--headless", "--driver", "scenario").stderr


def test_the_driver_is_the_likeliest_vehicle_or_nobody(tmp_path):
    controlled = tag("ObjectController/Controller", name="c")
    init = private("A", teleport(lane(50))) + private("B", teleport(lane(90)))
    for entities, x in ((car("A") + car("B"), 50), (car("A") + car("B", controlled), 90)):
        assert play(write(tmp_path, init, entities=entities, ego=""))[1][0]["driver"]["x"] == x
    result, at = play(write(tmp_path, private("A", teleport(lane(50, -2)), speed(1)), entities=person("A"), ego=""))
    assert (result["ended"], at[2]["A"]["x"], at[2]["driver"]["speed"]) == ("stop", approx(52), 0)


def test_python_drives_it():
    with roadloom.Drive(EXAMPLE, scripted=True, set={"Speed_kph": 36}) as drive:
        drive.run()
        assert drive.state["driver"]["speed"] == approx(10)


def test_participants_take_a_distributions_cells_in_turn(tmp_path):
    study = tmp_path / "study.db"
    settings = [(1,), (2,), (7,), (1, "--set", "Deceleration=6"), (1, "--set", "Headway=4")]
    runs = [play(VARIATION, "--record", study, "--participant", *words, out=tmp_path / "out")[1] for words in settings]
    cells = [(float(row["Headway"]), float(row["Deceleration"])) for row in trials(study)]
    assert cells == [(1.5, 3), (1.5, 6), (2.5, 3), (1.5, 6), (4, 3)]
    for (headway, deceleration), at in zip(cells, runs, strict=True):
        assert gap(at[0]) == approx(headway * V, abs=0.01)
        assert at[6]["Lead"]["speed"] == approx(V - deceleration, abs=0.1)
    run("replay", study, "--run", 3, "--verify")


def varied(folder, *distribution):
    varies = tag("ScenarioFile", filepath=EXAMPLE)
    return document(folder / "varied.xosc", tag("ParameterValueDistribution", varies, *distribution))


def drawn(file):
    """The value of the one parameter, by participant."""
    return [float(row["group"].split()[-1]) for row in run("check", file)["design"]["participants"]]


def test_value_sets_go_together_and_cells_that_break_a_constraint_are_left_out(tmp_path):
    def cell(**values):
        return tag(
            "ParameterValueSet", *(tag("ParameterAssignment", parameterRef=key, value=values[key]) for key in values)
        )

    sets = cell(Headway=1, Speed_kph=30), cell(Headway=0.1), cell(Headway=3)
    result = run(
        "check",
        varied(tmp_path, tag("Deterministic/DeterministicMultiParameterDistribution/ValueSetDistribution", *sets)),
    )
    assert [row["group"] for row in result["design"]["participants"]] == [
        "Headway 1, Speed_kph 30",
        "Headway 3, Speed_kph 50",
    ]
    assert "1 of the distribution's 3 cells" in str(result)


@pytest.mark.parametrize(
    ("kind", "mean", "deviation"),
    [
        (tag("UniformDistribution/Range", lowerLimit=2, upperLimit=8), 5, 1.73),
        (tag("NormalDistribution", expectedValue=20, variance=9), 20, 3),
        (
            tag("NormalDistribution", tag("Range", lowerLimit=20, upperLimit=99), expectedValue=20, variance=9),
            22.39,
            1.81,
        ),
        (tag("LogNormalDistribution", expectedValue=1, variance=0.04), 2.77, 0.56),
        (tag("PoissonDistribution", expectedValue=9), 9, 3),
        (
            tag("ProbabilityDistributionSet", tag("Element", value=1, weight=3), tag("Element", value=5, weight=1)),
            2,
            1.73,
        ),
        (
            tag(
                "Histogram", *(tag("Bin", tag("Range", lowerLimit=low, upperLimit=low + 1), weight=1) for low in (1, 5))
            ),
            3.5,
            2.02,
        ),
    ],
    ids=range(7),
)
def test_stochastic_cells_have_their_distribution_and_follow_their_seed(tmp_path, kind, mean, deviation):
    def values(seed):
        one = tag("StochasticDistribution", kind, parameterName="Deceleration")
        return drawn(varied(tmp_path, tag("Stochastic", one, numberOfTestRuns=96, randomSeed=seed)))

    first = values(1)
    assert statistics.mean(first) == approx(mean, abs=0.35 * deviation)
    assert statistics.stdev(first) == approx(deviation, rel=0.25)
    assert first == values(1) != values(2)


def test_too_many_cells_are_refused(tmp_path):
    steps = tag("DistributionRange", tag("Range", lowerLimit=1, upperLimit=2), stepWidth=1e-7)
    file = varied(
        tmp_path, tag("Deterministic/DeterministicSingleParameterDistribution", steps, parameterName="Headway")
    )
    assert "may have 100000 at most" in refusal(file)[0]


def study_with(folder, node, **keys):
    return scenario(
        folder / "study.yaml",
        defaults={"cross_section": "street", "speed_limit": "50 km/h", "landscape": {"type": "bare", "width": 40}},
        start={"node": "road", "speed": "50 km/h"},
        maps={"test": node},
        courses={"road": {"path": [{"straight": 900}, {"left": "20 deg", "radius": 400}]}},
        connections={"road.END": "test.1_BEGIN", "test.1_END": "road.BEGIN"},
        **keys,
    )


def test_as_a_node_each_cell_is_a_trial_that_the_driver_meets_as_the_file_has_it(tmp_path):
    file = study_with(tmp_path, {"file": str(VARIATION), "trial": True, "onset": "Brake"})
    study = tmp_path / "study.db"
    result, at = play(
        file, "--record", study, "--events", tmp_path / "events", "--duration", 500, every=0.1, driver="auto"
    )
    rows = trials(study)
    assert result["ended"] == "stop"
    assert sorted((float(row["Headway"]), float(row["Deceleration"])) for row in rows) == [
        (1.5, 3),
        (1.5, 6),
        (2.5, 3),
        (2.5, 6),
    ]
    for row, onset in zip(rows, of_kind(read_events(tmp_path / "events"), "stage"), strict=True):
        start, later = at[round(onset["time"] - 4.9, 1)], at[round(onset["time"] + 1, 1)]
        assert (gap(start), start["Lead"]["speed"]) == approx((float(row["Headway"]) * V, V), abs=0.3)
        assert later["Lead"]["speed"] == approx(V - float(row["Deceleration"]), abs=0.4)
        assert float(row["reaction_time_s"]) < 3
    run("replay", study, "--verify")


def test_as_a_node_nothing_appears_jumps_or_vanishes_in_view(tmp_path):
    init = private("A", teleport(lane(50)), speed(12)) + private("B", teleport(lane(380, 1)), speed(10))
    init += private("C", teleport(lane(5)), speed(12))
    ego = private("Ego", teleport(lane(30)), speed(13))
    entities = car("Ego") + car("A") + car("B") + car("C")
    file = study_with(tmp_path, {"file": str(write(tmp_path, init, entities=entities, ego=ego, stop=after(9)))})
    result, at = play(file, "--duration", 130, every=0.1, driver="auto", layers="actors,vehicles")
    snapshots = list(at.values())
    assert (result["collisions"], result["distance"] > 1300) == (0, True)
    assert max(len(each["vehicles"]) for each in snapshots) == 3
    for before, now in zip(snapshots, snapshots[1:], strict=False):
        earlier, later = ({one["id"]: one for one in each["vehicles"]} for each in (before, now))
        for number, one in (earlier | later).items():
            if number in earlier and number in later:
                assert math.dist(place(one), place(earlier[number])) == approx(0.1 * one["speed"], abs=0.2)
                assert abs(one["speed"] - earlier[number]["speed"]) < 0.9
            else:
                assert math.dist(place(one), place(now["driver"])) > 190


def test_a_nodes_parameters_take_values_and_factors(tmp_path):
    node = {
        "file": str(EXAMPLE),
        "trial": True,
        "onset": "Brake",
        "parameters": {"Headway": "gap + 0.5 s", "Deceleration": 2},
    }
    file = study_with(tmp_path, node, design={"within": {"gap": ["1 s", "2 s"]}, "order": "fixed"})
    _, at = play(file, "--events", tmp_path / "events", "--duration", 500, every=0.1, driver="auto")
    onsets = [each["time"] for each in of_kind(read_events(tmp_path / "events"), "stage")]
    assert [gap(at[round(time - 4.9, 1)]) for time in onsets] == approx([1.5 * V, 2.5 * V], abs=0.3)
    assert at[round(onsets[0] + 2, 1)]["Lead"]["speed"] == approx(V - 4, abs=0.3)


@pytest.mark.parametrize(
    ("node", "words"),
    [
        ({"file": VARIATION}, "needs 'trial: true'"),
        ({"file": EXAMPLE, "onset": "Brak"}, "did you mean 'Brake'"),
        ({"file": EXAMPLE, "driver": "Leed"}, "did you mean 'Lead'"),
        ({"file": EXAMPLE, "parameters": {"Gap": 1}}, "has no parameter 'Gap'"),
        ({"file": EXAMPLE, "parameters": {"Headway": "sdlp"}}, "only the design's factors"),
        ({"file": STREET, "onset": "Brake"}, "this node is a map"),
    ],
)
def test_a_nodes_keys_are_checked(tmp_path, node, words):
    assert words in refusal(study_with(tmp_path, node | {"file": str(node["file"])}))[0]
