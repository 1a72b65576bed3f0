"""Presses, pages, samples and participants of a Drive."""

import json
import sqlite3
from pathlib import Path

import numpy as np
import pytest
import roadloom


@pytest.fixture
def road():
    bare = {"landscape": {"type": "bare", "width": 20}}
    return roadloom.Scenario(visibility=200, defaults=bare).course("road", [{"straight": 300}], trial=True)


def events_of(drive, kind):
    return [event for event in drive.events if event["event"] == kind]


def rows_of(study, query):
    database = sqlite3.connect(study)
    rows = database.execute(query).fetchall()
    database.close()
    return rows


def test_a_press_has_its_own_time_and_replays(road, program, tmp_path):
    road.rule(when="time >= 1", show={"icon": "dot", "button": "respond"})
    with roadloom.Drive(road, rate=10, duration=3, record=tmp_path / "study.db") as drive:
        drive.press("respond", 1.437)
        drive.run(1.2)
        (display,) = drive.presentation["displays"]
        drive.report_onset(display["stimulus"], "screen", 0.02)
        drive.press("indicate_left")
        with pytest.raises(roadloom.InputError, match="did you mean 'respond'"):
            drive.press("respnd")
        drive.run()
    assert (display["icon"], display["onset"], drive.presentation["indicator"]) == ("dot", 1, "left")
    assert [event["at"] for event in events_of(drive, "press")] == [1.2, 1.437]
    assert [event["response_time"] for event in events_of(drive, "response")] == [0.437]
    assert [event["latency"] for event in events_of(drive, "onset")] == [0.02]
    program("replay", tmp_path / "study.db", "--verify")
    with pytest.raises(roadloom.InputError, match="ended"):
        drive.press("respond", 5)


def test_pages_wait_only_in_an_attended_drive(road, tmp_path):
    picture = (Path(__file__).parents[2] / "docs/images/console-runs.png").read_bytes()
    (tmp_path / "wheel.png").write_bytes(picture)
    road.change({"session": {"start": [{"page": "Grüß Gott", "picture": tmp_path / "wheel.png"}, {"ask": "kss"}]}})
    drive = roadloom.Drive(road, attended=True)
    drive.run(20)
    page = drive.presentation["page"]
    assert (page["text"], drive.file(page["picture"]), drive.presentation["held"]) == ("Grüß Gott", picture, True)
    drive.press("next", stimulus=page["stimulus"])
    drive.run(2)
    assert drive.presentation["page"]["question"]["values"] == list(range(1, 10))
    drive.press("answer", value=7)
    drive.run(1)
    assert [event["value"] for event in events_of(drive, "answer")] == [7]

    alone = roadloom.Drive(road)
    alone.run(20)
    assert (len(events_of(alone, "go_on")), alone.presentation["page"]) == (1, None)


def test_samples_are_recorded_and_read_by_rules(road, tmp_path):
    road.change({"streams": {"heart": {"type": "ECG", "channels": {"rate": 1}}}}).rule(
        when="heart.rate > 99", stop=True
    )
    with roadloom.Drive(road, record=tmp_path / "study.db") as drive:
        drive.run(1)
        drive.add_samples("heart", [0.5, 0.6], np.array([[60, 61], [1, 2]]).T)
        drive.add_samples("heart", [0.7, 0.8], [62, 63])
        drive.add_text_sample("heart", 0.9, "moved")
        assert drive.run(1)["phase"] == "running"
        with pytest.raises(roadloom.InputError, match="2 times and 3 rows"):
            drive.add_samples("heart", [1, 2], [1, 2, 3])
        drive.add_samples("heart", 2, [100, 3])
        assert drive.run(1)["ended"] == "stop"
    rows = rows_of(tmp_path / "study.db", "select time, data, text from stream_samples order by time")
    assert [(time, text or json.loads(data)) for time, data, text in rows] == [
        (0.5, [60, 1]),
        (0.6, [61, 2]),
        (0.7, [62]),
        (0.8, [63]),
        (0.9, "moved"),
        (2, [100, 3]),
    ]


def test_a_participant_is_a_text_and_can_resume(road, tmp_path):
    road.connect("road.END", "road.BEGIN")
    road.change({"design": {"between": {"group": ["young", "old"]}, "within": {"load": [1, 2, 3]}, "order": "fixed"}})
    who = {"participant": "P07", "record": tmp_path / "study.db"}
    with roadloom.Drive(road, attributes={"age": 24}, set={"group": "old"}, **who) as first:
        while len(events_of(first, "trial")) < 2:
            first.run(1)
    with roadloom.Drive(road, resume=True, **who) as second:
        assert second.run(200)["ended"] == "stop"
    assert events_of(second, "trial")[-1]["trial"] == 3
    assert events_of(second, "trial")[0]["trial"] > 1
    assert {event["factors"]["group"] for drive in (first, second) for event in events_of(drive, "trial")} == {"old"}
    runs = rows_of(tmp_path / "study.db", "select participant, participant_id, resumes from runs")
    assert runs == [(7, "P07", None), (7, "P07", 1)]
    assert roadloom.rehearse(road, 2, participant="P07", duration=2) == roadloom.rehearse(
        road, 2, participant=7, duration=2
    )
