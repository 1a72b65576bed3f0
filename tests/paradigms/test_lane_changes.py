"""The Lane Change Test: its signs, and its measures against NumPy and against drives whose values are known."""

from collections import Counter

import lab
import numpy as np
import pandas as pd
import pytest
import roadloom
from recorded import fault, table

RATE = 20
WIDTH = 3.85
THREE_LANES = {"three": {"right": [{"type": "driving", "width": WIDTH}] * 3}}


def middle(lane):
    return (np.asarray(lane) + 0.5) * WIDTH


def track(tmp_path, signs, **keys):
    road = {"trial": True, "path": [{"straight": 1100}], "cross_section": "three", "lane_signs": signs}
    start = {"node": "road", "lane": -2, "speed": "72 km/h"}
    plain = {"start": start, "cross_sections": THREE_LANES, "courses": {"road": road}}
    return lab.scenario(tmp_path / "track.yaml", **plain | keys)


def ramps(signs, begins=30, takes=10, offsets=0):
    """The corners of a path through the signs' lanes, for np.interp."""
    s = np.column_stack([signs.s - begins, signs.s - begins + takes])
    return s.ravel(), (np.column_stack([middle(signs.from_lane), middle(signs.lane)]) + offsets).ravel()


def deviation(samples, corners):
    return np.trapezoid(np.abs(samples.t_m - np.interp(samples.s_m, *corners)), samples.s_m) / np.ptp(samples.s_m)


def sections(samples, signs):
    ends = [*(signs.s[1:] - 40), signs.s.iloc[-1] + 100]
    return [samples[samples.s_m.between(s - 40, end)] for s, end in zip(signs.s, ends, strict=True)]


def adaptive_corners(baseline, its_signs, signs):
    parts = []
    for sign, part in zip(its_signs.itertuples(), sections(baseline, its_signs), strict=True):
        share = (part.t_m - middle(sign.from_lane)) / (middle(sign.lane) - middle(sign.from_lane))
        quarter, later = (part.s_m[share >= each].iloc[0] for each in (0.25, 0.75))
        parts.append((abs(sign.lane - sign.from_lane), sign.s - quarter + (later - quarter) / 2, 2 * (later - quarter)))
        baseline.loc[part.index[part.s_m >= sign.s + 50], "kept"] = sign.lane
    means = pd.DataFrame(parts).groupby(0).mean().loc[(signs.lane - signs.from_lane).abs()].to_numpy()
    offsets = (baseline.t_m - middle(baseline.kept)).groupby(baseline.kept).mean()
    return ramps(signs, means[:, 0], means[:, 1], np.column_stack([offsets[signs.from_lane], offsets[signs.lane]]))


def test_the_example_study_equals_a_computation_by_hand(tmp_path):
    study, events = tmp_path / "study.db", tmp_path / "events.jsonl"
    words = ["--headless", "--simulated", "--record", study, "--events", events, "--rate", RATE]
    assert lab.run("drive", lab.EXAMPLES / "lane-change-test.yaml", *words)["ended"] == "stop"
    lab.run("replay", study, "--verify")
    trials, samples = table(study, "trials").set_index("task"), roadloom.Study(study).samples()
    asked = pd.DataFrame(lab.of_kind(lab.read_events(events), "lane_sign"))
    tracks = {}
    for task in ("none", "memory"):
        trial = trials.loc[task]
        signs = asked[asked.time.between(trial.start_s, trial.start_s + trial.duration_s)].reset_index()
        driven = samples[(samples.piece == signs.piece[0]) & samples.s_m.between(160, signs.s.iloc[-1] + 100)]
        tracks[task] = driven.copy(), signs
        assert list(Counter(zip(signs.from_lane, signs.lane, strict=True)).values()) == [3] * 6
        assert np.diff(signs.s).mean() == 150 and 0 < np.diff(signs.s).std() < 10
        assert np.allclose(signs.s - np.interp(signs.time, driven.time_s, driven.s_m), 39.6, atol=0.45)
        assert np.allclose(driven.speed_m_per_s[driven.s_m > 300], 60 / 3.6, atol=0.4)
        assert trial.mdev_m == pytest.approx(deviation(driven, ramps(signs)), abs=0.005)
        fitted = adaptive_corners(*tracks["none"], signs)
        assert trial.adaptive_mdev_m == pytest.approx(deviation(driven, fitted), abs=0.005)
        times, missed = [], 0
        for sign, part in zip(signs.itertuples(), sections(driven, signs), strict=True):
            first, last = part.t_m.iloc[[0, -1]] - middle(sign.lane)
            turned = -np.sign(first) * (part.steering_wheel_rad - part.steering_wheel_rad.iloc[0]) >= np.radians(3)
            missed += abs(last) > WIDTH / 2
            if abs(first) > WIDTH / 2 > abs(last):
                times.append(part.time_s[turned].iloc[0] - sign.time)
        assert trial.lane_change_initiation_s == pytest.approx(np.mean(times), abs=1e-3)
        assert (trial.missed_lane_changes, trial.wrong_lane_changes, trial.lane_signs) == (missed, 0, 18)
    assert list(tracks["none"][1].lane) != list(tracks["memory"][1].lane)
    for measure in ("mdev_m", "adaptive_mdev_m", "lane_change_initiation_s"):
        assert trials.loc["memory", measure] > trials.loc["none", measure] + 0.1


LANES = [-1, -3, -2, -3, -1, -2]
LENGTH = 5 * 150 + 140  # m that are measured


def placed_drive(tmp_path, lanes, late=0, aside=0, **signs):
    """The car is placed on a path through those lanes, and the wheel turns 0.5 s after each sign has lit up."""
    path = pd.DataFrame({"s": 200 + 150 * np.arange(6), "lane": lanes, "from_lane": [-2, *lanes[:-1]]})
    corners, study = ramps(path, 30 - late), tmp_path / "study.db"
    with roadloom.Drive(track(tmp_path, {"lanes": LANES, "spacing": 150} | signs), rate=RATE, record=study) as drive:
        for s in np.arange(1.5, 1090):
            number, since = divmod(s - 160.5, 150)
            wheel = 0.1 * np.sign(path.lane - path.from_lane)[number] if 0 <= number < 6 and 10 <= since < 20 else 0
            pose = roadloom.Pose(s, np.interp(s, *corners) + aside, heading=0, speed=RATE)
            drive.step(roadloom.Controls(steering_wheel=wheel), pose)
    return table(study, "trials").iloc[0]


@pytest.mark.parametrize(
    ("keys", "mdev"),
    [
        ({}, 0),
        ({"aside": 0.4}, 0.4),
        ({"late": 20}, 20 * 8 * WIDTH / LENGTH),
        ({"late": 20, "reference_begins": 10}, 0),
    ],
)
def test_a_known_path_has_its_known_deviation(tmp_path, keys, mdev):
    trial = placed_drive(tmp_path, LANES, **keys)
    assert trial.mdev_m == pytest.approx(mdev, abs=0.002)
    assert trial.adaptive_mdev_m < 0.04 and trial.lane_change_initiation_s == 0.5
    assert (trial.missed_lane_changes, trial.wrong_lane_changes) == (0, 0)


def test_missed_and_wrong_changes_are_told_apart(tmp_path):
    trial = placed_drive(tmp_path, [-1, -1, -2, -1, -1, -1])
    assert (trial.missed_lane_changes, trial.wrong_lane_changes) == (2, 1)


def test_each_participant_has_their_own_balanced_order(tmp_path):
    file, orders = track(tmp_path, {"count": 6}), set()
    for number in range(1, 6):
        _, events = lab.drive(file, "--participant", number, "--distance", 1000, "--rate", RATE)
        changes = tuple((each["from_lane"], each["lane"]) for each in lab.of_kind(events, "lane_sign"))
        assert len(set(changes)) == 6 and changes[0][0] == -2 and all(a != b for a, b in changes)
        orders.add(changes)
    assert len(orders) > 2


@pytest.mark.parametrize(
    ("road", "message"),
    [
        ({"lane_signs": {}}, "the last of 18 would stand at 2750 m"),
        ({"lane_signs": {"count": 2}, "cross_section": "RQ9.5"}, "two or more lanes"),
        ({"lane_signs": {"lanes": [-1, -4]}}, "-4 is no driving lane"),
        ({"lane_signs": {"lanes": [-1], "count": 2}}, "does not go with 'lanes'"),
        ({"lane_signs": {"count": 2, "shown_from": 150}}, "less than 'spacing'"),
    ],
)
def test_faults_of_lane_signs_are_named(tmp_path, road, message):
    road = {"path": [{"straight": 1000}], "cross_section": "three"} | road
    assert message in fault(tmp_path, cross_sections=THREE_LANES, courses={"road": road})
