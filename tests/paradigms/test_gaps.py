"""Streams with set gaps, and the measures of gap acceptance against NumPy on samples and snapshots."""

import subprocess
import sys
from pathlib import Path

import lab
import numpy as np
import pandas as pd
import pytest
import roadloom
from recorded import fault, table

RATE = 20
GAPS = [1, 2, 3, 3.5, 4.5, 5.5, 7, 9]
MAJOR = {"control": {"priority": ["BOTTOM_1", "TOP_1"]}}
AUDIT = Path(__file__).parents[3] / "shared" / "audit.py"
VILLAGE = lab.EXAMPLES.parent / "maps" / "village.xodr"


def junction(tmp_path, stream, area=None, arm=700, **keys):
    """The driver comes up a minor road of 600 m, along x."""
    area = {"trial": True, "template": "crossroads", "control": {"priority": ["LEFT_1", "RIGHT_1"]}} | (area or {})
    if stream:
        area["actors"] = {"cars": {"type": "stream", "gaps": GAPS} | stream}
    ports = ["LEFT_1", "RIGHT_1"] + ["TOP_1"] * (area["template"] == "crossroads")
    plain = {
        "defaults": {"speed_limit": "54 km/h", "landscape": {"type": "bare", "width": 20}},
        "start": {"node": "road", "speed": "54 km/h"},
        "courses": {"road": {"path": [{"straight": 600}]}, "arm": {"path": [{"straight": arm}]}},
        "areas": {"cross": area},
        "connections": {"road.END": "cross.BOTTOM_1"} | {f"cross.{port}": "arm.BEGIN" for port in ports},
    }
    return lab.scenario(tmp_path / "junction.yaml", **plain | keys)


def record(file, *words):
    """Gives the study, the events, and each vehicle's track from the snapshots."""
    study, snapshots = file.with_suffix(".db"), file.with_name("snapshots.jsonl")
    shots = ["--snapshots", snapshots, "--every", 0.1, "--layers", "vehicles"]
    result, events = lab.drive(file, "--rate", RATE, "--record", study, *shots, *words)
    assert result["collisions"] == 0
    seen = [each | {"time": shot["time"]} for shot in lab.read_events(snapshots) for each in shot["vehicles"]]
    return study, events, pd.DataFrame(seen)


def corners(x, y, heading, length, width):
    """As complex numbers, one row a box."""
    turn = np.exp(1j * np.asarray(heading))[:, None]
    return (
        np.asarray(x + 1j * y)[:, None]
        + turn * (np.array([1, 1, -1, -1]) * length + [1j, -1j, -1j, 1j] * np.array(width)) / 2
    )


def boxes_meet(ones, others):
    """For each pair, whether no edge of either parts them."""
    meet = np.ones((len(ones), len(others)), bool)
    for boxes, shape in ((ones, (-1, 1, 1)), (others, (1, -1, 1))):
        for edge in (0, 1):
            axis = np.conj(boxes[:, edge + 1] - boxes[:, edge]).reshape(shape)
            a, b = (ones[:, None] * axis).real, (others[None] * axis).real
            meet &= (a.max(-1) > b.min(-1)) & (b.max(-1) > a.min(-1))
    return meet


def gaps_by_hand(samples, tracks):
    """Of the wait with which the samples begin, among vehicles that drive straight. The last gap was accepted."""
    arrival = samples.time_s.iloc[0]
    slow = samples[(samples.speed_m_per_s < 1) & (samples.odometer_m < samples.odometer_m.iloc[0] + 25)].iloc[-1]
    path = samples[samples.odometer_m < slow.odometer_m + 30]
    car = corners(path.x_m, path.y_m, path.heading_rad, 4.5, 1.8)
    passes = []
    for _, track in tracks[tracks.time.between(arrival - 2, slow.time_s + 20)].groupby("id"):
        places = (track.x + 1j * track.y).to_numpy()
        nearest = np.abs(places - car[0].mean()).argmin()
        turn = np.exp(-1j * track.heading.iloc[nearest])
        own, length, width = (car - places[nearest]) * turn, track.length.iloc[0], track.width.iloc[0]
        inside = (own.imag.min(1) < width / 2) & (own.imag.max(1) > -width / 2)
        if inside[0] or not inside.any() or abs(own[0].mean()) > 30:
            continue
        along, entry = ((places - places[nearest]) * turn).real, inside.argmax()
        conflict = own[entry, :2].mean().real
        front, rear = np.interp([conflict - length / 2, conflict + length / 2], along, track.time, np.nan, np.nan)
        margin = None
        if front > path.time_s.iloc[entry]:
            then = [np.interp(slow.time_s, track.time, each, np.nan) for each in (along, track.speed)]
            front = np.fmin(front, slow.time_s + (conflict - length / 2 - then[0]) / then[1])
            times = np.arange(track.time.min(), track.time.max(), 1 / RATE)
            pose = [np.interp(times, track.time, each) for each in (track.x, track.y, np.unwrap(track.heading))]
            between = np.abs(path.time_s.to_numpy()[:, None] - times)
            margin = between[boxes_meet(car, corners(*pose, length, width))].min()
        if rear > arrival:
            passes.append((front, rear, margin))
    passes.sort()
    taken = next(index for index, each in enumerate(passes) if each[2] is not None)
    gaps = [after[0] - before[1] for before, after in zip(passes[:taken], passes[1:], strict=False)]
    return gaps, slow.time_s - arrival, passes[taken][2]


def from_first_stop(samples, after):
    stops = samples[(samples.time_s > after) & (samples.speed_m_per_s < 1)]
    return samples.loc[stops.index[0] :]


def test_the_example_study_equals_a_computation_by_hand(tmp_path):
    file = tmp_path / "example.yaml"
    file.write_text((lab.EXAMPLES / "gap-acceptance.yaml").read_text())
    study, events, tracks = record(file, "--simulated", "--participant", 4, "--visibility", 250)
    samples, trials, offered = roadloom.Study(study).samples(), table(study, "trials"), table(study, "gaps")
    assert len(trials) == 4 and trials.deviations.sum() == 0 and trials.reaction_time_s.isna().all()
    assert list(roadloom.Study(study).gaps().gap_s) == pytest.approx(list(offered.gap_s))
    assert np.allclose(trials.staged_gap_s, 4, atol=0.051)
    decisions = lab.of_kind(events, "gap_decision")[1:]
    for trial, decision in zip(trials.itertuples(), decisions, strict=True):
        gaps, waited, margin = gaps_by_hand(from_first_stop(samples, trial.event_time_s), tracks)
        asked = [2, 3, *(3 + trial.step * np.array([1, 2, 3, 4, 6])), 12]
        assert gaps == pytest.approx(asked[: len(gaps)], abs=0.02)
        assert (trial.accepted_gap_s, decision["gap"]) == pytest.approx((gaps[-1], gaps[-1]), abs=0.02)
        assert trial.rejected_gaps == decision["rejected"] == len(gaps) - 1
        assert trial.longest_rejected_gap_s == pytest.approx(max(gaps[:-1]), abs=0.02)
        assert trial.waiting_time_s == pytest.approx(waited, abs=1e-3)
        assert trial.safety_margin_s == pytest.approx(margin, abs=0.051)
        rows = offered[(offered.kind == "main") & (offered.trial == trial.trial) & (offered.gap_number > 0)]
        assert list(rows.gap_s) == pytest.approx(gaps, abs=0.02)
        assert list(rows.accepted) == [0] * (len(gaps) - 1) + [1]
        assert np.allclose(rows.vehicle_speed_m_per_s, trial.pace, atol=0.05)


def test_gaps_between_ambient_vehicles_equal_a_computation_by_hand(tmp_path):
    """The minor road is one-way, so all on the major one go straight on."""
    courses = {
        "road": {"path": [{"straight": 300}], "cross_section": "ramp", "traffic": "none"},
        "arm": {"path": [{"straight": 900}], "traffic": {"density": 25}},
    }
    area = {"template": "t_junction", "ports": {"BOTTOM_1": "ramp"}}
    study, _, tracks = record(junction(tmp_path, None, area, courses=courses), "--turns", "right", "--distance", 650)
    gaps, waited, margin = gaps_by_hand(from_first_stop(roadloom.Study(study).samples(), 0), tracks)
    trial = table(study, "trials").iloc[0]
    assert len(gaps) > 1 and trial.rejected_gaps == len(gaps) - 1
    assert list(table(study, "gaps").query("gap_number > 0").gap_s) == pytest.approx(gaps, abs=0.02)
    assert (trial.waiting_time_s, trial.safety_margin_s) == pytest.approx((waited, margin), abs=0.051)


@pytest.mark.parametrize(
    ("stream", "area", "turn"),
    [
        ({"from": "RIGHT_1", "speed": "80 km/h"}, {}, "straight"),
        ({"from": "LEFT_1", "vehicle": "truck"}, {"template": "t_junction"}, "right"),
        ({"from": "TOP_1"}, MAJOR | {"turn_lanes": "left"}, "left"),
    ],
)
def test_a_stream_keeps_its_gaps_in_traffic_for_any_participant(tmp_path, stream, area, turn):
    file, study = junction(tmp_path, stream, area, traffic={"density": 12}), tmp_path / "study.db"
    for number in (1, 4, 5):
        words = ["--participant", number, "--seed", number, "--turns", turn, "--distance", 800, "--rate", RATE]
        result, events = lab.drive(file, "--simulated", "--record", study, *words)
        assert result["collisions"] == 0 and lab.of_kind(events, "stage_missed") == []
    offered = table(study, "gaps")
    gaps, lags = offered[offered.gap_number > 0], offered[offered.gap_number == 0]
    assert np.allclose(gaps.gap_s, np.array(GAPS)[gaps.gap_number - 1], atol=0.05)
    assert len(lags) == 3 and lags.gap_s.between(0.5, 2.5).all()
    assert gaps[gaps.accepted == 1].gap_s.round(1).nunique() > 1


@pytest.mark.parametrize("arm", [700, 400])
def test_a_stream_enters_out_of_view(tmp_path, arm):
    """The shorter road has no room for all of it at speed, so it lines up there."""
    file = junction(tmp_path, {"from": "LEFT_1"}, arm=arm, traffic={"density": 6})
    study, _, tracks = record(file, "--turns", "straight", "--distance", 750)
    firsts = tracks[tracks.time > 0].groupby("id").first().drop(tracks[tracks.time == 0].id, errors="ignore")
    driver = roadloom.Study(study).samples().set_index("step").loc[(firsts.time * RATE).round()]
    assert np.hypot(firsts.x - driver.x_m.to_numpy(), firsts.y - driver.y_m.to_numpy()).min() > 195
    assert list(table(study, "gaps").gap_s[1:]) == pytest.approx(GAPS[:7], abs=0.05)


@pytest.mark.skipif(not AUDIT.exists(), reason="the audit is not beside the repository")
def test_a_stream_passes_the_audit(tmp_path):
    file, snapshots = junction(tmp_path, {"from": "LEFT_1"}, traffic={"density": 6}), tmp_path / "snapshots.jsonl"
    lab.drive(file, "--turns", "straight", "--distance", 750, "--snapshots", snapshots, "--layers", "roads,vehicles")
    done = subprocess.run([sys.executable, AUDIT, snapshots], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_a_stream_on_a_map_keeps_its_gaps(tmp_path):
    actors = {"cars": {"type": "stream", "from": 2, "gaps": [4] * 14 + [9]}}  # it outlasts a red light
    file = junction(
        tmp_path,
        None,
        defaults={"cross_section": "street", "speed_limit": "50 km/h", "landscape": {"type": "bare", "width": 20}},
        areas={},
        maps={"village": {"file": str(VILLAGE), "actors": actors}},
        connections={"road.END": "village.1_BEGIN", "village.2_END": "arm.BEGIN"},
    )
    study, _, _ = record(file, "--turns", "left", "--distance", 900)
    gaps = list(table(study, "gaps").query("gap_number > 0").gap_s)
    assert len(gaps) > 3 and gaps == pytest.approx([4] * (len(gaps) - 1) + [9], abs=0.05)


def test_an_oncoming_stream_meets_the_driver_with_its_gaps(tmp_path):
    stream = {"type": "stream", "at": 700, "speed": "54 km/h", "gaps": [1, "g", "2 * g"]}
    road = {"path": [{"straight": 2000}], "actors": {"cars": stream}}
    file = lab.scenario(tmp_path / "road.yaml", courses={"road": road}, variables={"g": "3 s"})
    study, events, tracks = record(file, "--distance", 1200, "--simulated")
    assert [each["gap"] for each in lab.of_kind(events, "gap_decision")] == [None]
    samples = roadloom.Study(study).samples()
    meeting = np.interp(700, samples.x_m + 2.25, samples.time_s)
    fronts = tracks[(tracks.time - meeting).abs() < 0.051].groupby("id").first()
    places = np.sort(fronts.x - 2.25 - 15 * (meeting - fronts.time))
    assert places[0] == pytest.approx(700, abs=3)
    assert list((np.diff(places) - 4.5) / 15) == pytest.approx([1, 3, 6], abs=0.05)


def person(drive, goes):
    """Stops at the area, and moves off at half throttle while `goes` says so for the time since and the place."""
    stood_at, brakes = None, False
    while (state := drive.state)["time"] < 120 and state["driver"]["x"] < 700:
        speed, room = state["driver"]["speed"], max(600 - state["driver"]["x"], 0.01)
        stood_at = state["time"] if stood_at is None and speed < 0.01 else stood_at
        brakes = brakes or speed**2 > 4 * room
        if stood_at is not None and goes(state["time"] - stood_at, state["driver"]["x"]):
            drive.step(roadloom.Controls(throttle=0.5))
        elif stood_at is not None:
            drive.step(roadloom.Controls(brake=1))
        elif brakes:
            drive.step(roadloom.Controls(brake=min(speed**2 / (2 * room) / 9 + 0.01, 1)))
        else:
            drive.step(roadloom.Controls(throttle=0.2 * (speed < 15)))
        yield state["time"], drive.vehicles


def test_a_stream_does_not_slow_for_a_person_who_waits(tmp_path):
    file, study = junction(tmp_path, {"from": "LEFT_1", "gaps": [2, 8, 3]}), tmp_path / "study.db"
    with roadloom.Drive(file, rate=RATE, record=study) as drive:
        seen = [each for _, vehicles in person(drive, lambda waited, _: waited > 30) for each in vehicles]
    assert np.allclose([each["speed"] for each in seen if abs(each["y"]) < 60], 15, atol=0.05)
    [decision] = lab.of_kind(drive.events, "gap_decision")
    assert (decision["gap"], decision["rejected"]) == (None, 3)
    trial = table(study, "trials").iloc[0]
    assert np.isnan(trial.accepted_gap_s) and np.isnan(trial.safety_margin_s) and trial.rejected_gaps == 3
    assert (trial.longest_rejected_gap_s, trial.waiting_time_s) == pytest.approx((8, 31.85), abs=0.1)


def test_a_stream_stops_for_a_person_in_its_path(tmp_path):
    file, study = junction(tmp_path, {"from": "LEFT_1", "gaps": [2, 9, 2]}), tmp_path / "study.db"
    with roadloom.Drive(file, rate=RATE, record=study) as drive:
        steps = list(person(drive, lambda waited, x: waited > 4 and (x < 613.5 or waited > 30)))
    assert lab.of_kind(drive.events, "collision") == []
    assert min(each["speed"] for _, vehicles in steps for each in vehicles if abs(each["y"]) < 12) < 0.1
    [decision] = lab.of_kind(drive.events, "gap_decision")
    assert (decision["gap"], decision["number"]) == (9, 2)
    trial = table(study, "trials").iloc[0]
    assert trial.accepted_gap_s == pytest.approx(9, abs=0.02) and trial.waiting_time_s < 7 and trial.safety_margin_s > 0


def test_a_staircase_finds_the_automatic_drivers_critical_gap(tmp_path):
    file = junction(
        tmp_path,
        {"from": "LEFT_1", "gaps": [2, "g", 2]},
        connections={"road.END": "cross.BOTTOM_1", "cross.TOP_1": "road.BEGIN"}
        | {"cross.LEFT_1": "arm.BEGIN", "cross.RIGHT_1": "arm.BEGIN"},
        staircases={"g": {"start": "7.5 s", "step": 1, "down": 1, "limits": [1, 12]}},
        rules=[{"after": "cars", "answer": {"g": "accepted_gap <= g"}}, {"when": "g.trials >= 5", "stop": True}],
    )
    _, events = lab.drive(file, "--rate", RATE, "--duration", 600)
    assert [each["gap"] for each in lab.of_kind(events, "gap_decision")] == [7.5, 6.5, None, 6.5, None]


def test_a_stream_without_room_is_a_deviation(tmp_path):
    study, _, _ = record(junction(tmp_path, {"from": "LEFT_1"}, arm=150), "--turns", "straight", "--distance", 680)
    assert "of its " in table(study, "trials").deviation_reasons[0]


@pytest.mark.parametrize(
    ("stream", "message"),
    [
        ({"gaps": [2]}, "needs 'from'"),
        ({"at": 100}, "gaps"),
        ({"at": 100, "gaps": []}, "at least one"),
        ({"at": 100, "gaps": [2, 0.1]}, "0.8"),
        ({"at": 100, "from": "LEFT_1", "gaps": [2]}, "does not go with 'from'"),
        ({"from": "LEFT_1", "gaps": [2]}, "belongs in an area or on a map"),
    ],
)
def test_faults_of_a_stream_are_named(tmp_path, stream, message):
    road = {"path": [{"straight": 900}], "actors": {"cars": {"type": "stream"} | stream}}
    assert message in fault(tmp_path, courses={"road": road})
