"""Streams from files and from Lab Streaming Layer, glances, and the outlets."""

import contextlib
import json
import math
import sqlite3
import subprocess
import time
import urllib.error
import urllib.request
import uuid

import numpy as np
import pytest
from lab import PROGRAM, attempt, of_kind, read_events
from scipy.spatial.transform import Rotation

PATIENCE = 60  # s, for what takes a second on an idle machine
ROAD = """roadloom: 1
visibility: 200
traffic: none
defaults: {landscape: {type: bare, width: 60}}
start: {node: a, s: 300, speed: 50 km/h}
courses: {a: {path: [{straight: 5 km}]}}
"""
HEART = ROAD + "streams: {heart: {type: ECG, channels: {rate: 2}}}\nrules: [{when: heart.rate > 100, marker: 7}]\n"
AREAS = """{
  mirror: {left: [-30 deg, -15 deg], up: [5 deg, 15 deg]}, right: {left: [-90 deg, -10 deg], up: [-40 deg, 40 deg]}}"""


@pytest.fixture(scope="module", autouse=True)
def loopback(tmp_path_factory):
    """Keeps Lab Streaming Layer to this computer, and to this test's own streams."""
    file = tmp_path_factory.mktemp("lsl") / "lsl_api.cfg"
    file.write_text(
        "[ports]\nIPv6 = disable\n"
        "[multicast]\nResolveScope = machine\nListenAddress = 127.0.0.1\nMachineAddresses = {127.0.0.1}\n"
        f"[lab]\nKnownPeers = {{127.0.0.1}}\nSessionID = {uuid.uuid4().hex}\n"
        "[tuning]\nMulticastMinRTT = 0.05\nUnicastMinRTT = 0.1\nContinuousResolveInterval = 0.1\n"
        "TimeProbeInterval = 0.01\n[log]\nlevel = -3\n"
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LSLAPICFG", str(file))
        yield


@pytest.fixture
def lsl(loopback):
    import pylsl

    return pylsl


def drive(folder, scenario, files, *words):
    """A headless drive, with streams from the texts of files."""
    (folder / "study.yaml").write_text(scenario)
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text)
    flags = [f"--stream={name}={name}.csv" for name in files]
    return attempt(
        "drive", "study.yaml", "--headless", "--record=study.db", "--events=events.jsonl", *flags, *words, cwd=folder
    )


def events(folder, kind):
    return of_kind(read_events(folder / "events.jsonl"), kind)


def rows(folder, query):
    with contextlib.closing(sqlite3.connect(folder / "study.db")) as study:
        return study.execute(query).fetchall()


def assert_verifies(folder, run=1):
    done = attempt("replay", folder / "study.db", "--run", run, "--verify")
    assert done.returncode == 0, done.stdout + done.stderr


def glances_of(folder, scenario, samples, *words):
    table = "time,x,y\n" + "".join(f"{at:.6f},{x},{y}\n" for at, x, y in samples)
    done = drive(folder, scenario, {"eyes": table}, *words)
    assert done.returncode == 0, done.stderr
    return [(each["on"], each["id"], each["began"], each["duration"]) for each in events(folder, "glance")]


def with_gaze(keys, road=ROAD):
    return f"{road}streams: {{eyes: {{type: Gaze}}}}\ngaze: {{stream: eyes, x: 1, y: 2, {keys}}}\n"


def test_a_files_samples_go_into_their_steps_and_rules_read_them(tmp_path):
    table = "Time;Quality;Rate\r\n0,02;1;70,5\r\n0,1;NaN;\r\n;;\r\n0,51;0;120\r\n9;1;60\r\n"
    assert drive(tmp_path, HEART, {"heart": table}, "--duration=1", "--rate=20").returncode == 0
    stored = rows(tmp_path, "SELECT step, time, data FROM stream_samples ORDER BY time")
    assert [(step, at, json.loads(data)) for step, at, data in stored] == [
        (1, 0.02, [1, 70.5]),
        (2, 0.1, [None, None]),
        (11, 0.51, [0, 120]),
    ]
    assert [each["time"] for each in events(tmp_path, "marker")] == [0.55]
    assert_verifies(tmp_path)


@pytest.mark.parametrize(
    ("files", "words", "message"),
    [
        ({"hart": "time,a,b\n0,1,2\n"}, [], "no stream 'hart'; did you mean 'heart'?"),
        ({"heart": "time,a\n0,1\n"}, [], "needs 2 channels, but the file has 1"),
        ({"heart": "time,a,b\n1,1,2\n0.5,1,2\n"}, [], "heart.csv:3:1: error: time: '0.5' is before"),
        ({"heart": "time,a,b\n,1,2\n"}, [], "the row has no time"),
        ({"heart": "time,a,b\n0,1,high\n"}, [], "heart.csv:2:5: error: b: expected a plain number"),
        ({"heart": "time,a,a\n0,1,2\n"}, [], "the column 'a' is given twice"),
        ({"heart": "time,a,b\n"}, [], "no samples"),
        ({}, ["--stream=heart"], "is not NAME=FILE"),
        ({}, ["--lsl"], "--lsl needs a drive in real time"),
    ],
)
def test_bad_streams_are_refused(tmp_path, files, words, message):
    done = drive(tmp_path, HEART, files, "--duration=0.1", *words)
    assert done.returncode != 0 and message in done.stderr


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"heart": "time,rate,quality\n0,70,1\n"}, "'rate' is channel 2 of the stream 'heart'"),
        ({}, "'heart' has no samples"),
    ],
)
def test_doubtful_streams_are_told_of(tmp_path, files, message):
    done = drive(tmp_path, HEART, files, "--duration=0.1")
    assert done.returncode == 0 and message in done.stderr


def test_glances_at_areas_bridge_blinks_and_drop_short_looks(tmp_path):
    mirror, ahead, lost, none = (20, 10), (0, 0), (math.nan, math.nan), None
    script = [
        *[(ahead, 50), (mirror, 40), (lost, 20), (mirror, 30), (none, 25), (mirror, 35)],  # one, from 0.5 s to 2 s
        *[(ahead, 20), (mirror, 11), (ahead, 19), (mirror, 12), (ahead, 38)],  # too short, and just long enough
        *[(mirror, 20), (lost, 40), (mirror, 20), (lost, 10), (ahead, 10)],  # two, and neither has its gap
        *[((20, -10), 30), ((-20, 10), 20), (mirror, 50)],  # below it; on the other side; until the tracker stops
    ]
    looks = [look for look, count in script for _ in range(count)]
    samples = [(index / 100, *look) for index, look in enumerate(looks) if look]
    scenario = with_gaze(f"unit: degrees, areas: {AREAS}") + "rules: [{when: gaze.mirror > 1, marker: 1}]\n"
    found = glances_of(tmp_path, scenario, samples, "--duration=6", "--rate=100")

    in_mirror = [(0.5, 1.5), (2.5, 0.12), (3, 0.2), (3.6, 0.2), (4.5, 0.5)]
    assert [each[2:] for each in found if each[0] == "mirror"] == in_mirror
    assert [each[2:] for each in found if each[0] == "right"] == sorted([*in_mirror, (4, 0.3)])
    assert [each["time"] for each in events(tmp_path, "marker")] == pytest.approx([1.65])  # it stands during a gap
    assert_verifies(tmp_path)


def on_screen(right, up):
    """Of 80 by 40 degrees, and flat."""
    x, y = math.tan(right), math.tan(up) / math.cos(right)
    return 0.5 + x / math.tan(math.radians(40)) / 2, 0.5 - y / math.tan(math.radians(20)) / 2


@pytest.mark.parametrize(
    ("unit", "convert"),
    [("screen, field_of_view: [80 deg, 40 deg]", on_screen), ("radians", lambda right, up: (right, up))],
)
def test_each_unit_finds_an_areas_corner(tmp_path, unit, convert):
    looks = [(29.9, 14.9), (30.1, 14.9), (29.9, 15.1), (15.1, 5.1), (14.9, 5.1), (15.1, 4.9)]
    samples = [(index / 50, *convert(*np.radians(looks[index // 10]))) for index in range(60)]
    found = glances_of(tmp_path, with_gaze(f"unit: {unit}, areas: {AREAS}"), samples, "--duration=2")
    assert [each[2:] for each in found if each[0] == "mirror"] == [(0, 0.2), (0.6, 0.2)]


@pytest.mark.parametrize(("kerb", "inner", "sign"), [("right", "left", 1), ("left", "right", -1)])
def test_glances_find_the_nearest_road_user_by_its_box(tmp_path, kerb, inner, sign):
    actors = f"""{{
      man: {{type: pedestrian, at: 380, from: {kerb}, gap: 0.5 s}},
      van: {{type: broken_down, at: 420, vehicle: van}},
      deer: {{type: animal, at: 440, from: {inner}, gap: 0.5 s}}}}"""
    road = ROAD.replace("5 km}]", f"5 km}}], actors: {actors}") + f"drive_on: {kerb}\n"
    keys = "unit: degrees, tolerance: 1.5 deg, areas: {road: {left: [-45 deg, 45 deg], up: [-9 deg, 9 deg]}}"
    scenario = with_gaze(keys, road)
    flags = ["--duration=2", "--rate=20"]
    first = drive(
        tmp_path,
        scenario,
        {},
        *flags,
        "--snapshots=seen.jsonl",
        "--every=0.05",
        "--layers=vehicles,pedestrians,animals",
    )
    assert first.returncode == 0, first.stderr
    seen = read_events(tmp_path / "seen.jsonl")
    poses = rows(tmp_path, "SELECT x, y, z, heading, pitch, roll FROM samples ORDER BY step")

    def van(step, inward, height):
        """A point of its rear."""
        [box] = seen[step]["vehicles"]
        local = [-box["length"] / 2, sign * inward * box["width"] / 2, height]
        return Rotation.from_euler("z", box["heading"]).apply(local) + np.array([box[axis] for axis in "xyz"])

    def aim(step, point, inward=0, up=0):
        """Degrees, and so many beside the point."""
        *place, heading, pitch, roll = poses[step]
        car = Rotation.from_euler("ZYX", [heading, -pitch, roll])
        x, y, z = car.inv().apply(point - place) - [0.1, sign * 0.37, 1.25]
        return -math.degrees(math.atan2(y, x)) - sign * inward, math.degrees(math.atan2(z, math.hypot(x, y))) + up

    script = [
        lambda step: aim(step, van(step, 0, 1.2)),
        lambda step: aim(step, van(step, -1, 1.2), inward=-0.8),  # the man is within the tolerance too, and nearer
        lambda step: aim(step, van(step, 1, 1.2), inward=1.45),  # so is the deer, but further
        lambda step: aim(step, van(step, 1, 1.2), inward=1.55),
        lambda step: aim(step, van(step, 0, 2.3), up=1.45),
        lambda step: aim(step, van(step, 0, 2.3), up=1.55),
        lambda step: aim(step, van(step, 1, 2.3), inward=1, up=1),  # 1.41 degrees from its corner
        lambda step: aim(step, van(step, 1, 2.3), inward=1.1, up=1.1),
        lambda step: (180, 0),
    ]
    samples = [(step / 20, *script[(step - 1) // 4](step)) for step in range(1, 37)]
    vehicle = seen[1]["vehicles"][0]["id"]
    assert glances_of(tmp_path, scenario, samples, *flags) == [
        ("vehicle", vehicle, 0.05, 0.2),
        ("person", seen[1]["pedestrians"][0][0], 0.25, 0.2),
        ("vehicle", vehicle, 0.45, 0.2),
        ("deer", seen[1]["animals"][0][0], 0.65, 0.2),
        ("vehicle", vehicle, 0.85, 0.2),
        ("vehicle", vehicle, 1.25, 0.2),
        ("road", None, 0.05, 1.6),
    ]
    assert_verifies(tmp_path, run=2)


class Service:
    def __init__(self, folder, url):
        self.folder, self.url = folder, url

    def ask(self, route, method="POST"):
        request = urllib.request.Request(f"{self.url}api/v1/{route}", method=method)
        try:
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=PATIENCE) as answer:
                return json.load(answer)
        except urllib.error.HTTPError as refusal:
            with refusal:
                return json.load(refusal)

    def notices(self):
        return (self.folder / "notices.txt").read_text()

    def wait_until(self, is_so, meanwhile=lambda: None):
        deadline = time.monotonic() + PATIENCE
        while not is_so():
            assert time.monotonic() < deadline, self.notices()
            meanwhile()
            time.sleep(0.02)

    def wait_for(self, words, meanwhile=lambda: None, times=1):
        self.wait_until(lambda: self.notices().count(words) >= times, meanwhile)

    def drive_on(self, seconds, meanwhile=lambda: None):
        until = self.ask("state", "GET")["time"] + seconds
        self.wait_until(lambda: self.ask("state", "GET")["time"] >= until, meanwhile)


@contextlib.contextmanager
def served(folder, scenario, *words):
    (folder / "study.yaml").write_text(scenario)
    command = [PROGRAM, "serve", "study.yaml", "--port=0", "--json", "--record=study.db", "--events=events.jsonl"]
    with (
        (folder / "notices.txt").open("w") as notices,
        subprocess.Popen([*command, *words], cwd=folder, stdout=subprocess.PIPE, stderr=notices) as process,
    ):
        try:
            yield Service(folder, json.loads(process.stdout.readline())["url"])
        finally:
            process.terminate()
            process.communicate(timeout=PATIENCE)


def offer(lsl, name, kind, channels, rate, form="float32", source=""):
    return lsl.StreamOutlet(lsl.StreamInfo(name, kind, channels, rate, form, source))


def test_live_streams_are_recorded_whole_and_the_outlets_have_every_step(tmp_path, lsl):
    heart = offer(lsl, "Polar", "ecg", 64, 250, "int16")
    notes = offer(lsl, "Ann's notes", "Markers", 1, 0, "string")
    clock = offer(lsl, "Own clock", "Time", 3, 0, "float32")
    scenario = ROAD + (
        "streams: {heart: {type: ECG, channels: {rate: 2}}, clock: {name: Own clock, type: Time},\n"
        '          notes: {name: "Ann\'s notes", channels: {code: 1}}}\n'
        "rules: [{when: heart.rate > 100, marker: 7}, {when: notes.code == 12, marker: 8}]\n"
    )
    with served(tmp_path, scenario, "--lsl-name=Car") as service:
        steps, markers = (
            lsl.StreamInlet(lsl.resolve_byprop("name", name, timeout=PATIENCE)[0]) for name in ("Car", "Car events")
        )
        for inlet in (steps, markers):
            inlet.open_stream(PATIENCE)
        labels = steps.info(PATIENCE).get_channel_labels()
        service.wait_for("comes from", lambda: heart.push_sample([0] * 64), times=3)
        assert service.ask("start")["phase"] == "running"
        service.drive_on(0.1)
        began = lsl.local_clock()
        for count in range(1, 251):
            time.sleep(max(0, began + count / 250 - lsl.local_clock()))
            heart.push_sample([count, 120 if count > 200 else 70, *range(62)], began + count / 250)
        for text in ("Straße", b"\xff", "12"):
            notes.push_sample([text])
        clock.push_sample([math.inf, math.nan, 0.1], 1.7e9)
        service.wait_for("'clock' has time stamps that are not by")
        service.wait_until(lambda: service.ask("state", "GET")["variables"]["notes.code"] == 12)
        service.drive_on(0.3)
        last_step = service.ask("stop")["step"]
        sent = [steps.pull_sample(PATIENCE) for _ in range(last_step + 1)]
        told = [markers.pull_sample(PATIENCE)]
        while json.loads(told[-1][0][0])["event"] != "end":
            told.append(markers.pull_sample(PATIENCE))

    from roadloom.lsl import CHANNELS

    assert labels == list(CHANNELS)
    driven = np.array(rows(tmp_path, f"SELECT {', '.join(labels)}, wall_time FROM samples ORDER BY step"))
    values, stamps = np.array([each[0] for each in sent]), np.array([each[1] for each in sent])
    assert values == pytest.approx(driven[:, :-1], abs=1e-6)
    assert np.median(abs(stamps - lsl.local_clock() + time.time() - driven[:, -1])) < 0.005
    heard = [(json.loads(text), stamp) for (text,), stamp in told]
    assert [each for each, _ in heard if each["event"] not in ("start", "end", "notice")] == read_events(
        tmp_path / "events.jsonl"
    )
    assert sorted(each["code"] for each, _ in heard if each["event"] == "marker") == [7, 8]
    assert all(stamp == stamps[round(each["time"] * 60)] for each, stamp in heard if each["event"] == "marker")

    def stored(stream):
        query = f"SELECT time, data, text FROM stream_samples WHERE stream = '{stream}' ORDER BY step, time"
        return [(at, json.loads(data or "[]"), text) for at, data, text in rows(tmp_path, query)]

    beats = sorted((data, at) for at, data, _ in stored("heart") if data[0] > 0)
    assert [data for data, _ in beats] == [[count, 120 if count > 200 else 70, *range(62)] for count in range(1, 251)]
    # A step is never early, so the steps that were least late tell when the drive's time 0 was.
    zero = min((stamps - values[:, 0])[stamps < began + 0.5][-20:])
    errors = [at - (began + data[0] / 250 - zero) for data, at in beats]
    assert abs(np.median(errors)) < 0.02
    assert np.median(np.diff([at for _, at in beats])) == pytest.approx(1 / 250, abs=1e-5)
    assert [(data, text) for _, data, text in stored("notes")] == [([], "Straße"), ([], "\ufffd"), ([12], "12")]
    [(arrival, data, _)] = stored("clock")
    assert data == [None, None, 0.1] and 1 < arrival <= last_step / 60 + 0.1
    assert_verifies(tmp_path)


def test_a_stream_that_is_missing_silent_or_lost_is_told_of_and_found_again(tmp_path, lsl):
    _narrow = offer(lsl, "Narrow", "ECG", 1, 50)
    with served(tmp_path, HEART, "--driver=keyboard") as service:
        service.wait_for("'heart' needs 2 channels, but 'Narrow' of type 'ECG'")
        refusal = service.ask("start")["error"]
        assert "cannot start without the stream 'heart'" in refusal and "needs 2 channels" in refusal
        assert service.ask("state", "GET")["phase"] == "waiting"

        own = [offer(lsl, "Polar", "ECG", 2, 50, source="belt 1")]
        service.wait_for("comes from 'Polar'", lambda: own[0].push_sample([1, 70]))
        rival = offer(lsl, "Polar", "ECG", 2, 50, source="belt 2")
        service.wait_for("(source 'belt 2')", lambda: own[0].push_sample([1, 70]))
        assert "several matches" in service.notices()
        assert service.ask("start")["phase"] == "running"

        service.wait_for("'heart' is silent", lambda: rival.push_sample([2, 70]))
        service.wait_for("comes from", lambda: own[0].push_sample([3, 70]), times=2)
        own.clear()
        service.wait_for("'heart' is lost", lambda: rival.push_sample([2, 70]))
        own.append(offer(lsl, "Polar", "ECG", 2, 50, source="belt 1"))
        service.wait_for("comes from", lambda: (rival.push_sample([2, 70]), own[0].push_sample([4, 70])), times=3)
        service.drive_on(0.1)
    senders = {json.loads(data)[0] for (data,) in rows(tmp_path, "SELECT data FROM stream_samples")}
    assert senders - {1} == {3, 4}


def test_python_sends_every_step_of_a_drive_of_its_own(lsl):
    import roadloom.lsl

    outlets = roadloom.lsl.Outlets("Stepped")
    inlet = lsl.StreamInlet(lsl.resolve_byprop("name", "Stepped", timeout=PATIENCE)[0])
    inlet.open_stream(PATIENCE)
    with roadloom.Drive(roadloom.Scenario(ROAD), rate=20, duration=1) as own:
        while own.step():
            outlets.push(own.state, [])
    assert [inlet.pull_sample(PATIENCE)[0][0] for _ in range(20)] == [step / 20 for step in range(1, 21)]


def test_without_the_library_only_a_person_who_needs_the_stream_is_kept_waiting(tmp_path, monkeypatch):
    monkeypatch.setenv("ROADLOOM_LSL", str(tmp_path / "liblsl.so"))
    with served(tmp_path, HEART, "--driver=keyboard") as service:
        assert "ROADLOOM_LSL should name the library liblsl" in service.ask("start")["error"]
    for scenario, driver in ((HEART, "auto"), (HEART.replace("ECG,", "ECG, required: false,"), "keyboard")):
        with served(tmp_path, scenario, f"--driver={driver}") as service:
            assert service.ask("start")["phase"] == "running"
            service.wait_for("warning: the stream 'heart' cannot be read: ROADLOOM_LSL")
