"""Presses from a file, a serial box, UDP and a Client, and markers to a trigger box. Boxes are pseudo-terminals."""

import json
import os
import select
import socket
import statistics
import struct
import subprocess
import sys
import termios
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
import roadloom
from lab import PROGRAM, attempt, of_kind, read_events

PATIENCE = 60  # s
ROAD = """roadloom: 1
visibility: 200
start: {node: road, speed: 5 m/s}
defaults: {landscape: {type: bare, width: 20}}
courses: {road: {path: [{straight: 5 km}]}}
buttons: {horn: {serial: 13}, wipers: {serial: 19}}
"""
PROBE = "rules: [{when: time >= 1, show: {icon: dot, button: respond}}]\n"
TAKEN, REPEATED, REFUSED, WRONG_TOKEN, MALFORMED = 0, 1, 2, 4, 5


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def drive_briefly(rest, *flags):
    Path("study.yaml").write_text(ROAD + rest)
    return attempt("drive", "study.yaml", "--headless", "--duration", 3, "--events", "events.jsonl", *flags)


def written(kind):
    return of_kind(read_events(Path("events.jsonl")), kind)


def until(is_so):
    deadline = time.monotonic() + PATIENCE
    while not (result := is_so()):
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return result


class Service(roadloom.Client):
    """It keeps all events."""

    def __init__(self, announced):
        super().__init__(announced["url"], announced["token"])
        self.udp_port = announced["udp_port"]
        self.seen = []
        threading.Thread(target=self.listen, daemon=True).start()

    def listen(self):
        with suppress(OSError):
            for event in self.stream(from_start=True):
                self.seen.append(event)

    def events(self, kind, at_least=0):
        until(lambda: len(of_kind(self.seen, kind)) >= at_least)
        return of_kind(self.seen, kind)

    def notices(self, words):
        return until(lambda: [event["text"] for event in self.events("notice") if words in event["text"]])

    def wait_for_steps(self, count):
        last = self.state["step"] + count
        until(lambda: self.state["step"] >= last)


@contextmanager
def serving(rest, *flags, road=ROAD):
    Path("study.yaml").write_text(road + rest)
    words = [PROGRAM, "serve", "study.yaml", "--port", "0", "--json", *map(str, flags)]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as process:
        try:
            yield Service(json.loads(process.stdout.readline()))
        finally:
            process.terminate()
            process.communicate()
    assert process.returncode == 0


class Box:
    """It keeps its path when it is plugged in again, as those in /dev/serial/by-id do."""

    def __init__(self, path):
        self.path = path
        self.plug_in()

    def plug_in(self):
        self.near, self.far = os.openpty()
        self.path.symlink_to(os.ttyname(self.far))

    def unplug(self):
        self.path.unlink()
        os.close(self.near)
        os.close(self.far)

    def send(self, *codes):
        os.write(self.near, bytes(codes))

    def receive(self, count):
        codes = []
        while len(codes) < count and select.select([self.near], [], [], PATIENCE)[0]:
            codes += os.read(self.near, 1)
        return codes

    def is_silent(self):
        return not select.select([self.near], [], [], 0)[0]


@pytest.fixture
def box(tmp_path):
    plugged = Box(tmp_path / "box")
    yield plugged
    plugged.unplug()


@pytest.mark.parametrize("rate", [60, 10])
def test_a_scripted_press_gives_its_response_time_and_replays(rate):
    Path("presses.csv").write_text("time,button\n1.437,respond\n")
    done = drive_briefly(PROBE, "--presses", "presses.csv", "--rate", rate, "--record", "study.db")
    assert done.returncode == 0, done.stderr
    assert [event["time"] for event in written("stimulus")] == [1]
    (response,) = written("response")
    assert (response["outcome"], response["response_time"]) == ("hit", pytest.approx(0.437, abs=0.002))
    assert attempt("replay", "study.db", "--verify").returncode == 0


def test_presses_are_read_as_a_spreadsheet_saves_them():
    rows = ["Pilot 3;;;", "Note;Time;Button;Value", "später;2,5;Horn;NA", ";;;", ";500 ms;answer;7,5", ""]
    Path("presses.csv").write_text("\r\n".join(rows), encoding="utf-16")
    assert drive_briefly("", "--presses", "presses.csv").returncode == 0
    presses = [(event["at"], event["button"], event["value"]) for event in written("press")]
    assert presses == [(0.5, "answer", 7.5), (2.5, "horn", None)]


def test_each_wrong_press_is_named_with_its_line():
    Path("presses.csv").write_text("time,button\n1,hron\n-1,horn\n1,horn\nsoon,horn\n2,answer\n1,5,horn\n3,\n")
    done = drive_briefly("", "--presses", "presses.csv")
    causes = {2: "mean 'horn'?", 3: "0 or more", 5: "soon", 6: "'value'", 7: "decimal comma", 8: "no button"}
    assert done.returncode != 0
    for error, (line, cause) in zip(done.stderr.splitlines(), causes.items(), strict=True):
        assert error.startswith(f"presses.csv:{line}:")
        assert cause in error


def test_each_drive_of_a_service_gets_the_scripted_presses_once():
    Path("presses.csv").write_text("time,button\n0.05,horn\n0.25,wipers\n")
    with serving("", "--presses", "presses.csv", "--duration", 0.2) as service:
        service.start()
        service.events("end", 1)
        service.next()
        service.start(participant="P07", attributes={"age": 24})
        service.events("end", 2)
        assert [(event["at"], event["button"]) for event in service.events("press")] == [(0.05, "horn")] * 2
        assert service.state["participant"] == 7


def test_a_byte_is_a_press_at_the_time_of_its_arrival(box):
    with serving("", "--button-box", box.path, "--button-baud", 9600, "--rate", 10) as service:
        assert termios.tcgetattr(box.far)[4] == termios.B9600
        box.send(13, 49, 49, 50)  # before the start
        service.notices("sent 50")
        assert len(service.notices("`serial: 49`")) == 1
        service.start()
        service.wait_for_steps(1)
        sent = []
        for code in [13, 19] * 6:  # a terminal would take them for a line end and for flow control
            sent.append(time.monotonic())
            box.send(code)
            time.sleep(0.037)
        presses = service.events("press", 12)
        service.stop()
    assert [press["button"] for press in presses] == ["horn", "wipers"] * 6
    errors = [
        presses[index]["at"] - presses[index - 1]["at"] - (sent[index] - sent[index - 1]) for index in range(1, 12)
    ]
    assert statistics.median(map(abs, errors)) < 0.015  # by the step, it would be 0.037
    assert attempt("replay", "study.db", "--verify").returncode == 0


def test_markers_of_one_step_are_pulses_one_after_another(box):
    rules = "rules: [{when: time >= 1, marker: 10}, {when: time >= 1, marker: 10}, {when: time >= 3, marker: 255}]\n"
    began = time.monotonic()
    done = drive_briefly(rules, "--trigger-box", box.path, "--trigger-pulse", "100 ms")
    assert time.monotonic() - began > 0.6
    assert box.receive(6) == [10, 0, 10, 0, 255, 0]
    assert box.is_silent()
    assert (done.returncode, done.stderr.count("ms late")) == (0, 1)


def test_a_box_for_both_is_unplugged_and_comes_back(box):
    rules = "rules: [{press: horn, marker: 5}, {press: next, marker: 6}]\n"
    Path("presses.csv").write_text("time,button\n0,wipers\n")
    with serving(rules, "--button-box", box.path, "--trigger-box", box.path, "--presses", "presses.csv") as service:
        service.start()
        box.send(13)
        assert box.receive(2) == [5, 0]
        box.unplug()
        service.notices(f"the button box at {box.path} is gone")
        service.notices(f"the trigger box at {box.path} is gone")
        service.press("next")
        service.events("marker", 2)
        service.wait_for_steps(5)
        service.stop()
        service.next()
        with pytest.raises(roadloom.InputError, match="plug it in again"):
            service.start()

        box.plug_in()
        service.notices(f"The button box at {box.path} is back")
        service.notices("1 marker did not reach")
        service.start()
        box.send(13)
        assert box.receive(2) == [5, 0]
        service.events("marker", 3)
        # The start that was refused has not doubled the scripted press.
        assert [press["button"] for press in service.events("press")].count("wipers") == 2


def test_a_box_that_is_gone_is_a_deviation_of_each_trial_without_it(box):
    trials = ROAD.replace("path: [{straight: 5 km}]", "trial: true, path: [{straight: 4}]")
    with serving("connections: {road.END: road.BEGIN}", "--button-box", box.path, road=trials) as service:
        service.start()
        service.events("trial", 2)
        box.unplug()
        first, second = service.events("deviation", 2)[:2]
        assert (first["reason"], second["trial"]) == (f"the button box at {box.path} was gone", first["trial"] + 1)
        assert first["trial"] >= 2
        box.plug_in()
        service.notices("is back")
        service.wait_for_steps(5)
        mended_in = service.state["trial"]["trial"]
        service.events("trial", mended_in + 2)
        assert service.events("deviation")[-1]["trial"] <= mended_in


def test_a_box_that_cannot_be_used_is_an_error_before_the_drive(box):
    Path("notes.txt").write_text("kept")
    both = ["--button-box", box.path, "--trigger-box", os.ttyname(box.far)]
    for flags, cause in [
        (["--button-box", "absent"], "the button box at absent: there is no such device"),
        (["--trigger-box", "notes.txt"], "no serial port"),
        (["--button-box", box.path, "--button-baud", 9601], "9600, 19200"),
        ([*both, "--button-baud", 9600, "--trigger-baud", 19200], "only one baud rate"),
    ]:
        done = drive_briefly("", *flags)
        assert (done.returncode != 0, cause in done.stderr) == (True, True), done.stderr
    assert Path("notes.txt").read_text() == "kept"
    with serving("", "--button-box", box.path):
        assert "another program is using it" in drive_briefly("", "--button-box", box.path).stderr


@pytest.fixture
def exchange():
    """Sends a packet to a port of the service, and gives the answer's letters, status and phase."""
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        sender.settimeout(PATIENCE)

        def send(port, packet):
            sender.sendto(packet, ("127.0.0.1", port))
            letters, number, status, phase = struct.unpack_from("<4s3I", sender.recv(1000))
            assert number == struct.unpack_from("<I", packet, 4)[0]
            return letters, status, phase

        yield send


def press_packet(number, button, value=None, age=0, token=""):
    head = (b"RLP1", number, value is not None, 0)
    return struct.pack("<4s3I32s32s2d", *head, token.encode(), button.encode(), value or 0, age)


def model_packet(letters, mode=0, token=""):
    return struct.pack("<4s3I32s19d", letters, 1, mode, 0, token.encode(), *[0] * 19)


def test_a_press_over_udp_counts_once_and_at_its_age(exchange):
    token = "open-sesame"
    with serving("", "--press-port", 0, "--token", token) as service:
        port = int(service.notices("Taking presses")[0].split(",")[0].rpartition(":")[2])

        def status_of(*press, **more):
            return exchange(port, press_packet(*press, token=token, **more))[1]

        assert exchange(port, press_packet(1, "horn", token=token)) == (b"RLR1", REFUSED, 0)
        service.start()
        service.wait_for_steps(40)
        before = service.state["time"]
        assert [status_of(2, "answer", 3, age=0.5), status_of(2, "answer", 3, age=0.6)] == [TAKEN, REPEATED]
        (press,) = service.events("press", 1)
        assert before - 1e-5 <= press["at"] + 0.5 <= press["time"] + 0.4
        assert press["value"] == 3

        wrong = [status_of(3, "hron"), status_of(3, "horn", age=-1), status_of(3, "horn", age=float("nan"))]
        assert wrong == [REFUSED] * 3
        service.notices("did you mean 'horn'")
        assert exchange(port, press_packet(3, "horn"))[1] == WRONG_TOKEN
        assert exchange(port, press_packet(3, "horn", token=token)[:-1])[1] == MALFORMED
        assert exchange(port, model_packet(b"RLQ1", 1, token)) == (b"RLA1", REFUSED, 1)
        assert status_of(3, "horn") == TAKEN
        assert [press["button"] for press in service.events("press", 2)] == ["answer", "horn"]


def test_the_example_model_stops_for_a_page_and_goes_on(exchange):
    picture = Path(__file__).parents[2] / "docs/images/console-runs.png"
    rules = f"rules: [{{when: time >= 0.2, steps: [{{page: Rest, picture: {json.dumps(str(picture))}}}]}}]\n"
    with serving(rules, "--driver", "udp") as service:
        example = Path(__file__).parents[2] / "examples/vehicle_model.py"
        words = [sys.executable, example, "--port", str(service.udp_port), "--rate", "100"]
        with subprocess.Popen(words) as model:
            try:
                service.start()
                page = until(lambda: service.presentation["page"])
                assert exchange(service.udp_port, model_packet(b"RLQ2")) == (b"RLA2", TAKEN, 4)
                assert exchange(service.udp_port, model_packet(b"RLQ1")) == (b"RLA1", TAKEN, 1)
                assert service.picture(page["picture"]) == picture.read_bytes()
                service.report_onset(page["stimulus"], "screen", 0.03)
                assert service.events("onset", 1)[0]["latency"] == 0.03
                until(lambda: service.state["time"] > max(page["ready_at"], 1.5))
                until(lambda: service.state["driver"]["speed"] == 0)
                assert exchange(service.udp_port, press_packet(1, "next")) == (b"RLR1", TAKEN, 1)
                service.events("go_on", 1)
                until(lambda: service.state["driver"]["speed"] > 0.5)
            finally:
                model.terminate()
