"""The tables against NumPy on the exported samples, and against signals that are written into a study by SQL."""

import html
import json
import math
import re
import shutil
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from lab import PROGRAM, attempt
from scipy import stats

RATE = 20
ROAD = """roadloom: 1
visibility: 150
defaults: {speed_limit: 72 km/h, landscape: {type: bare, width: 30}}
"""
BRAKING = f"""{ROAD}name: Braking
start: {{node: warm_up, speed: 72 km/h}}
design:
  between: {{group: [young, old]}}
  within: {{gap: [1.5 s, 2.5 s], load: [0, 1]}}
  practice: {{trials: 1}}
courses:
  warm_up: {{path: [{{straight: 300}}]}}
  hazard:
    trial: true
    path: [{{straight: 900}}]
    actors: {{lead: {{type: lead, at: 600, gap: gap, tolerance: 0.1 s, brake: 4}}}}
connections: {{warm_up.END: hazard.BEGIN, hazard.END: hazard.BEGIN}}
tasks:
  detect: {{type: drt, when: load == 0}}
  digits: {{type: n_back, n: 1, when: load == 1}}
session:
  start: [{{ask: kss}}]
  after_trial: [{{ask: kss}}]
  end: [{{ask: tlx}}]
"""
# Trials of 20 s after 40 s of other driving. A tone at 5 s is each one's event.
TONES = f"""{ROAD}name: Tones
start: {{node: warm_up, speed: 72 km/h}}
design: {{within: {{pitch: [1, 2, 3]}}, order: fixed}}
courses:
  warm_up: {{path: [{{straight: 800}}]}}
  probe: {{trial: true, path: [{{straight: 400}}]}}
connections: {{warm_up.END: probe.BEGIN, probe.END: probe.BEGIN}}
rules:
  - {{pass: {{node: probe, s: 100}}, play: {{tone: 1000 Hz, for: 0.2 s, name: beep, button: respond}}}}
"""


def program(*words, status=0):
    done = attempt(*words)
    assert done.returncode == status, done.stderr
    return done


def record(study, text, *flags):
    scenario = study.with_suffix(".yaml")
    scenario.write_text(text)
    program("drive", scenario, "--headless", "--rate", RATE, "--record", study, *flags)
    return study


def exported(study, *flags):
    program("export", study, "--to", study.with_suffix(".csv"), *flags)
    return pd.read_csv(study.with_suffix(".csv"))


def table(study, name="trials", *flags):
    return exported(study, "--table", name, *flags)


def codebook(study):
    """Of the last table."""
    return pd.read_csv(study.with_suffix(".codebook.csv"), index_col="column", keep_default_na=False)


def sql(study, statement, rows=((),)):
    with closing(sqlite3.connect(study)) as database, database:
        database.executemany(statement, rows)


def events(study, kind, run=1):
    with closing(sqlite3.connect(study)) as database:
        rows = database.execute("SELECT data FROM events WHERE run = ? AND kind = ? ORDER BY id", (run, kind))
        return pd.DataFrame([json.loads(data) for (data,) in rows])


def add_events(study, *added):
    """Into run 1, each in its place in time."""
    with closing(sqlite3.connect(study)) as database, database:
        rows = database.execute("SELECT step, time, kind, data FROM events WHERE run = 1 ORDER BY id").fetchall()
        rows += [(round(each["time"] * RATE), each["time"], each["event"], json.dumps(each)) for each in added]
        database.execute("DELETE FROM events WHERE run = 1")
        database.executemany(
            "INSERT INTO events (run, step, time, kind, data) VALUES (1, ?, ?, ?, ?)",
            sorted(rows, key=lambda row: row[0]),
        )


def set_samples(study, column, values):
    rows = [(float(value), step) for step, value in enumerate(values)]
    sql(study, f"UPDATE samples SET {column} = ? WHERE run = 1 AND step = ?", rows)


def same(expected, tolerance=2e-6):
    return pytest.approx(expected, abs=tolerance, nan_ok=True)


@pytest.fixture(scope="module")
def braking_study(tmp_path_factory):
    study = tmp_path_factory.mktemp("braking") / "study.db"
    for number in range(1, 5):
        record(study, BRAKING, "--simulated", "--participant", f"P0{number}", "--attribute", f"age={20 + number}")
    return study


@pytest.fixture(scope="module")
def braking_trials(braking_study):
    return table(braking_study)


@pytest.fixture(scope="module")
def tones_study(tmp_path_factory):
    return record(tmp_path_factory.mktemp("tones") / "study.db", TONES)


@pytest.fixture
def tones(tones_study, tmp_path):
    """A copy to write into."""
    return Path(shutil.copy(tones_study, tmp_path))


def test_each_participant_has_a_row_for_each_cell_with_the_gap_that_was_staged(braking_study, braking_trials):
    assert list(braking_trials.participant) == [f"P0{number}" for number in range(1, 5) for _ in range(4)]
    assert list(braking_trials.trial) == [1, 2, 3, 4] * 4
    for run, rows in braking_trials.groupby("run"):
        assert sorted(zip(rows.gap, rows.load, strict=True)) == [(1.5, 0), (1.5, 1), (2.5, 0), (2.5, 1)]
        assert (set(rows.age), set(rows.group)) == ({20 + run}, {"young" if run % 2 else "old"})
    assert list(braking_trials.staged_gap_s) == same(list(braking_trials.gap), 0.1)
    assert set(braking_trials.deviations) == set(braking_trials.excluded) == {0}
    assert braking_trials.takeover_time_s.isna().all() and braking_trials.pet_s.isna().all()

    own = table(braking_study, "trials", "--participant", "P02", "--practice")
    assert list(own.kind) == ["practice"] + ["main"] * 4 and set(own.run) == {2}
    assert list(own.steering_entropy[1:]) == list(braking_trials.query("run == 2").steering_entropy)
    book = codebook(braking_study)
    assert list(book.index) == list(own.columns) and all(book.meaning)
    assert list(book.loc["gap"]) == ["real", "s", "A factor: within participants", "1.5 | 2.5"]
    assert list(book.loc["group"]) == ["text", "", "A factor: between participants", "young | old"]
    assert (book.type["age"], book.unit["max_deceleration_m_per_s2"]) == ("integer", "m/s2")


def first_time(after, has_reacted):
    """`after` begins with the event's own step."""
    return (after.time_s[has_reacted] - after.time_s.iloc[0]).min()


def prediction_errors(samples):
    """By time, without those that a held step goes into."""
    every = round(0.15 * RATE)
    taken = samples.iloc[::every]
    one, two, three = (taken.steering_wheel_rad.shift(back) for back in (1, 2, 3))
    errors = taken.assign(error=taken.steering_wheel_rad - (2.5 * one - 2 * two + 0.5 * three))
    return errors[samples.held.rolling(3 * every + 1).max().iloc[::every] == 0]


def entropy_of(errors, alpha):
    edges = alpha * np.array([-np.inf, -5, -2.5, -1, -0.5, 0.5, 1, 2.5, 5, np.inf])
    return stats.entropy(np.histogram(errors, edges)[0], base=9)


def test_the_driving_measures_equal_numpy_on_the_exported_samples(braking_study, braking_trials):
    samples = exported(braking_study, "--run", 2)
    rows = braking_trials.query("run == 2")
    assert list(rows.event_time_s) == list(events(braking_study, "stage", 2).time[1:])
    assert list(rows.reaction_time_s) == same(list(events(braking_study, "reaction", 2).reaction_time[1:]))
    errors = prediction_errors(samples)
    outside = errors.speed_m_per_s >= 1
    for start, end in zip(rows.start_s, rows.start_s + rows.duration_s, strict=True):
        outside &= ~errors.time_s.between(start - 1e-6, end + 1e-6)
    alpha = np.percentile(errors.error[outside].abs(), 90)
    assert samples.held.any() and set(rows.entropy_baseline) == {"outside_trials"}

    for row in rows.itertuples():
        is_within = samples.time_s.between(row.event_time_s - 2.001, row.event_time_s + 8.001) & (samples.held == 0)
        window = samples[is_within]
        after = samples[samples.time_s.between(row.event_time_s, row.event_time_s + 5.001)]
        before = after.iloc[0]
        expected = {
            "mean_speed_m_per_s": window.speed_m_per_s.mean(),
            "sd_speed_m_per_s": window.speed_m_per_s.std(),
            "sdlp_m": window.lane_offset_m[window.keeps_lane == 1].std(),
            "min_ttc_s": window.ttc_s.min(),
            "min_headway_s": ((window.ahead_gap_m + window.ahead_length_m) / window.speed_m_per_s).min(),
            "brake_reaction_s": first_time(after, after.brake - before.brake >= 0.05),
            "throttle_reaction_s": first_time(
                after, before.throttle - after.throttle >= max(0.05, before.throttle / 2)
            ),
            "steering_reaction_s": first_time(
                after, (after.steering_wheel_rad - before.steering_wheel_rad).abs() >= math.radians(6)
            ),
            "entropy_alpha_rad": alpha,
        }
        assert {name: getattr(row, name) for name in expected} == same(expected, 5e-6)
        assert row.max_deceleration_m_per_s2 == same(-window.speed_m_per_s.diff().min() * RATE, 5e-5)
        assert row.max_deceleration_m_per_s2 > 1 and 0.2 < row.brake_reaction_s < 3
        # The export's six decimals may put one error into the next bin.
        assert row.steering_entropy == same(entropy_of(errors.error[is_within], alpha), 0.02)


def test_reactions_and_deceleration_are_those_of_a_known_signal_and_held_steps_never_count(tones):
    first, second, third = table(tones).event_time_s
    times = exported(tones).time_s.to_numpy()
    since = times - first + 1e-6
    is_held = (times > second + 0.99) & (times < second + 3)
    set_samples(tones, "held", is_held)
    set_samples(tones, "throttle", np.where((since > 0.4) & (since < 10), 0.1, 0.3))
    set_samples(tones, "brake", np.where(since < 10, np.clip(since - 0.5, 0, 1) / 4, is_held))  # 5 % after 0.7 s
    set_samples(tones, "steering_wheel", np.where(since < 10, -np.radians(np.clip(4 * since, 0, 8)), 0))  # 6° at 1.5 s
    set_samples(tones, "speed", np.where(is_held, 0, np.where(since < 10, 20 - 6.5 * np.clip(since - 1, 0, 2), 15)))
    add_events(tones, *({"time": at, "event": "collision"} for at in (second + 2, third + 7, third + 9)))
    rows = table(tones)
    assert list(rows.event) == ["beep"] * 3 and list(rows.reaction_by.fillna("")) == ["throttle", "", ""]
    reactions = rows[["reaction_time_s", "throttle_reaction_s", "brake_reaction_s", "steering_reaction_s"]]
    assert list(reactions.iloc[0]) == same([0.4, 0.4, 0.7, 1.5]) and reactions[1:].isna().all(axis=None)
    assert list(rows.max_deceleration_m_per_s2) == same([6.5, 0, 0])
    assert list(rows.mean_speed_m_per_s[1:]) == [15, 15] and list(rows.collisions) == [0, 0, 1]


def test_steering_entropy_is_that_of_known_errors(tones):
    rows = table(tones)
    times = exported(tones).time_s.to_numpy()[::3]
    alpha = 0.002
    errors = np.resize([1.0, -1.0], len(times))
    expected = []
    for row, cycle in zip(rows.itertuples(), ([-7, 7, -3, 3, -2, 2, -0.7, 0.7, 0], [0.1, -0.1], [3, -3]), strict=True):
        is_within = (times >= row.window_from_s) & (times <= row.window_to_s)
        errors[is_within] = np.resize(cycle, is_within.sum())
        expected.append(entropy_of(errors[is_within], 1))
    angles = [0.0] * 3
    for error in errors[3:]:
        angles.append(2.5 * angles[-1] - 2 * angles[-2] + 0.5 * angles[-3] + alpha * error)
    set_samples(tones, "steering_wheel", np.repeat(angles, 3))
    rows = table(tones)
    assert list(rows.entropy_alpha_rad) == same([alpha] * 3)
    assert list(rows.steering_entropy) == same(expected) and expected == same([1, 0, math.log(2, 9)], 0.002)

    set_samples(tones, "steering_wheel", np.zeros(3 * len(times)))
    assert table(tones).steering_entropy.isna().all()


CROSSERS = {
    "pedestrians": """courses:
  approach: {path: [{straight: 300}]}
  hazard: {trial: true, path: [{straight: 300}], actors: {other: {type: pedestrian, at: 20, gap: 5 s, early: 2 s}}}
connections: {approach.END: hazard.BEGIN}
""",
    "vehicles": """courses:
  approach: {path: [{straight: 900}]}
  side: {path: [{straight: 900}]}
areas:
  hazard: {trial: true, template: crossroads, actors: {other: {type: crossing, from: LEFT_1, gap: 4 s, early: 2 s}}}
connections: {approach.END: hazard.BOTTOM_1, hazard.LEFT_1: side.BEGIN, hazard.TOP_1: side.BEGIN}
""",
}


def track_of_actor(study, layer, stage):
    """Its middle at each step from its event on, and its length and width. It moves along y."""
    snapshots = study.with_suffix(".jsonl")
    flags = ["--snapshots", snapshots, "--layers", layer, "--every", 1 / RATE, "--from", stage.time]
    program("replay", study, "--headless", *flags)
    lines = [json.loads(line) for line in snapshots.read_text().splitlines()]
    if layer == "pedestrians":
        rows = [(line["time"], *each[1:3], 0.3, 0.5) for line in lines for each in line[layer]]
    else:
        keys = ["x", "y", "length", "width"]
        found = [(line["time"], each) for line in lines for each in line[layer] if each["id"] == stage.vehicle]
        rows = [(at, *(each[key] for key in keys)) for at, each in found]
    return pd.DataFrame(rows, columns=["time", "x", "y", "length", "width"])


@pytest.mark.parametrize("layer", CROSSERS)
def test_post_encroachment_time_runs_from_the_actors_leaving_to_the_cars_coming(layer, tmp_path):
    text = ROAD + "start: {node: approach, speed: 72 km/h}\n" + CROSSERS[layer]
    study = record(tmp_path / "study.db", text, "--duration", 30 if layer == "pedestrians" else 65)
    stage = events(study, "stage").iloc[0]
    [row] = table(study).itertuples()
    assert row.event_time_s == stage.time < row.start_s  # it sets off before the driver is on its piece
    car = exported(study)
    actor = track_of_actor(study, layer, stage)
    lane = car.y_m[car.time_s >= stage.time].iloc[0]
    last = actor[(actor.y - lane).abs() < (1.8 + actor.length) / 2].iloc[-1]
    edge = last.x - last.width / 2 - 4.5 / 2  # where the car's middle is as its front gets there
    assert row.pet_s == same(car.time_s[car.x_m > edge].min() - last.time, 1.01 / RATE) and row.pet_s > 0.3

    for arrival, expected in ((1.25, 1.25), (-0.1, 0)):
        set_samples(study, "x", edge + 20 * (car.time_s - last.time - arrival + 0.5 / RATE))
        assert table(study).pet_s[0] == same(expected)


def test_responses_are_the_stimuli_with_what_came_of_them_and_sum_up_to_the_trials(braking_study, braking_trials):
    rows = table(braking_study, "responses", "--run", 1)
    assert list(rows.stimulus) == list(events(braking_study, "stimulus").stimulus)
    responses = events(braking_study, "response").set_index("stimulus")
    judged = rows.dropna(subset="outcome").set_index("stimulus")
    assert dict(judged.outcome) == dict(responses.outcome)
    assert dict(judged.response_time_s) == same(dict(responses.response_time))
    assert set(zip(rows.task_name, rows.load, strict=True)) == {("detect", 0), ("digits", 1)}
    for trial in braking_trials.query("run == 1").itertuples():
        task, idle = ("digits", "detect") if trial.load else ("detect", "digits")
        own = rows[(rows.kind == "main") & (rows.trial == trial.trial)].dropna(subset="correct")
        hits = own[own.outcome == "hit"]
        assert set(own.gap) == {trial.gap} and list(own.from_event_s) == same(list(own.time_s - trial.event_time_s))
        assert [getattr(trial, f"{task}_{name}") for name in ("stimuli", "score", "response_time_s", "hit_rate")] == (
            same([len(own), own.correct.mean(), hits.response_time_s.mean(), len(hits) / own.target.sum()])
        )
        assert getattr(trial, f"{idle}_stimuli") == 0 and math.isnan(getattr(trial, f"{idle}_score"))


def test_answers_carry_their_askings_scores_and_a_trial_those_that_follow_it(braking_study, braking_trials):
    rows = table(braking_study, "answers", "--run", 2)
    assert list(rows.value) == list(events(braking_study, "answer", 2).value)
    assert list(rows.occasion) == ["start"] + ["after_trial"] * 5 + ["end"] * 6
    assert list(rows.asking) == [1, 2, 3, 4, 5, 6] + [7] * 6 and set(rows.group) == {"old"}
    assert rows.iloc[0][["trial", "gap", "load"]].isna().all()
    assert list(rows.tlx_score[6:]) == same([rows.value[6:].mean()] * 6) and rows.tlx_score[:6].isna().all()
    trials = braking_trials.query("run == 2")
    assert list(trials.kss_score) == list(rows.value[2:6]) and list(trials.gap) == list(rows.gap[2:6])
    assert list(trials.tlx_score) == same([math.nan] * 3 + [rows.value[6:].mean()])


def test_open_time_is_that_of_the_shutter(tmp_path):
    text = TONES.split("rules:")[0] + "tasks: {rings: {type: search}, shutter: {type: occlusion}}\n"
    study = record(tmp_path / "study.db", text, "--simulated")
    rows, responses = table(study), table(study, "responses")
    whole, rest = np.divmod(rows.duration_s, 3)
    assert list(rows.shutter_open_time_s) == same(list(1.5 * whole + np.minimum(rest, 1.5)), 1.01 / RATE)
    hits = responses.query("task_name == 'rings' and outcome == 'hit'")
    assert list(rows.rings_open_time_s) == same(list(hits.groupby("trial").open_time_s.mean()))
    assert rows.event.isna().all() and list(rows.window_to_s - rows.window_from_s) == same(list(rows.duration_s))


def test_glances_streams_and_onsets_are_placed_in_their_trials(tmp_path):
    lab = """streams: {eyes: {type: Gaze, required: false}, eeg: {type: EEG, channels: {cz: 2}, required: false}}
gaze: {stream: eyes, x: 1, y: 2, unit: degrees, areas: {mirror: {left: [-30 deg, -15 deg], up: [5 deg, 15 deg]}}}
"""
    study = record(tmp_path / "study.db", TONES + lab)
    first, second, _ = table(study).start_s
    beep = events(study, "stimulus").iloc[1]
    glances = [("mirror", first - 1, 2), ("mirror", first + 1, 0.5), ("vehicle", first + 2, 1)]
    glances += [("mirror", first + 4, 2), ("mirror", second - 1, 3.5)]
    add_events(
        study,
        {"time": beep.time + 0.1, "event": "onset", "stimulus": int(beep.stimulus), "device": "sound", "latency": 0.02},
        *(
            {"time": at + lasts, "event": "glance", "on": on, "began": at, "duration": lasts}
            for on, at, lasts in glances
        ),
    )
    samples = [("eeg", 1, "[1.25e-9, -3]", None), ("eeg", first + 1, "[null, 4]", None)]
    samples += [("eyes", second + 1, "[0.5, 0.25]", None), ("notes", 2, "[]", "=1+1")]
    sql(
        study,
        "INSERT INTO stream_samples (run, step, stream, time, data, text) VALUES (1, ?, ?, ?, ?, ?)",
        [(round(each[1] * RATE), *each) for each in samples],
    )
    gaze = table(study)[[f"gaze_mirror_{name}" for name in ("count", "mean_s", "total_s", "long_share")]]
    assert list(gaze.iloc[0]) == same([3, 2, 6, 1 / 3]) and list(gaze.iloc[1]) == same([0, math.nan, 0, math.nan])
    assert gaze.iloc[2].isna().all()  # the tracker was silent
    rows = table(study, "glances")
    assert list(rows.trial) == same([math.nan, 1, 1, 1, 1]) and list(rows.duration_s) == [2, 0.5, 1, 2, 3.5]
    assert list(table(study, "responses").sound_latency_s) == same([math.nan, 0.02, math.nan])
    rows = table(study, "streams")
    assert list(rows.trial) == same([math.nan, 1, 2, math.nan]) and rows.text[3] == "'=1+1"
    assert (rows.eeg_1[0], list(rows.eeg_cz[:2]), rows.eyes_2[2], rows.eeg_1.count()) == (1.25e-9, [-3, 4], 0.25, 1)
    assert list(table(study, "streams", "--stream", "eyes").iloc[0].iloc[-3:]) == same([math.nan, 0.5, 0.25])
    wrong = program("export", study, "--table", "streams", "--stream", "eye", "--to", tmp_path / "a.csv", status=1)
    assert "did you mean 'eyes'" in wrong.stderr and not (tmp_path / "a.csv").exists()


def test_deviations_go_to_the_trial_of_their_piece_or_their_time(tones):
    one, two, three = events(tones, "trial").itertuples()
    add_events(
        tones,
        {"time": 1, "event": "pause"},
        {"time": 2, "event": "clamped", "piece": three.piece, "node": "probe", "key": "left", "asked": 9, "value": 5},
        {"time": 3, "event": "conflict", "piece": three.piece, "node": "probe", "reason": "no room"},
        {"time": one.time + 1, "event": "edit"},
        {"time": two.time + 1, "event": "stage_missed", "piece": one.piece, "actor": "lead", "reason": "too slow"},
        {"time": two.time + 2, "event": "deviation", "trial": 2, "kind": "practice", "reason": "another trial's"},
        {"time": three.time - 1, "event": "stage", "piece": three.piece, "played_by": "saloon", "instead_of": "van"},
    )
    rows = table(tones)
    assert list(rows.deviations) == [2, 0, 3] and rows.event_time_s[2] == same(three.time - 1)
    assert re.fullmatch(r".*edited.* \| .*'lead' did not take place: too slow", rows.deviation_reasons[0])
    assert re.fullmatch(r".* 5 instead of 9 \| .*no room \| .*saloon instead of van", rows.deviation_reasons[2])


@pytest.mark.parametrize(("seconds", "runs"), [(-10, [1, 1, 2, 2]), (4, [1, 1, 1, 2])])
def test_a_resumed_session_has_one_row_for_each_cell(braking_trials, tmp_path, seconds, runs):
    whole = braking_trials.query("run == 1")
    flags = ["--simulated", "--participant", "P01"]
    study = record(tmp_path / "study.db", BRAKING, *flags, "--duration", whole.event_time_s[2] + seconds)
    sql(study, "UPDATE runs SET ended = NULL")  # as after a kill
    rows = table(study)
    assert list(rows.deviations) == [0, 0, 1] and "killed" in rows.deviation_reasons[2]
    record(study, BRAKING, *flags, "--resume")
    rows = table(study)
    assert (list(rows.run), list(rows.trial), list(rows.deviations)) == (runs, [1, 2, 3, 4], [0, 0, 1, 0])
    assert rows[["gap", "load"]].equals(whole[["gap", "load"]]) and rows.reaction_time_s.notna().all()
    assert [rows.deviation_reasons[2]] == list(events(study, "deviation", 2).reason)
    stimuli = table(study, "responses").query("kind == 'main' and trial == 3 and run == 1")
    assert set(stimuli.driven_again) == {int(seconds < 0)}
    assert "resumes run 1" in program("runs", study).stdout
    assert "run 2 is of the same session" in program("runs", study, "--exclude", 1, "--why", "ill").stderr


def test_columns_are_the_union_of_all_runs_with_names_apart_and_text_safe(tones):
    design = "{pitch: [low], block: [7], node: [-1.5]}"
    attributes = ["pitch=5", "run=x", "code=007", 'note==HYPERLINK("a"),b']
    flags = [word for each in attributes for word in ("--attribute", each)]
    record(tones, TONES.replace("{pitch: [1, 2, 3]}", design), "--participant", "@P2", *flags)
    table(tones)
    rows = pd.read_csv(tones.with_suffix(".csv"), dtype=str, keep_default_na=False)
    assert list(rows.pitch) == ["1", "2", "3", "low"] and list(rows.block) == ["", "", "", "7"]
    expected = {"run": "2", "participant": "'@P2", "node": "probe", "factor_node": "-1.5", "builtin_block": "1"}
    expected |= {"attribute_pitch": "5", "attribute_run": "x", "code": "007", "note": '\'=HYPERLINK("a"),b'}
    assert dict(rows.iloc[3][list(expected)]) == expected
    assert list(codebook(tones).loc["pitch"][["type", "levels"]]) == ["text", "1 | 2 | 3 | low"]
    assert not rows.isin(["inf", "-inf", "nan"]).any(axis=None)


def test_a_study_of_release_1_has_empty_tables_and_can_have_a_run_excluded(tmp_path):
    study = Path(shutil.copy(Path(__file__).parents[1] / "release/version_1/study.db", tmp_path))
    for name in ("trials", "responses", "answers", "glances", "streams", "actors"):
        assert f"no {name}" in program("export", study, "--table", name, "--to", study.with_suffix(".csv")).stderr
        rows = pd.read_csv(study.with_suffix(".csv"))
        assert rows.empty and list(rows.columns) == list(codebook(study).index) and "excluded" in rows
    runs = json.loads(program("runs", study, "--exclude", 1, "--why", "pilot", "--json").stdout)
    assert [run["excluded"] for run in runs] == ["pilot"] + [None] * (len(runs) - 1)


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("export --table trial --to a.csv", 2, "did you mean 'trials'"),
        ("export --table trials --to a.svg", 2, "must end in .csv"),
        ("export --table trials --to a.csv --seed 1", 2, "recorded runs"),
        ("export --table answers --to a.csv --practice", 2, "--table trials"),
        ("export --table trials --to a.csv --run 9", 1, "there is no run 9"),
        ("export --table trials --to a.csv --participant Q1", 1, "participant Q1 has no run"),
        ("runs --exclude 1", 2, "--why"),
        ("runs --exclude 9 --why ill", 1, "there is no run 9"),
    ],
)
def test_a_wrong_command_names_its_cause_and_writes_nothing(tones, monkeypatch, words, status, message):
    monkeypatch.chdir(tones.parent)
    command, *flags = words.split()
    assert message in program(command, tones, *flags, status=status).stderr
    assert [file.name for file in tones.parent.iterdir()] == ["study.db"]


def test_a_run_is_excluded_while_another_is_recorded_and_can_be_included_again(tones):
    scenario = tones.with_suffix(".yaml")
    scenario.write_text(TONES)
    words = [PROGRAM, "serve", scenario, "--start", "--once", "--port", "0", "--record", tones]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as service:
        try:
            while len(json.loads(program("runs", tones, "--json").stdout)) < 2:
                assert service.poll() is None
                time.sleep(0.05)
            assert (
                "excluded: felt sick'; --" in program("runs", tones, "--exclude", 1, "--why", "felt sick'; --").stdout
            )
            assert service.poll() is None
        finally:
            service.terminate()
    program("replay", tones, "--run", 2, "--verify")
    rows = table(tones, "trials", "--run", 1)
    assert list(rows.excluded) == [1, 1, 1] and set(rows.exclusion_reason) == {"felt sick'; --"}
    program("runs", tones, "--include", 1)
    assert list(table(tones, "trials", "--run", 1).excluded) == [0, 0, 0]


def plotted(page, section, title):
    """The numbers of each mean in a plot, by its cell: the mean, n, and the ends of its interval."""
    figure = page.split(f"<b>{section}</b>")[1].split(f"<figcaption>{title}</figcaption>")[1].split("</figure>")[0]
    cells = re.findall(r"<title>([^<]*): mean (\S+), n = (\d+), 95 % interval (\S+) to ([^<]+)<", figure)
    return {cell: [float(number) for number in numbers] for cell, *numbers in cells}


def test_the_report_plots_participants_means_by_factor_without_excluded_runs(braking_study, braking_trials, tmp_path):
    study = Path(shutil.copy(braking_study, tmp_path))
    program("runs", study, "--exclude", 3, "--why", "<script>slept</script>")
    add_events(study, {"time": braking_trials.start_s[1] + 1, "event": "pause"})
    result = json.loads(program("report", study, "--to", tmp_path / "report.html", "--json").stdout)
    page = (tmp_path / "report.html").read_text()
    assert {(row["run"], row["excluded"]) for row in result["measures"]} == {(1, 0), (2, 0), (3, 1), (4, 0)}
    assert "<td>P03</td><td>" + html.escape("<script>slept</script>") in page and "Participant P03" not in page
    assert "<td>1</td><td>P01</td><td>2</td><td>the drive was paused" in page
    assert "<td>old</td><td>1.5 s</td><td>0</td><td>2</td><td>2</td><td>0</td>" in page
    titles = {"min_ttc_s": "Least time to collision (s)", "kss_score": "Scale kss, score"}
    for column, title in titles.items():
        cells = plotted(page, "By load and gap", title)
        assert len(cells) == 4
        for (gap, load), values in braking_trials.query("run != 3").groupby(["gap", "load"])[column]:
            half = stats.t.ppf(0.975, 2) * values.sem()
            expected = [values.mean(), 3, values.mean() - half, values.mean() + half]
            assert cells[f"load {load}, gap {gap} s"] == pytest.approx(expected, rel=1e-3, abs=1e-5)
    means = braking_trials.query("group == 'old' and load == 0").groupby("participant").detect_response_time_s.mean()
    cells = plotted(page, "By load and group", "Task detect, mean response time (s)")
    assert cells["load 0, group old"][:2] == pytest.approx([means.mean(), 2], rel=1e-3)
