import os
import shlex
import signal

import distributed
import pytest
import roadloom


def junction():
    return (
        roadloom.Scenario(visibility=300, defaults={"landscape": {"type": "bare", "width": 60}})
        .course("approach", [{"straight": 1000}])
        .course("detour", [{"straight": 1500}])
        .course("goal", [{"straight": 1000}])
        .area("junction", template="crossroads")
        .connect("approach.END", "junction.BOTTOM_1")
        .connect("junction.LEFT_1", "goal.BEGIN")
        .connect("junction.TOP_1", "detour.BEGIN")
        .connect("junction.RIGHT_1", "detour.BEGIN")
        .connect("detour.END", "approach.BEGIN")
        .rule(pass_={"node": "approach", "s": 750}, say="Please turn left.")
        .rule(enter="goal", stop=True)
    )


def findings(summary):
    return {
        key
        for key in ["conflicts", "dead_ends", "never_taken", "never_ending", "missed_events", "errors"]
        if summary[key]
    }


def test_a_sound_design_has_no_finding_and_most_participants_obey():
    summary = roadloom.rehearse(junction(), 60)
    assert findings(summary) == set() and summary["ended"] == {"stop": 60}
    assert 3 < next(row["runs"] for row in summary["nodes"] if row["node"] == "detour") < 20
    assert summary["seconds"]["min"] < 0.95 * summary["seconds"]["median"]


def test_planted_faults_are_found_and_their_commands_repeat_them(program, tmp_path):
    loop = [{"straight": 600}, {"left": "270 deg", "radius": 80}, {"straight": 600}]
    flat = {"altitude": 0}
    planted = (
        junction()
        .course("knot", loop, landscape=flat)
        .course("track", [{"straight": 900}])
        .course("reward", [{"straight": 500}])
    )
    planted.change(
        {"connections": {"junction.RIGHT_1": "track.BEGIN", "junction.TOP_1": "knot.BEGIN", "approach.END": None}}
    )
    planted.connect("approach.END", "reward.BEGIN", when="speed > 300 km/h").connect(
        "approach.END", "junction.BOTTOM_1"
    )
    planted.save(tmp_path / "a study.yaml")
    summary = program("rehearse", tmp_path / "a study.yaml", "--runs", 40, "--seed", 5)

    assert summary["runs"] == 40 and findings(summary) == {"conflicts", "dead_ends", "never_taken"}
    assert summary["never_taken"] == [{"port": "approach.END", "to": "reward.BEGIN", "when": "speed > 300 km/h"}]
    assert summary["conflicts"][0]["node"] == "knot"
    assert program(*shlex.split(summary["conflicts"][0]["command"])[1:])["conflicts"] > 0
    dead_end = next(each for each in summary["dead_ends"] if each["node"] == "track")
    again = program(*shlex.split(dead_end["command"])[1:])
    assert (again["ended"], again["route"][-1], again["seconds"]) == ("dead_end", "track", dead_end["time"])


def test_a_drive_that_no_rule_ends_is_a_finding_unless_the_limit_is_its_end(fork):
    assert roadloom.rehearse(fork, 2, duration=30)["never_ending"][0]["runs"] == 2
    assert roadloom.rehearse(fork.change({"rules": None}), 2, distance=500)["never_ending"] == []


@pytest.mark.parametrize("name", ["demo", "workload", "lead-braking", "conditions", "night-drive"])
def test_the_example_studies_end_by_their_own_rules(name):
    summary = roadloom.rehearse(roadloom.example(name), 4)
    assert summary["ended"] == {"stop": 4} and summary["collisions"] == 0


def test_a_cluster_gives_the_same_result_even_when_a_worker_is_killed(program, tmp_path):
    junction().save(tmp_path / "study.yaml")
    expected = program("rehearse", tmp_path / "study.yaml", "--runs", 120, "--threads", 1)
    assert roadloom.rehearse(tmp_path / "study.yaml", 120) == expected
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**settings) as workers, distributed.Client(workers) as cluster:
        assert roadloom.rehearse(tmp_path / "study.yaml", 120, cluster=cluster) == expected
        ids = list(cluster.run(os.getpid).values())
        result = roadloom.rehearse(
            tmp_path / "study.yaml",
            120,
            cluster=cluster,
            progress=lambda done: done == 3 and os.kill(ids[0], signal.SIGKILL),
        )
        assert result == expected and ids[0] not in cluster.run(os.getpid, on_error="ignore").values()
