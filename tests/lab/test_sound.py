"""What the driver hears: in --audio's file, and on OpenAL's stand-ins for a sound card."""

import contextlib
import json
import os
import shutil
import signal
import sqlite3
import subprocess
import time
import urllib.error
import urllib.request
import wave
from pathlib import Path

import numpy as np
import pytest
from lab import PROGRAM, attempt, of_kind, read_events
from scipy.io import wavfile

RATE = 48000
ROAD = """
roadloom: 1
visibility: 200
traffic: none
defaults: {landscape: {type: bare, width: 40}}
start: {node: road, s: 20, speed: 72 km/h}
courses:
  road: {path: [{straight: 3 km}], speed_limit: 72 km/h}
"""
BEEP = "rules: [{when: time >= 0.3, play: {tone: 3000 Hz, for: 0.1 s}}]\n"
LOUD = 0.25  # half of a stimulus's usual peak, which the road never reaches


@pytest.fixture(autouse=True)
def no_real_card(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ALSOFT_DRIVERS", "null")
    monkeypatch.setenv("XDG_CACHE_HOME", os.environ.get("XDG_CACHE_HOME", str(Path.home() / ".cache")))  # of shaders
    monkeypatch.setenv("HOME", str(tmp_path))


@pytest.fixture
def no_card(monkeypatch):
    """ALSA, with no device to its name."""
    Path("alsa.conf").touch()
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(Path("alsa.conf").resolve()))
    monkeypatch.setenv("ALSOFT_DRIVERS", "alsa")


@pytest.fixture
def card(monkeypatch):
    """A card that writes what it plays into a file."""
    Path("card.conf").write_text("channels = stereo\nfrequency = 48000\nsample-type = int16\n[wave]\nfile = card.wav\n")
    monkeypatch.setenv("ALSOFT_CONF", "card.conf")
    monkeypatch.setenv("ALSOFT_DRIVERS", "wave")
    return Path("card.wav")


def roadloom(*words, status=0, **options):
    done = attempt(*words, **options)
    assert done.returncode == status, done.stderr
    return done.stderr


def scenario(more, road=ROAD):
    Path("study.yaml").write_text(road + more)
    return "study.yaml"


def samples_of(file):
    with wave.open(str(file)) as sound:
        assert (sound.getnchannels(), sound.getsampwidth(), sound.getframerate()) == (2, 2, RATE)
        return np.frombuffer(sound.readframes(sound.getnframes()), "<i2").reshape(-1, 2) / 32767


def heard(more, seconds, *flags, road=ROAD):
    words = ["--headless", "--duration", seconds, "--audio", "a.wav", "--events", "events.jsonl", *flags]
    assert roadloom("drive", scenario(more, road), *words) == ""
    return samples_of("a.wav")


def times_of(kind):
    return [event["time"] for event in of_kind(read_events(Path("events.jsonl")), kind)]


def part(sound, start, end):
    return sound[round(start * RATE) : round(end * RATE)]


def level(sound):
    return np.sqrt(np.mean(sound**2, axis=0))


def loud_span(sound, threshold=LOUD):
    loud = np.flatnonzero(np.abs(sound).max(axis=1) > threshold)
    return loud[0] / RATE, loud[-1] / RATE


def amplitude(sound, frequency):
    """Of a sine, in each ear."""
    return np.abs(np.exp(2j * np.pi * frequency * np.arange(len(sound)) / RATE) @ sound) * 2 / len(sound)


def pitch(sound, low=20, high=20000):
    spectrum = np.abs(np.fft.rfft(sound.sum(axis=1) * np.hanning(len(sound)), 4 * RATE))
    return low + np.argmax(spectrum[4 * low : 4 * high]) / 4


def sine(frequency, seconds, rate):
    return np.sin(2 * np.pi * frequency * np.arange(round(seconds * rate)) / rate).astype(np.float32)


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


class Service:
    def __init__(self, process):
        self.process = process
        self.url = json.loads(process.stdout.readline())["url"] + "api/v1/"

    def call(self, route, body=None):
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(self.url + route, data, {"Content-Type": "application/json"})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60) as answer:
            return json.load(answer)

    def go_on_for(self, seconds):
        until = self.call("state")["time"] + seconds
        wait_for(lambda: self.call("state")["time"] >= until)

    def onsets(self):
        return of_kind(read_events(Path("events.jsonl")), "onset")

    def said(self):
        return Path("said.txt").read_text()


@contextlib.contextmanager
def served(more, *flags):
    words = ["serve", scenario(more), "--port", "0", "--json", "--events", "events.jsonl", *flags]
    with (
        open("said.txt", "w") as said,
        subprocess.Popen([PROGRAM, *words], stdout=subprocess.PIPE, stderr=said, text=True) as process,
    ):
        try:
            yield Service(process)
        finally:
            process.send_signal(signal.SIGINT)
            process.communicate(timeout=60)
    assert process.returncode == 0


@pytest.mark.parametrize("rate", [10, 61, 1000])
def test_a_tone_begins_at_its_event_at_any_rate(rate):
    sound = heard("rules: [{when: time >= 0.73, play: {tone: 3000 Hz, for: 0.2 s}}]", 2, "--rate", rate)
    (onset,) = times_of("stimulus")
    assert len(sound) == 2 * RATE
    # Its ramps of 2 ms are halfway after one.
    assert loud_span(sound) == pytest.approx((onset + 0.001, onset + 0.199), abs=0.0005)
    assert amplitude(part(sound, onset + 0.05, onset + 0.15), 3000) == pytest.approx([0.5, 0.5], abs=0.005)
    assert 0.005 < level(part(sound, 0.2, 0.7)).min() < 0.03


def test_volume_and_direction_hold_and_loud_sounds_together_do_not_clip():
    plays = [
        "when: time >= 0.2, play: {tone: 3000 Hz, for: 0.2 s, volume: 0.2}",
        "when: time >= 0.5, play: {tone: 3000 Hz, for: 0.2 s, from: 90 deg}",
        "when: time >= 0.8, play: {tone: 3000 Hz, for: 0.2 s, from: -90 deg}",
        "when: time >= 1.1, play: {tone: 3000 Hz, for: 0.4 s, volume: 1}",
        "when: time >= 1.1, play: {tone: 3700 Hz, for: 0.4 s, volume: 1}",
    ]
    sound = heard("rules:\n" + "".join(f"  - {{{play}}}\n" for play in plays), 1.6)
    for start, ears in [(0.25, [0.2, 0.2]), (0.55, [0.5, 0]), (0.85, [0, 0.5])]:
        assert amplitude(part(sound, start, start + 0.1), 3000) == pytest.approx(ears, abs=0.02)
    both = part(sound, 1.3, 1.4)
    assert 0.95 < np.abs(sound).max() < 1
    assert amplitude(both, 3700) == pytest.approx([0.49, 0.49], abs=0.03)
    assert amplitude(both, 2 * 3700 - 3000).max() < 0.002  # clipping would give 0.1


def test_files_play_at_their_own_rate_and_in_their_own_channels():
    wavfile.write("mono.wav", 8000, (sine(3000, 0.3, 8000) * 32767).astype(np.int16))
    wavfile.write("stereo.wav", 96000, np.column_stack([sine(2000, 1, 96000), sine(5000, 1, 96000)]))
    subprocess.run(["ffmpeg", "-loglevel", "error", "-i", "stereo.wav", "stereo.flac"], check=True)
    sound = heard(
        """rules:
  - {when: time >= 0.2, play: {file: mono.wav}}
  - {when: time >= 0.7, play: {file: stereo.wav, for: 0.3 s}}
  - {when: time >= 1.2, play: {file: stereo.flac, from: 90 deg}}""",
        1.6,
    )
    mono, stereo, placed = times_of("stimulus")
    assert loud_span(part(sound, 0, 0.65)) == pytest.approx((mono, mono + 0.3), abs=0.001)
    assert amplitude(part(sound, 0.3, 0.4), 3000) == pytest.approx([0.5, 0.5], abs=0.05)
    assert loud_span(part(sound, stereo, placed)) == pytest.approx((0, 0.299), abs=0.001)
    for start, frequency, ears in [(0.8, 2000, [0.5, 0]), (0.8, 5000, [0, 0.5]), (1.3, 5000, [0.25, 0])]:
        assert amplitude(part(sound, start, start + 0.1), frequency) == pytest.approx(ears, abs=0.01)


def test_speech_begins_at_its_event_and_its_text_is_no_command():
    road = heard("", 2)
    sound = heard('rules: [{when: time >= 0.5, play: {speak: "Eight -w out.wav $(touch made)"}}]', 2)
    (onset,) = times_of("stimulus")
    assert loud_span(sound - road, 0.002)[0] == pytest.approx(onset, abs=0.001)
    assert level(part(sound, onset, 2)).min() > 3 * level(road).max()
    assert not Path("out.wav").exists()
    assert not Path("made").exists()


def test_the_end_of_a_page_cuts_its_sound_short():
    wavfile.write("long.wav", RATE, sine(3000, 5, RATE))
    sound = heard("session: {start: [{page: Listen, play: {file: long.wav}, for: 0.5 s, driving: true}]}", 1.5)
    (onset,) = times_of("page")
    assert loud_span(sound) == pytest.approx((onset, onset + 0.505), abs=0.02)
    assert amplitude(part(sound, onset + 0.55, 1.5), 3000).max() < 0.001


def test_the_engine_climbs_through_its_gears_and_the_road_grows_louder():
    road = ROAD.replace("speed: 72 km/h", "speed: 0").replace("72 km/h", "130 km/h")
    sound = heard("", 40, "--record", "study.db", road=road)
    with contextlib.closing(sqlite3.connect("study.db")) as study:
        speeds = dict(study.execute("SELECT step, speed FROM samples"))
    # Four cylinders fire twice in a turn.
    ratios = [30 * pitch(part(sound, at - 0.1, at + 0.3), 25, 220) / speeds[60 * at] for at in range(4, 40)]
    gears = [
        next((gear for gear, ratio in enumerate([430, 245, 165, 122, 97, 80]) if abs(each / ratio - 1) < 0.04), None)
        for each in ratios
    ]
    held = [gear for gear in gears if gear is not None]
    assert len(held) >= 30
    assert held == sorted(held)
    assert len(set(held)) >= 3
    hiss = [level(np.diff(part(sound, at, at + 1), 2, axis=0)).mean() for at in (1, 38)]
    assert hiss[1] > 3 * hiss[0]
    assert np.abs(sound).max() < LOUD


def test_an_oncoming_car_passes_on_the_left_and_its_pitch_falls():
    actor = ", actors: {other: {type: oncoming, at: 180, speed: 72 km/h}}}"
    alone = heard("", 12)
    car = heard("", 12, road=ROAD.replace("limit: 72 km/h}", "limit: 72 km/h" + actor)) - alone
    passing = np.argmax([level(part(car, at / 10, at / 10 + 0.1)).sum() for at in range(120)]) / 10 + 0.05
    assert passing == pytest.approx(160 / 20, abs=0.3)
    left, right = level(part(car, passing - 0.05, passing + 0.05))
    assert left > 3 * right
    assert left > 8 * level(part(car, passing - 2, passing - 1))[0]
    coming, going = (pitch(part(car, at, at + 1), 45, 110) for at in (passing - 1.7, passing + 0.7))
    assert coming / going == pytest.approx((363.3 / 323.3) ** 2, abs=0.02)


def with_actor(actor):
    return ROAD.replace("speed_limit: 72 km/h}", f"speed_limit: 72 km/h, actors: {{other: {{{actor}}}}}}}")


def test_a_horn_comes_on_time_from_its_side_and_again_in_a_replay():
    road = with_actor("entity: car, at: 60, side: left, offset: 20, do: {when: {time: 1.85 s}, horn: 0.3 s}")
    sound = heard("", 2.5, "--record", "study.db", road=road)
    roadloom("replay", "study.db", "--headless", "--audio", "again.wav")
    for each in (sound, samples_of("again.wav")):
        assert loud_span(each, 0.08) == pytest.approx((1.85, 2.15), abs=0.03)
        left, right = level(part(each, 1.9, 2.1))
        assert left > 1.5 * right
        assert pitch(part(each, 1.95, 2.1), 450, 600) == pytest.approx(500, abs=8)


def test_a_siren_has_two_tones_and_is_heard_from_beyond_the_view():
    road = with_actor("entity: van, at: 215, lane: roadside, speed: 30 m/s, lights: [siren]")
    sound = heard("", 3, road=road)
    shift = (343.3 + 20) / (343.3 + 30)
    assert pitch(part(sound, 1.6, 2.2), 380, 650) == pytest.approx(436.4 * shift, abs=2)
    assert pitch(part(sound, 2.3, 2.9), 380, 650) == pytest.approx(585.4 * shift, abs=2)


def test_only_an_entity_with_an_engine_is_heard():
    alone = heard("", 1)
    added = {
        kind: heard("", 1, road=with_actor(f"entity: {kind}, at: 30, lane: oncoming, heading: 180 deg, speed: 6 m/s"))
        - alone
        for kind in ("bicycle", "object", "car", "bus", "motorcycle")
    }
    assert not added["bicycle"].any() and not added["object"].any()
    assert level(added["bus"]).sum() > 1.3 * level(added["car"]).sum()
    assert pitch(added["bus"]) < pitch(added["car"]) < pitch(added["motorcycle"])


def test_a_replay_sounds_like_its_drive_and_joins_a_sound_midway():
    rules = "rules: [{when: time >= 0.5, play: {tone: 3000 Hz, for: 1 s}}, {when: time >= 1.7, play: {speak: Stop}}]"
    driven = heard(rules, 2.5, "--record", "study.db")
    onset = times_of("stimulus")[0]
    roadloom("replay", "study.db", "--headless", "--audio", "again.wav")
    assert np.array_equal(samples_of("again.wav"), driven)
    said = roadloom("replay", "study.db", "--headless", "--audio", "part.wav", "--from", 1, "--until", 1.6)
    assert "The first sample of part.wav is at 1.0000 s" in said
    assert len(samples_of("part.wav")) == 0.6 * RATE
    start, end = loud_span(samples_of("part.wav"))
    assert start < 0.01  # it fades in
    assert end == pytest.approx(onset - 0.001, abs=0.001)


def test_a_film_gets_the_sound():
    heard(BEEP, 0.5, "--video", "a.mp4", "--size", "64x36", "--quality", "low")
    assert sorted(file.name for file in Path().glob("*.mp4")) == ["a.mp4"]
    subprocess.run(["ffmpeg", "-loglevel", "error", "-i", "a.mp4", "film.wav", "-frames:v", "1", "a.png"], check=True)
    assert loud_span(samples_of("film.wav"))[0] == pytest.approx(times_of("stimulus")[0], abs=0.005)


@pytest.mark.parametrize(
    ("play", "fault"),
    [
        ("file: text.wav", "the sound 'text.wav' cannot be played"),
        ("file: short.wav", "the sound 'short.wav' is empty"),
        ("file: six.wav", "the sound 'six.wav' has 6 channels"),
        ("speak: Hello, voice: nonesuch", "unknown voice 'nonesuch'"),
        ("speak: '...'", "'...' has nothing that can be spoken"),
    ],
)
def test_a_sound_that_cannot_be_made_is_refused_before_the_drive(play, fault):
    Path("text.wav").write_text("This is no sound at all.")
    wavfile.write("short.wav", RATE, np.zeros(0, np.int16))
    wavfile.write("six.wav", RATE, np.zeros((100, 6), np.int16))
    Path("a.wav").write_text("earlier")
    file = scenario(f"rules: [{{when: time >= 1, play: {{{play}}}}}]")
    for words in [("drive", file, "--headless", "--audio", "a.wav"), ("serve", file, "--port", 0, "--audio", "a.wav")]:
        said = roadloom(*words, status=1)
        assert said.startswith("study.yaml:9:")
        assert fault in said
    assert Path("a.wav").read_text() == "earlier"


def test_speech_without_espeak_is_refused_once_for_a_task():
    words = ["drive", scenario("tasks: {digits: {type: n_back, n: 1}}"), "--headless"]
    assert roadloom(*words, status=1, env=os.environ | {"PATH": "."}).count("espeak-ng is not installed") == 1


def test_a_full_disk_ends_a_headless_drive_and_leaves_a_file_that_plays():
    limit = [shutil.which("prlimit"), "--fsize=500000", PROGRAM]
    words = [*limit, "drive", scenario(""), "--headless", "--duration", "10", "--audio", "a.wav"]
    done = subprocess.run(words, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (1, "a.wav: error: cannot be written: File too large\n")
    assert len(samples_of("a.wav")) == pytest.approx(500000 / 4, abs=500)


def test_without_a_card_a_person_drives_only_a_study_that_needs_none(no_card):
    said = roadloom("drive", scenario(BEEP), "--headless", "--driver", "udp", "--port", 0, status=1)
    assert "study.yaml:9:" in said
    assert "this study plays sounds, and there is no sound card" in said
    assert "--sound off" in said
    with served(BEEP, "--driver", "keyboard", "--sound", "off", "--start") as service:
        assert service.call("state")["phase"] == "running"
    assert "plays none of the study's sounds" in service.said()

    with served("", "--driver", "keyboard", "--start", "--participant", "2") as service:
        service.go_on_for(0.1)
        service.call("stop", {})
        service.call("edits", {"change": {"rules": [{"when": "time >= 1", "play": {"tone": 500}}]}})
        service.call("next", {})
        with pytest.raises(urllib.error.HTTPError) as refusal:
            service.call("start", {})
        assert "no sound card" in json.load(refusal.value)["error"]
    assert service.said() == "There is no sound card, so the drive is silent.\n"


def test_a_card_is_named_by_a_part_of_its_name():
    said = roadloom("serve", scenario(BEEP), "--port", 0, "--sound", "headset", status=1)
    assert "no sound card has 'headset' in its name; choose from 'No Output'" in said
    with served(BEEP, "--sound", "no out", "--driver", "keyboard", "--start") as service:
        wait_for(service.onsets)


def test_a_live_drive_plays_reports_onsets_and_is_silent_unless_it_runs(card):
    def played():
        data = card.read_bytes().partition(b"data")[2][4:]
        return np.frombuffer(data[: len(data) // 4 * 4], "<i2").reshape(-1, 2) / 32767

    def is_silent():
        return len(last := played()[-RATE // 10 :]) == RATE // 10 and level(last).max() < 1e-4  # it dithers

    with served(BEEP, "--audio", "a.wav") as service:
        wait_for(is_silent)
        service.call("start", {})
        (onset,) = wait_for(service.onsets)
        service.go_on_for(0.2)
        service.call("pause", {})
        wait_for(is_silent)
        service.call("edits", {"change": {"rules": [{"when": "time >= 0", "play": {"speak": "Added"}}]}})
        service.call("resume", {})
        wait_for(lambda: len(service.onsets()) == 2)
        service.go_on_for(0.2)
        seconds = service.call("stop", {})["time"]
        wait_for(is_silent)
    assert service.said() == ""
    assert (onset["stimulus"], onset["device"]) == (1, "sound")
    assert 0 < onset["latency"] < 5
    start, end = loud_span(played()[: np.argmax(np.abs(played()[:, 0]) > LOUD) + RATE // 5])
    assert end - start == pytest.approx(0.098, abs=0.001)
    assert amplitude(part(played(), start + 0.02, start + 0.07), 3000) == pytest.approx([0.5, 0.5], abs=0.01)

    track = samples_of("a.wav")
    assert len(track) == pytest.approx(seconds * RATE, abs=30)
    assert loud_span(track)[0] == pytest.approx(times_of("stimulus")[0] + 0.001, abs=0.0005)


def test_the_indicator_ticks_from_its_press_on():
    with served("", "--start", "--audio", "a.wav") as service:
        service.call("presses", {"button": "indicate_left"})
        service.go_on_for(1)
    track = samples_of("a.wav")
    (pressed,) = times_of("press")
    for beat, frequency in enumerate([2200, 1600, 2200]):
        tick = pressed + beat / 3
        on, off = (amplitude(part(track, at, at + 0.005), frequency)[0] for at in (tick, tick + 0.1))
        assert on > 0.02 > 4 * off


def test_a_card_that_goes_is_told_of_and_opened_again(card):
    os.mkfifo(card)
    with subprocess.Popen(["cat", card], stdout=subprocess.DEVNULL) as cable:
        try:
            with served("rules: [{every: 0.2 s, play: {tone: 3000 Hz, for: 0.05 s}}]", "--start") as service:
                wait_for(service.onsets)
                card.unlink()
                card.mkdir()  # so that it cannot be opened
                cable.kill()
                wait_for(lambda: "has gone at" in service.said())
                service.go_on_for(0.1)
                before = service.onsets()
                service.go_on_for(0.5)
                assert service.onsets() == before
                card.rmdir()
                after = wait_for(lambda: service.onsets()[len(before) :])
        finally:
            cable.kill()
    assert after[0]["stimulus"] > before[-1]["stimulus"] + 2
    gone, back = service.said().splitlines()
    assert gone.startswith("warning: the sound card 'Wave File Writer' has gone")
    assert back.startswith("There is sound again from")


def test_the_file_is_whole_after_ctrl_c():
    with served("", "--start", "--audio", "a.wav", "--record", "study.db") as service:
        service.go_on_for(0.3)
    with contextlib.closing(sqlite3.connect("study.db")) as study:
        (steps,) = study.execute("SELECT max(step) FROM samples").fetchone()
    assert len(samples_of("a.wav")) == steps * RATE // 60
