"""The built-in presets in traffic, those of a scenario's own, and what is refused."""

import csv
import json
import math
import re
import statistics

import lab
import pytest
from pytest import approx
from scenes import broken_promises, play, play_file, write

STREET = {"cross_section": "street", "speed_limit": "50 km/h"}
COUNTRY = {"cross_section": "RQ10.5"}
SAMPLED = ["time_s", "x_m", "y_m", "speed_m_per_s", "brake", "throttle", "steering_wheel_rad"]


def has_reacted(then, now):
    return (
        now["brake"] - then["brake"] >= 0.05
        or then["throttle"] - now["throttle"] >= max(0.05, then["throttle"] / 2)
        or abs(now["steering_wheel_rad"] - then["steering_wheel_rad"]) >= math.radians(6)
    )


@pytest.mark.parametrize("side", ["right", "left"])
@pytest.mark.parametrize(
    ("preset", "course", "gap"),
    [
        ("cut_out", {}, 1.5),
        ("queue_end", {}, 6),
        ("overtaker", COUNTRY, 9),
        ("tailgater", COUNTRY, 0.5),
        ("emergency_vehicle", COUNTRY, 3),
        ("pull_out", STREET, 3),
        ("opening_door", STREET, 2),
        ("hidden_child", STREET, 2),
        ("cyclist", STREET, 2),
    ],
)
def test_a_preset_keeps_its_time_and_the_promises(tmp_path, preset, course, gap, side):
    file = write(
        tmp_path,
        f"x: {{type: {preset}, at: 1200}}",
        course | {"path": [{"random": 4000}]},
        visibility=400,
        drive_on=side,
        traffic={"density": 6},
        rules=[{"after": "x", "delay": "40 s", "stop": True}],
    )
    played = play_file(file, 300, every=0.25)
    assert played.onset["gap"] == approx(gap, abs=0.05)
    assert played.snapshots[-1]["driver"]["speed"] > 8
    assert broken_promises(played.snapshots) == []


def test_a_cut_out_uncovers_its_car_on_time(tmp_path):
    played = play(tmp_path, "x: {type: cut_out, at: 900, reveal: 5 s}", 75)
    car = played.at("x_obstacle", played.onset["time"])
    front = car["driver"]["x"] + 2.25 + played.onset["speed"] * (played.onset["time"] - car["time"])
    assert (car["x"] - car["length"] / 2 - front) / played.onset["speed"] == approx(5, abs=0.05)


@pytest.mark.parametrize("speed", [50, 80])
def test_an_overtaker_uses_the_drivers_lane_and_is_back_in_time(tmp_path, speed):
    played = play(
        tmp_path, f"x: {{type: overtaker, at: 1200, speed: {speed} km/h}}", 75, course=COUNTRY, visibility=300
    )
    track = played.track("x")
    assert min(point["y"] for point in track) == approx(-1.75, abs=0.05)
    meeting = min(track, key=lambda point: abs(point["x"] - point["driver"]["x"]))
    assert meeting["y"] == approx(1.75, abs=0.1)
    assert meeting["x"] < played.at("x_truck", meeting["time"])["x"]


def test_steering_at_a_standstill_is_warned_of(tmp_path):
    done = lab.attempt("check", write(tmp_path, "x: {entity: car, at: 5, do: [change_lane: left, speed: 9 m/s]}"))
    assert "warning: change_lane: the actor stands still here" in done.stdout + done.stderr


def test_a_scenario_has_presets_of_its_own(tmp_path):
    (tmp_path / "pair.yaml").write_text(
        "keys: {at: required, apart: 5 m}\n"
        "parts: {dog: {entity: sheep, at: $at, beyond: 2 * ($apart)}}\n"
        "actor: {entity: adult, at: $at, do: {when: {to: $(name)_dog, headway: 2 s}, event: true}}\n"
    )
    gentle = {"keys": {"at": "required"}, "actor": {"type": "lead", "at": "$at", "gap": "3 s"}}
    played = play(
        tmp_path,
        "a: {type: pair, at: 150, apart: 10, react_within: 2 s}\nb: {type: lead, at: 1200}",
        65,
        presets={"pair": "pair.yaml", "lead": gentle},
    )
    assert played.track("a_dog")[0]["x"] == approx(170)
    stages = [(each["actor"], each["gap"], each["react_within"]) for each in played.of_kind("stage")]
    assert stages == [("a", approx(1, abs=0.05), 2), ("b", approx(3, abs=0.05), 5)]


def test_the_schema_offers_the_presets_that_there_are():
    data = lab.EXAMPLES.parent
    schema = json.loads((data / "api" / "scenario.schema.json").read_text(encoding="utf-8"))
    actors = schema["properties"]["courses"]["additionalProperties"]["properties"]["actors"]
    offered = actors["additionalProperties"]["anyOf"][0]["properties"]["type"]["anyOf"][0]["enum"]
    assert sorted(offered) == sorted(file.stem for file in (data / "presets").glob("*.yaml"))


def test_the_manual_builds_an_event_in_under_20_lines(tmp_path):
    page = (lab.EXAMPLES.parents[1] / "docs" / "actors.md").read_text(encoding="utf-8")
    text = re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1]
    assert len(text.splitlines()) < 20
    (tmp_path / "ball.yaml").write_text(text)
    played = play_file(tmp_path / "ball.yaml", 50)
    assert played.onset["gap"] == approx(4, abs=0.05)
    assert played.track("child")[0]["y"] < -3.25 < 3.25 < played.track("child")[-1]["y"]


def test_the_towns_measures_equal_an_independent_computation(tmp_path):
    file, study = tmp_path / "town.yaml", tmp_path / "town.db"
    file.write_bytes((lab.EXAMPLES / "town-hazards.yaml").read_bytes())
    played = play_file(file, 2000, "--simulated", "--record", study, every=0.25)
    assert played.result["ended"] == "stop"
    assert broken_promises(played.snapshots) == []

    def table(*words):
        lab.run("export", study, *words, "--to", tmp_path / "table.csv")
        return list(csv.DictReader((tmp_path / "table.csv").read_text(encoding="utf-8-sig").splitlines()))

    samples = [{key: float(row[key]) for key in SAMPLED} for row in table()]
    trials = [trial for trial in table("--table", "trials") if trial["kind"] == "main"]
    assert len({(trial["hazard"], trial["warning"]) for trial in trials}) == len(trials) == 8
    for trial in trials:
        onset = float(trial["event_time_s"])
        then, *later = [sample for sample in samples if onset - 1e-4 < sample["time_s"] <= onset + 5]
        actor = played.at(trial["hazard"], onset)
        rear = math.dist((actor["x"], actor["y"]), (then["x_m"], then["y_m"])) - actor["length"] / 2
        gap = (rear + actor["speed"] * (onset - actor["time"]) - 2.25) / then["speed_m_per_s"]
        reaction = next(sample for sample in later if has_reacted(then, sample))["time_s"] - onset
        speeds = [sample["speed_m_per_s"] for sample in samples if -2 <= sample["time_s"] - onset <= 8]
        assert trial["deviations"] == "0"
        assert [float(trial["staged_gap_s"]), gap] == approx([float(trial["warning"])] * 2, abs=0.05)
        assert float(trial["reaction_time_s"]) == approx(reaction, abs=1e-3)
        assert float(trial["mean_speed_m_per_s"]) == approx(statistics.mean(speeds), abs=0.02)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("at: 5", "an actor needs a 'type', which names a preset, or an 'entity'"),
        ("entity: kid, at: 5", "entity: "),
        ("entity: car", "the key 'at' is missing"),
        ("entity: car, at: 5000", "lies past the end"),
        ("entity: car, at: 5, lane: -9", "there is no lane -9"),
        ("entity: car, at: 5, gap: 2 s", "'gap' goes only with 'enters'"),
        ("entity: car, at: 5, lane: outer, side: left", "side: this goes only with a lane of shoulder"),
        ("entity: car, enters: ahead, lane: outer", "'lane' does not go with 'enters: ahead'"),
        ("entity: adult, enters: ahead", "a vehicle is needed here"),
        ("entity: adult, at: 5, do: ambient", "only a vehicle can go back"),
        ("entity: car, at: 5, do: {brake: 2, change_lane: left}", "put them under 'together'"),
        ("entity: car, at: 5, do: {brake: 2, over: 2 s}", "'over' does not go with 'brake', which takes down_to"),
        ("entity: car, at: 5, do: {sine: {amplitude: 1 m/s, period: 9}}", "needs 'for' or 'until'"),
        ("entity: car, at: 5, do: {gap: 2 s}", "either 'behind' or 'ahead_of'"),
        ("entity: car, at: 5, do: {gap: 2 s, behind: y}", "'y' is neither the driver nor an actor"),
        ("entity: car, at: 5, do: [{name: first}, {when: {after: frist}}]", "did you mean 'first'?"),
        ("entity: car, at: 5, do: {when: {heedway: 2 s}}", "did you mean 'headway'?"),
        ("entity: car, at: 5, do: {when: {button: b}}", "button"),
        ("entity: car, at: 5, do: {path: [{at: 9, time: 2}, {at: 20}]}", "each place of a path has a 'time'"),
        ("entity: car, at: 5, do: [{when: {after: last}}, {name: last}]", "waits for it to end"),
        ("entity: child, at: 5, do: {door: left}", "only a vehicle has that"),
        ("entity: car, at: 5, colour: purple", "expected black, blue"),
        ("type: cut_out, at: 5, reveal: 2 m", "reveal: "),
        ("type: cyclist", "the key 'at' is missing"),
        ("type: cyclist, at: 5, swerv: 1", "did you mean 'swerve'?"),
    ],
)
def test_a_fault_names_its_cause_once(tmp_path, keys, message):
    done = lab.attempt("check", write(tmp_path, f"x: {{{keys}}}"))
    assert done.returncode != 0
    assert [message in line for line in done.stderr.splitlines() if ": error: " in line] == [True], done.stderr
