"""Each trial meets the cell that its event names, and a session that is broken off goes on."""

import csv
import json
import signal
import sqlite3
import subprocess
import time
import urllib.request
from collections import Counter
from contextlib import closing

import pytest
from lab import EXAMPLES, PROGRAM, attempt, drive, of_kind, run, scenario

LEAD = {"lead": {"type": "lead", "at": 650, "gap": "gap"}}
TWO_BY_TWO = {"between": {"group": ["young", "old"]}, "within": {"gap": ["1.5 s", "3 s"], "load": [0, 1]}}


CLOSED_RING = """<OpenDRIVE><header revMajor="1" revMinor="6"/><road id="1" junction="-1" length="628.3185307">
<link><predecessor elementType="road" elementId="1" contactPoint="end"/>
<successor elementType="road" elementId="1" contactPoint="start"/></link>
<planView><geometry s="0" x="0" y="0" hdg="0" length="628.3185307"><arc curvature="0.01"/></geometry></planView>
<lanes><laneSection s="0"><center><lane id="0" type="none"/></center><right><lane id="-1" type="driving">
<link><predecessor id="-1"/><successor id="-1"/></link><width sOffset="0" a="3.5" b="0" c="0" d="0"/></lane></right>
</laneSection></lanes></road></OpenDRIVE>"""


def road(length, **keys):
    return {"path": [{"straight": length}], **keys}


def loop(path, design, hazard=None, **keys):
    plain = {
        "design": design,
        "start": {"node": "rest", "speed": "72 km/h"},
        "courses": {"rest": road(300), "hazard": hazard or road(900, trial=True, actors=LEAD)},
        "connections": {"rest.END": "hazard.BEGIN", "hazard.END": "rest.BEGIN"},
    }
    return scenario(path / "study.yaml", **plain | keys)


def cells(events, kind="main"):
    return [trial["factors"] for trial in of_kind(events, "trial") if trial["kind"] == kind]


def piece_lengths(events):
    """m, of the trials, at a steady 20 m/s."""
    ends = of_kind(events, "trial_end")
    return [20 * (end["time"] - begun["time"]) for begun, end in zip(of_kind(events, "trial"), ends, strict=True)]


STEADY = {"defaults": {"speed_limit": "72 km/h", "landscape": {"type": "bare", "width": 40}}}


def test_each_group_meets_each_cell_once_at_each_place_with_its_own_gap(tmp_path):
    file = loop(tmp_path, TWO_BY_TWO)
    met = Counter()
    for participant in range(1, 9):
        result, events = drive(file, "--participant", f"P{participant:02}", "--rate", 20)
        assert result["ended"] == "stop"
        trials, stages = of_kind(events, "trial"), of_kind(events, "stage")
        assert [trial["trial"] for trial in trials] == [1, 2, 3, 4]
        for trial, stage in zip(trials, stages, strict=True):
            assert stage["piece"] == trial["piece"]
            assert stage["gap"] == pytest.approx(trial["factors"]["gap"], abs=0.05)
            met[(*trial["factors"].values(), trial["place"])] += 1
    assert len(met) == 32


def test_groups_that_are_set_one_after_the_other_are_balanced_too(tmp_path):
    file = loop(tmp_path, TWO_BY_TWO, road(50, trial=True))
    firsts = {"old": set(), "young": set()}
    for participant in range(1, 9):
        group = "old" if participant <= 4 else "young"
        first = cells(drive(file, "--participant", participant, "--set", f"group={group}", "--rate", 10)[1])[0]
        assert first["group"] == group
        firsts[group].add((first["gap"], first["load"]))
    assert [len(each) for each in firsts.values()] == [4, 4]


def test_roads_that_are_laid_many_trials_ahead_have_their_own_levels(tmp_path):
    design = {"within": {"length": [100, 160, 220]}, "repeats": 2, "order": "random", "practice": 1}
    file = loop(tmp_path, design, road("length", trial=True), visibility=2000, **STEADY)
    _, events = drive(file, "--rate", 20)
    lengths = [trial["factors"]["length"] for trial in of_kind(events, "trial")]
    assert sorted(lengths[1:4]) == sorted(lengths[4:]) == [100, 160, 220]
    assert piece_lengths(events) == pytest.approx(lengths, abs=2)


def test_a_factor_chooses_the_trials_node_and_what_continues_it(tmp_path):
    file = loop(
        tmp_path,
        {"within": {"way": ["near", "far"], "end": ["calm", "busy"]}},
        visibility=1000,
        courses={
            "rest": road(100),
            "near": road(100, trial=True),
            "far": road(200, trial=True),
            "calm": road(100, trial="continues"),
            "busy": road(150, trial="continues"),
        },
        connections={
            "rest.END": [{"to": "near.BEGIN", "when": "way == near"}, "far.BEGIN"],
            **{
                f"{node}.END": [{"to": "calm.BEGIN", "when": "end != 'busy'"}, "busy.BEGIN"] for node in ("near", "far")
            },
            **{f"{node}.END": "rest.BEGIN" for node in ("calm", "busy")},
        },
        **STEADY,
    )
    result, events = drive(file, "--participant", 3, "--rate", 20)
    assert result["route"][1:] == [node for cell in cells(events) for node in (cell["way"], cell["end"], "rest")]
    wanted = [
        {"near": 100, "far": 200}[cell["way"]] + {"calm": 100, "busy": 150}[cell["end"]] for cell in cells(events)
    ]
    assert piece_lengths(events) == pytest.approx(wanted, abs=2)


def test_a_ring_in_full_view_gives_a_new_trial_on_each_lap(tmp_path):
    half = {"path": [{"straight": 500}, {"left": "180 deg", "radius": 120}]}
    lead = {"lead": {"type": "lead", "at": 450, "gap": "gap"}}
    file = loop(
        tmp_path,
        {"within": {"gap": [2, 4]}},
        courses={"rest": half, "hazard": half | {"trial": True, "actors": lead}},
        visibility=1500,
    )
    result, events = drive(file, "--rate", 20)
    assert result["ended"] == "stop"
    assert [cell["gap"] for cell in cells(events)] == [2, 4]
    assert len({trial["piece"] for trial in of_kind(events, "trial")}) == 1
    assert [stage["gap"] for stage in of_kind(events, "stage")] == pytest.approx([2, 4], abs=0.05)


def test_a_map_and_an_area_may_be_trials_also_at_the_start(tmp_path):
    """The ring has no port."""
    village = EXAMPLES.parent / "maps" / "village.xodr"
    ring = tmp_path / "ring.xodr"
    ring.write_text(CLOSED_RING)
    for map_file in (village, ring):
        file = scenario(
            tmp_path / "map.yaml", start="town", design={}, maps={"town": {"file": str(map_file), "trial": True}}
        )
        assert [trial["node"] for trial in of_kind(drive(file, "--duration", 1)[1], "trial")] == ["town"]

    file = scenario(
        tmp_path / "area.yaml",
        start="cross",
        design={"within": {"load": [1, 2, 3]}},
        areas={"cross": {"template": "crossroads", "trial": True}},
        courses={"road": road(600)},
        connections={"cross.TOP_1": "road.BEGIN", "road.END": "cross.BOTTOM_1"},
    )
    common = ["--record", tmp_path / "study.db", "--rate", 20]
    drive(file, *common, "--distance", 900)
    assert drive(file, *common, "--resume")[0]["route"] == ["road", "cross"]
    assert [trial["factors"]["load"] for trial in stored(tmp_path / "study.db", "trial")] == [1, 2, 3]


def test_the_last_trial_may_end_at_a_barrier(tmp_path):
    file = loop(
        tmp_path,
        {"within": {"load": [0, 1]}},
        courses={"rest": road(100, trial=True), "hazard": road(200, trial=True)},
        connections={"rest.END": "hazard.BEGIN"},
        session={"end": {"page": "Goodbye"}},
    )
    result, events = drive(file)
    assert (result["ended"], len(of_kind(events, "trial_end")), of_kind(events, "page")[0]["text"]) == (
        "stop",
        2,
        "Goodbye",
    )


def test_the_design_may_name_what_follows_the_last_trial(tmp_path):
    file = loop(tmp_path, {"repeats": 1, "then": "rest"}, road(100, trial=True))
    result, events = drive(file)
    assert (result["ended"], result["route"], len(cells(events))) == ("stop", ["rest", "hazard", "rest", "hazard"], 1)


def test_practice_ends_at_its_criterion_and_catch_trials_have_no_event(tmp_path):
    design = {
        "within": {"gap": [1.5, 3]},
        "catch": 1,
        "practice": {"trials": 5, "with": {"gap": 2.2}, "until": "trial.number >= 2"},
    }
    _, events = drive(loop(tmp_path, design, session={"after_practice": {"page": "Next: {gap}"}}), "--rate", 20)
    trials = of_kind(events, "trial")
    assert Counter(trial["kind"] for trial in trials) == {"practice": 2, "main": 2, "catch": 1}
    gaps = {stage["piece"]: stage["gap"] for stage in of_kind(events, "stage")}
    wanted = {trial["piece"]: trial["factors"]["gap"] for trial in trials if trial["kind"] != "catch"}
    assert gaps == pytest.approx(wanted, abs=0.05)
    assert list(wanted.values()) == [2.2, 2.2, 1.5, 3]
    assert [page["text"] for page in of_kind(events, "page")] == ["Next: 1.5"]
    assert of_kind(events, "stage_missed") + of_kind(events, "deviation") == []


def test_practice_whose_road_is_fixed_stays_practice_and_the_page_waits_for_it(tmp_path):
    design = {"within": {"length": [100, 200]}, "practice": {"trials": 9, "with": {"length": 150}, "until": "true"}}
    session = {"after_practice": {"page": "Now it counts", "driving": True}}
    _, events = drive(
        loop(tmp_path, design, road("length", trial=True), visibility=600, session=session, **STEADY), "--rate", 20
    )
    trials = of_kind(events, "trial")
    assert 1 < len(cells(events, "practice")) < 9
    assert piece_lengths(events) == pytest.approx([trial["factors"]["length"] for trial in trials], abs=2)
    (page,) = of_kind(events, "page")
    assert trials[-3]["time"] < page["time"] < trials[-2]["time"]


def test_a_blocks_question_names_the_condition_that_it_is_filed_under(tmp_path):
    file = loop(
        tmp_path,
        {"within": {"aid": ["none", "tone"], "load": [0, 1]}, "blocks": "aid", "catch": 4, "order": "fixed"},
        road(50, trial=True),
        scales={"use": {"items": {"useful": "Was {aid} useful?"}}},
        session={"after_block": {"ask": "use"}, "between_blocks": {"page": "Next: {aid}"}},
    )
    _, events = drive(file, "--simulated", "--rate", 10)
    assert [page["text"] for page in of_kind(events, "page")] == ["Was none useful?", "Next: tone", "Was tone useful?"]
    assert [(answer["trial"], answer["kind"]) for answer in of_kind(events, "answer")] == [(3, "main"), (7, "main")]


def test_a_shuffle_for_each_participant_differs_between_them(tmp_path):
    names = "abcde"
    choice = {"choose": "shuffle", "per": "participant", "among": [f"{name}.BEGIN" for name in names]}
    file = scenario(
        tmp_path / "study.yaml",
        courses={name: road(40) for name in ("road", *names)},
        connections={"road.END": choice} | {f"{name}.END": "road.BEGIN" for name in names},
    )
    orders = {tuple(drive(file, "--participant", number, "--distance", 390)[0]["route"][1::2]) for number in (1, 2, 3)}
    assert len(orders) == 3
    assert {tuple(sorted(order)) for order in orders} == {tuple(names)}
    assert run("check", file)["warnings"] == []


def test_check_says_who_gets_what_and_how_many_to_recruit(tmp_path):
    file = loop(tmp_path, TWO_BY_TWO, road(50, trial=True))
    design = run("check", file)["design"]
    assert design["recruit_multiple_of"] == len(design["participants"]) == 8
    row = design["participants"][5]
    met = cells(drive(file, "--participant", "lab2-P06b", "--rate", 10)[1])
    assert row["group"] == f"group {met[0]['group']}"
    assert [design["cells"][letter] for letter in row["trials"]] == [
        f"gap {cell['gap']} s, load {cell['load']}" for cell in met
    ]
    assert "Recruit a multiple of 8 participants" in attempt("check", file).stdout


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--set", "group=midle"], "'midle' is no level of the factor 'group', which has young, old"),
        (["--set", "group=2"], "2 is no level of the factor 'group'"),
        (["--set", "gap=2"], "each trial gives it its level"),
        (["--resume"], "name the study that holds it with --record"),
    ],
)
def test_inputs_that_do_not_fit_the_design_are_refused(tmp_path, flags, message):
    done = attempt("drive", loop(tmp_path, TWO_BY_TWO), "--headless", *flags)
    assert (done.returncode, message in done.stderr) == (1, True), done.stderr


def stored(study, kind):
    with closing(sqlite3.connect(study)) as database:
        rows = database.execute("SELECT run, data FROM events WHERE kind = ? ORDER BY id", (kind,))
        return [json.loads(data) | {"run": number} for number, data in rows]


def test_a_session_that_is_stopped_anywhere_meets_each_cell_and_question_once(tmp_path):
    """The sequence of fillers, the staircase and the rules go on too."""
    file = loop(
        tmp_path,
        TWO_BY_TWO,
        courses={"rest": road(200), "a": road(200), "b": road(200), "hazard": road(900, trial=True, actors=LEAD)},
        connections={
            "hazard.END": {"choose": "cycle", "among": ["a.BEGIN", "b.BEGIN", "rest.BEGIN"]},
            **{f"{node}.END": "hazard.BEGIN" for node in ("rest", "a", "b")},
        },
        variables={"left": 0},
        staircases={"level": {"start": 10, "step": 1, "down": 2}},
        session={"start": {"page": "Hello"}, "after_trial": {"ask": "kss"}, "end": {"page": "Goodbye"}},
        rules=[{"trial": "end", "set": {"left": "left + 1"}, "answer": {"level": True}}],
    )
    common = ["--simulated", "--participant", "P03", "--rate", 20]
    whole, events = drive(file, *common, "--set", "group=old")
    third, fourth = of_kind(events, "stage")[2:]
    stops = [
        0.5,
        third["time"] - 10,
        third["time"] + 3,
        of_kind(events, "trial_end")[2]["time"] + 2,
        fourth["time"] - 40,
        whole["seconds"] - 0.5,
    ]
    for stop in stops:
        study = tmp_path / f"{stop}.db"
        drive(file, *common, "--set", "group=old", "--attribute", "age=71", "--record", study, "--duration", stop)
        result, _ = drive(file, *common, "--record", study, "--resume")
        assert (result["ended"], result["variables"]["left"], result["variables"]["level"]) == ("stop", 4, 8), stop
        pieces = {(stage["run"], stage["piece"]) for stage in stored(study, "stage")}
        met = [trial["factors"] for trial in stored(study, "trial") if (trial["run"], trial["piece"]) in pieces]
        assert met == cells(events), stop
        assert [answer["trial"] for answer in stored(study, "answer")] == [1, 2, 3, 4], stop
        assert result["route"][-1] == whole["route"][-1] or stop == stops[-1], stop
        assert run("replay", study, "--verify")["verified"]
    study = tmp_path / "other.db"
    first = attempt("drive", file, "--headless", *common, "--record", study, "--duration", 100)
    assert "trials     1 of 4; --resume goes on from here" in first.stdout
    assert "variable   group = young" in first.stdout
    moved = attempt("drive", file, "--headless", *common, "--record", study, "--resume", "--set", "group=old")
    assert "run 1 had 'group' at young, and a session cannot go on in another group" in moved.stderr
    twin = attempt("drive", file, "--headless", "--participant", "p3", "--record", study, "--duration", 1)
    assert "already has 'P03', whose number, and so whose order, 'p3' shares" in twin.stderr
    study = tmp_path / f"{stops[-1]}.db"
    assert run("runs", study)[-1]["inputs"]["attributes"] == {"age": "71"}
    assert "it went to its end" in attempt("drive", file, "--headless", *common, "--record", study, "--resume").stderr
    assert (
        "participant P03 already has run 2"
        in attempt("drive", file, "--headless", *common, "--record", study, "--duration", 1).stderr
    )


def test_a_session_that_is_killed_in_its_third_trial_goes_on(tmp_path):
    within = {"within": {"pitch": [500, 1000], "load": [0, 1]}}
    rules = [{"trial": "start", "play": {"tone": "500 Hz", "button": "respond"}}]
    hazard = road("20 + 2000 * (trial.number == 3) * slow", trial=True)
    file = loop(tmp_path, within, courses={"rest": road(10), "hazard": hazard}, rules=rules, variables={"slow": 1})
    study = tmp_path / "study.db"
    words = [PROGRAM, "serve", file, "--start", "--port", "0", "--participant", "P01", "--record", study, "--json"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as service:
        try:
            assert service.stdout.readline()
            deadline = time.monotonic() + 120
            while len(trials_so_far(study)) < 3 and time.monotonic() < deadline:
                time.sleep(0.1)
        finally:
            service.send_signal(signal.SIGKILL)
    assert drive(file, "--participant", "P01", "--record", study, "--resume")[0]["ended"] == "stop"
    trials = stored(study, "trial")
    assert [(trial["run"], trial["trial"]) for trial in trials] == [(1, 1), (1, 2), (1, 3), (2, 4)]
    assert len({json.dumps(trial["factors"]) for trial in trials}) == 4
    (deviation,) = stored(study, "deviation")
    assert (deviation["trial"], "run 1 was cut off without an end" in deviation["reason"]) == (3, True)
    run("export", study, "--table", "trials", "--to", tmp_path / "trials.csv")
    rows = list(csv.DictReader((tmp_path / "trials.csv").read_text().splitlines()))
    assert len({(row["pitch"], row["load"]) for row in rows}) == 4
    assert [row["deviations"] for row in rows] == ["0", "0", "1", "0"]
    assert rows[2]["deviation_reasons"] == deviation["reason"]


def trials_so_far(study):
    try:
        return stored(study, "trial") if study.exists() else []
    except sqlite3.OperationalError:  # its tables are being made
        return []


def test_rehearsal_reports_cells_that_are_not_balanced(tmp_path):
    def faults(**keys):
        return run("rehearse", loop(tmp_path, TWO_BY_TWO, road(50, trial=True), **keys), "--runs", 8, "--rate", 10)[
            "unbalanced"
        ]

    assert faults() == []
    found = faults(rules=[{"trial": "end", "when": "trial.number == 3 and group == old", "stop": True}])
    assert found[0] == "4 of 8 runs ended before they had met all 4 trials"
    assert "group old: gap 3 s, load 1 was met 3 times in place of 4" in found
    assert len(found) == 5


def test_the_example_is_a_whole_session_in_under_100_lines(tmp_path):
    file = EXAMPLES / "distraction.yaml"
    assert len(file.read_text().splitlines()) < 100
    summary = run("rehearse", file, "--runs", 4, "--rate", 20)
    assert summary["ended"] == {"stop": 4}
    assert summary["unbalanced"] + summary["missed_events"] + summary["conflicts"] == []
    assert [(row["task"], row["runs"]) for row in summary["tasks"]] == [("detection", 4), ("digits", 4)]
    assert {row["scale"]: row["times"] for row in summary["scales"]} == {"effort": 20, "tlx": 24}


def test_an_occlusion_ends_with_its_trial(tmp_path):
    file = loop(
        tmp_path,
        {"within": {"sight": ["occluded", "open"]}},
        road(75, trial=True),
        connections={"rest.END": "hazard.BEGIN", "hazard.END": "hazard.BEGIN"},
        tasks={"shutter": {"type": "occlusion", "hides": "road", "when": "sight == occluded"}},
        **STEADY,
    )
    drive(file, "--record", tmp_path / "study.db")
    run("export", tmp_path / "study.db", "--table", "trials", "--to", tmp_path / "trials.csv")
    occluded, free = csv.DictReader((tmp_path / "trials.csv").read_text().splitlines())
    assert (occluded["shutter_openings"], free["shutter_openings"]) == ("2", "0")
    assert float(occluded["shutter_open_time_s"]) == pytest.approx(1.5 + 0.75, abs=0.04)


def test_each_node_of_a_design_has_a_preview_in_the_console(tmp_path):
    file = EXAMPLES / "distraction.yaml"
    words = [PROGRAM, "serve", file, "--port", "0", "--json", "--record", tmp_path / "study.db", "--sound", "off"]
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen(words, stdout=subprocess.PIPE) as service:
        try:
            url = json.loads(service.stdout.readline())["url"] + "api/v1/design/preview"
            for node, length in {"hazard": 1600, "rest": 500}.items():
                body = json.dumps({"text": file.read_text(), "node": node}).encode()
                with opener.open(urllib.request.Request(url, body, {"Content-Type": "application/json"})) as answer:
                    assert json.load(answer)["length"] == pytest.approx(length, abs=1)
        finally:
            service.terminate()
