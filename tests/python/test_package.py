import json
import re
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import roadloom
from osi3trace.osi_trace import OSITrace
from roadloom import osi


@pytest.fixture
def client(fork, tmp_path):
    fork.save(tmp_path / "fork.yaml")
    words = [
        sys.executable,
        "-m",
        "roadloom",
        "serve",
        tmp_path / "fork.yaml",
        "--port",
        "0",
        "--json",
        "--token",
        "open-sesame",
    ]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as service:
        made = roadloom.Client(json.loads(service.stdout.readline())["url"], "open-sesame")
        made.service = service
        yield made
        service.terminate()


def test_a_built_scenario_drives_as_its_file_does(program, fork, tmp_path):
    fork.save(tmp_path / "fork.yaml")
    state = roadloom.Drive(fork, set={"level": np.float32(2)}).run()
    assert (state["ended"], state["hash"]) == (
        "stop",
        program("drive", tmp_path / "fork.yaml", "--headless", "--set", "level=2")["hash"],
    )


def test_building_adds_alternatives_and_replaces_nodes(fork):
    tree = (
        fork.connect("calm.end", "winding.BEGIN", choose="cycle")
        .course("calm", [{"straight": 5}], fog=90)
        .course("calm", [{"straight": 9}])
        .to_dict()
    )
    assert tree["connections"]["calm.END"] == {"choose": "cycle", "among": ["lead.BEGIN", "winding.BEGIN"]}
    assert tree["courses"]["calm"] == {"path": [{"straight": 9}]}
    assert roadloom.Drive(fork, participant=np.float64(3)).state["participant"] == 3


def test_a_map_can_be_added():
    scenario = roadloom.Scenario().map("town", roadloom.example("demo").parents[1] / "maps/village.xodr", fog=90)
    assert roadloom.Drive(scenario).state["driver"]["node"] == "town"


def test_faults_raise_with_their_cause(fork):
    with pytest.raises(TypeError, match="participant"):
        roadloom.Drive(fork, participnt=1)
    with pytest.raises(roadloom.InputError, match="rate must be between"):
        roadloom.Drive(fork, rate=1)
    with pytest.raises(roadloom.InputError, match="these do: lead.END"):
        roadloom.Drive(fork).decide("calm.END", print)
    with pytest.raises(roadloom.InputError, match="did you mean 'lead'"):
        roadloom.Drive(fork.connect("calm.BEGIN", "leed.END"))
    with pytest.raises(roadloom.InputError, match="staircase's limits"):
        roadloom.Drive(roadloom.example("lead-braking"), set={"braking": 50})
    with pytest.raises(roadloom.InputError, match="Scenario.load"):
        roadloom.Scenario("study.yaml")
    with pytest.raises(roadloom.InputError, match="no example 'dmeo'; there are .*demo"):
        roadloom.example("dmeo")
    with pytest.raises(roadloom.InputError, match="no such file"):
        roadloom.Study("absent.db")


def test_a_change_keeps_comments_and_a_study_stands_for_its_scenario(tmp_path):
    scenario = roadloom.Scenario.load(roadloom.example("village-again"))
    assert scenario.change({"seed": 4}).text.startswith(roadloom.example("village-again").read_text()[:60])
    roadloom.Drive(scenario, record=tmp_path / "study.db").stop()
    assert roadloom.Drive(roadloom.Scenario.load(tmp_path / "study.db").change({"seed": 5})).state["seed"] == 5


def test_nothing_is_written_over_a_study(fork, tmp_path):
    file = tmp_path / "study.db"
    roadloom.Drive(fork, record=file, duration=1).run()
    with pytest.raises(roadloom.InputError, match="is a database"):
        roadloom.Scenario.load(file).save(file)
    with pytest.raises(roadloom.InputError, match="is a database"):
        osi.write_trace(roadloom.Study(file), file)
    assert len(roadloom.Study(file).runs()) == 1


def test_a_callback_decides_at_a_map_whose_road_has_a_lower_case_id(tmp_path):
    (tmp_path / "town.xodr").write_text(
        """<OpenDRIVE><header revMajor="1" revMinor="6"/><road id="ramp" length="900" junction="-1">
        <planView><geometry s="0" x="0" y="0" hdg="0" length="900"><line/></geometry></planView>
        <lanes><laneSection s="0"><center><lane id="0" type="none"/></center><right><lane id="-1" type="driving">
        <width sOffset="0" a="3.5" b="0" c="0" d="0"/></lane></right></laneSection></lanes></road></OpenDRIVE>"""
    )
    (tmp_path / "a.yaml").write_text(
        """roadloom: 1
visibility: 100
start: {node: a, speed: 20 m/s}
defaults: {landscape: {type: bare, width: 20}}
maps: {a: town.xodr, b: town.xodr, c: town.xodr}
connections: {a.ramp_END: [{to: b.ramp_BEGIN, when: time < 1000}, c.ramp_BEGIN]}
"""
    )
    drive = roadloom.Drive(tmp_path / "a.yaml", duration=60)
    drive.decide("a.ramp_end", lambda choice, state: "c.ramp_BEGIN")
    drive.run()
    assert drive.route == ["a", "c"]


def test_a_staircase_is_set_only_within_its_limits():
    drive = roadloom.Drive(roadloom.example("lead-braking"))
    with pytest.raises(roadloom.InputError, match="staircase's limits"):
        drive.edit(set={"braking": 99})
    with pytest.raises(roadloom.InputError, match="only its staircase sets"):
        drive.edit(set={"braking.reversals": 8})
    drive.edit(set={"braking": 2.25})
    assert drive.state["variables"]["braking.threshold"] == 2.25


def test_a_callback_decides_each_choice_and_the_run_repeats(program, fork, tmp_path):
    answers = iter(["winding", None, "winding.BEGIN"])
    leads = []

    def decide(choice, state):
        leads.append(choice["final_in"])
        return next(answers)

    with roadloom.Drive(fork, record=tmp_path / "study.db") as drive:
        drive.decide("lead.end", decide)
        drive.run()
    assert drive.route[1::2] == ["winding", "calm", "winding"] and all(0 < lead <= 30 for lead in leads)
    assert program("replay", tmp_path / "study.db", "--verify")["verified"]
    study = roadloom.Study(tmp_path / "study.db")
    assert list(study.runs().ended) == ["stop"] and len(study.samples()) == drive.state["step"] + 1
    assert list(study.events().query("event == 'enter'").node) == drive.route


def test_queries_broadcast_and_agree():
    drive = roadloom.Drive(roadloom.example("demo"))
    s, t = np.linspace(50, 1200, 40)[:, None], np.array([-1.5, 1.5])
    points = drive.point("valley", s, t)
    places = drive.locate(points["x"], points["y"])
    assert places["s"].shape == (40, 2) and np.allclose(places["s"], s) and np.all(places["lane"] == [-1, 1])
    assert np.allclose(drive.ground(points["x"], points["y"])["z"], points["z"])
    assert (
        drive.lane("valley", 100, -1)["width"] == 3 and np.isnan(drive.lane("valley", [1e6, 5], [-1, 9])["width"]).all()
    )
    assert drive.name_road(places["piece"][0, 0], places["road"][0, 0]) == "valley"
    lanes = drive.lane("valley", 100, [-2, -1, 1])
    assert list(lanes["is_driving"]) == [0, 1, 1] and list(lanes["runs_with_s"][1:]) == [1, 0]
    with pytest.raises(roadloom.InputError, match="no road 1 of a piece 1"):
        drive.name_road(1, 1)
    assert np.isnan(drive.ground([np.nan], 0)["z"]).all() and drive.ground([], [])["z"].shape == (0,)


def test_a_client_steers_a_served_drive(client):
    with pytest.raises(roadloom.InputError, match="no drive is going on"):
        client.stop()
    assert client.start(participant=8)["participant"] == 8
    client.edit(force={"lead.END": "winding"}, mark="here")
    assert client.choices[0]["to"] == "winding.BEGIN"
    assert next(each for each in client.stream(from_start=True) if each["event"] == "mark")["name"] == "here"
    assert next(each for each in client.stream() if each.get("time", 0) > 0.2)["event"] == "state"
    assert (client.pause()["phase"], client.resume()["phase"]) == ("paused", "running")
    assert client.stop()["step"] + 1 == len(client.samples(1))
    assert client.next()["participant"] == 9


def test_lsl_gets_samples_and_markers_at_the_time_of_their_step(client, tmp_path, monkeypatch):
    settings = "[ports]\nIPv6 = disable\n[multicast]\nResolveScope = machine\nListenAddress = 127.0.0.1\n"
    (tmp_path / "lsl.cfg").write_text(
        f"{settings}MachineAddresses = {{127.0.0.1}}\n[lab]\nKnownPeers = {{127.0.0.1}}\nSessionID = {id(client)}\n"
    )
    monkeypatch.setenv("LSLAPICFG", str(tmp_path / "lsl.cfg"))
    import pylsl
    from roadloom import lsl

    follower = threading.Thread(target=lsl.Outlets("Test").follow, args=[client])
    follower.start()
    samples, markers = (
        pylsl.StreamInlet(pylsl.resolve_byprop("name", name, timeout=60)[0]) for name in ("Test", "Test events")
    )
    for inlet in (samples, markers):
        inlet.open_stream(60)
    client.start()
    pulled = [samples.pull_sample(60) for _ in range(10)]
    client.edit(mark="blink")
    event, stamp = next(each for each in iter(lambda: markers.pull_sample(60), None) if "blink" in each[0][0])
    client.stop()

    rows = client.samples(1).set_index("time_s")
    for values, _ in pulled:
        assert values[list(lsl.CHANNELS).index("speed")] == rows.speed_m_per_s[values[0]]
    clocks = [sampled - rows.wall_time_s[values[0]] for values, sampled in pulled]
    assert stamp - rows.wall_time_s[json.loads(event[0])["time"]] == pytest.approx(np.median(clocks), abs=0.05)
    client.service.terminate()
    follower.join()


def test_an_osi_trace_is_read_by_the_standards_own_reader(fork, tmp_path):
    with roadloom.Drive(fork.change({"traffic": {"density": 20}}), record=tmp_path / "study.db") as drive:
        driver = drive.run(5)["driver"]
        vehicles = {vehicle["id"]: vehicle for vehicle in drive.vehicles}
    assert osi.write_trace(roadloom.Study(tmp_path / "study.db"), tmp_path / "run.osi") == 101
    *_, last = OSITrace(str(tmp_path / "run.osi"), "GroundTruth")
    host, *others = last.moving_object
    assert (last.timestamp.seconds, last.timestamp.nanos, host.id.value) == (5, 0, last.host_vehicle_id.value)
    assert (host.base.position.x, host.base.position.z) == pytest.approx(
        (driver["x"], driver["z"] + 1.43 / 2), abs=1e-3
    )
    assert {each.id.value for each in others} == set(vehicles) != set() and last.version.version_major == 3
    for each in others:
        assert each.base.position.y == pytest.approx(vehicles[each.id.value]["y"], abs=0.02)


def test_figures_are_in_a_drive_and_in_its_osi_trace(tmp_path):
    (tmp_path / "village.yaml").write_text(
        "roadloom: 1\nvisibility: 300\nstart: {node: a, s: 300}\ncrowds: {pedestrians: 60, birds: 300}\n"
        "courses: {a: {path: [{straight: 900}], cross_section: street, landscape: {left: inhabited, right: farmed}}}"
    )
    with roadloom.Drive(tmp_path / "village.yaml", record=tmp_path / "study.db") as drive:
        drive.run(1)
        people = {osi.FIGURE_IDS + figure["id"]: figure for figure in drive.figures}
        assert set() < {bird["kind"] for bird in drive.birds} <= {"crow", "starling", "gull"}
    osi.write_trace(roadloom.Study(tmp_path / "study.db"), tmp_path / "run.osi")
    *_, last = OSITrace(str(tmp_path / "run.osi"), "GroundTruth")
    _, *others = last.moving_object
    assert {each.id.value for each in others} == set(people) != set()
    for each in others:
        person, place = people[each.id.value], each.base.position
        assert each.type == each.TYPE_PEDESTRIAN
        assert (place.x, place.z) == pytest.approx((person["x"], person["z"] + 1.75 / 2), abs=0.02)


def test_the_manuals_examples_run(tmp_path):
    page = (Path(__file__).parents[2] / "docs/python.md").read_text()
    script = "\n".join(re.findall(r"```python\n(.*?)```", page.split("## A served drive")[0], re.DOTALL))
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    assert len(roadloom.Study(tmp_path / "study.db").runs()) == 1


def test_a_study_that_is_renamed_during_a_drive_draws_a_warning(fork, tmp_path):
    drive = roadloom.Drive(fork, record=tmp_path / "study.db")
    drive.run(1)
    (tmp_path / "study.db").rename(tmp_path / "kept.db")
    with pytest.warns(RuntimeWarning, match="All of run 1 is in .*kept.db"), drive:
        drive.run(1)
    assert list(roadloom.Study(drive.state["record"]).runs().seconds) == [2]
