"""Actors in a drive's state, its replay, its table and its OSI trace."""

import math

import pytest
import roadloom
from osi3trace.osi_trace import OSITrace
from roadloom import osi

STUDY = """
roadloom: 1
visibility: 200
traffic: none
defaults: {landscape: {type: bare, width: 40}}
start: {node: road, s: 20, speed: 10 m/s}
courses:
  road:
    path: [{straight: 900}]
    cross_section: street
    speed_limit: 10 m/s
    actors:
      coach:
        entity: bus
        size: [13.5, 2.55, 3.7]
        colour: ffcc00
        at: 150
        lane: oncoming
        speed: 5 m/s
        do: {when: {time: 1.03 s}, lights: [high_beam, brake], for: 0.04 s}
      kid: {entity: child, size: [0.2, 0.3, 1], at: 120, do: {speed: 1 m/s}}
      crate: {entity: object, at: 140, lane: pavement}
      rider: {entity: bicycle, at: 100, lane: roadside, speed: 4 m/s}
"""
ACROSS = "{when: {time: 1 s}, event: true, path: {side: left}, speed: 2 m/s}"
RATE = 50


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    """The study, and the actors of each step by name."""
    file = tmp_path_factory.mktemp("actors") / "study.yaml"
    file.write_text(STUDY)
    steps = {}
    with roadloom.Drive(file, rate=RATE, record=file.with_suffix(".db")) as drive:
        for _ in range(2 * RATE):
            step = drive.run(1 / RATE)["step"]
            steps[step] = {actor["name"]: actor for actor in drive.actors}
    return roadloom.Study(file.with_suffix(".db")), steps


def test_a_replay_has_each_actor_as_it_was_at_every_step(recorded):
    study, steps = recorded
    assert [step["coach"]["fittings"] for step in steps.values()].count("brake high_beam") in (2, 3)
    assert (steps[1]["coach"]["colour"], steps[1]["kid"]["colour"]) == ("ffcc00", None)
    for frame in list(study.frames(every=1 / RATE))[RATE // 10 :]:  # from when they are under way
        driven = steps[round(frame["time"] * RATE)]
        assert [actor["name"] for actor in frame["actors"]] == list(driven)
        for actor in frame["actors"]:
            was = driven[actor["name"]]
            turn = math.remainder(actor["heading"] - was["heading"], math.tau)
            assert actor | {"heading": turn} == pytest.approx(was | {"heading": 0}, abs=0.002)
        coach = next(vehicle for vehicle in frame["vehicles"] if vehicle["id"] == driven["coach"]["id"])
        assert (coach["kind"], coach["length"]) == ("bus", 13.5)
        assert coach["brakes"] == ("brake" in driven["coach"]["fittings"])
        assert [(figure["kind"], figure["height"]) for figure in frame["figures"]] == [("child", 1)]


def test_the_table_has_each_track_and_the_step_of_each_switch(recorded):
    study, steps = recorded
    rows = study.actors().query("step > 0").fillna({"fittings": ""})
    assert set(rows.actor) == {"coach", "kid", "crate", "rider"}
    for row in rows.itertuples():
        actor = steps[row.step][row.actor]
        assert (row.id, row.entity, row.fittings) == (actor["id"], actor["kind"], actor["fittings"])
        assert (row.time_s, row.x_m, row.y_m, row.heading_rad, row.speed_mps, row.length_m) == pytest.approx(
            (row.step / RATE, actor["x"], actor["y"], actor["heading"], actor["speed"], actor["length"]), abs=6e-4
        )
    coach = rows[rows.actor == "coach"]
    assert coach.step.diff().max() == RATE / 10
    assert coach[coach.fittings != ""].step.min() == min(step for step in steps if steps[step]["coach"]["fittings"])


def test_an_osi_trace_tells_their_kinds_apart(recorded, tmp_path):
    study, steps = recorded
    osi.write_trace(study, tmp_path / "run.osi")
    *_, last = OSITrace(str(tmp_path / "run.osi"), "GroundTruth")
    by_id = {each.id.value % osi.FIGURE_IDS: each for each in last.moving_object}
    coach, kid, crate, rider = (by_id[steps[1][name]["id"]] for name in ("coach", "kid", "crate", "rider"))
    kinds = coach.vehicle_classification
    assert (kinds.type, rider.vehicle_classification.type) == (kinds.TYPE_BUS, kinds.TYPE_BICYCLE)
    assert (kid.type, crate.type) == (kid.TYPE_PEDESTRIAN, kid.TYPE_OTHER)
    assert (coach.base.dimension.length, kid.base.dimension.height) == (13.5, 1)


@pytest.mark.parametrize(
    "actor, crosses",
    [
        (f"entity: child, at: 120, do: {ACROSS}", True),
        (f"entity: bicycle, at: 120, side: right, heading: 90 deg, do: {ACROSS}", True),
        ("entity: car, at: 70, speed: 10 m/s, do: {when: {time: 1 s}, event: true, speed: 11 m/s}", False),
    ],
)
def test_one_that_crosses_by_its_own_steps_has_a_post_encroachment_time(actor, crosses, tmp_path):
    file = tmp_path / "study.yaml"
    file.write_text(STUDY.split("    actors:")[0] + f"    trial: true\n    actors: {{other: {{{actor}}}}}\n")
    left = reached = None
    with roadloom.Drive(file, rate=RATE, record=tmp_path / "study.db") as drive:
        for _ in range(12 * RATE):
            state = drive.run(1 / RATE)
            car, (other,) = state["driver"], drive.actors
            if abs(other["y"] - car["y"]) < (other["length"] + 1.8) / 2:
                left = state["time"]
            if car["x"] + 4.5 / 2 < other["x"] - other["width"] / 2:
                reached = state["time"]
    (measured,) = roadloom.Study(tmp_path / "study.db").trials().pet_s
    assert measured == (pytest.approx(reached - left, abs=0.06) if crosses else pytest.approx(math.nan, nan_ok=True))
