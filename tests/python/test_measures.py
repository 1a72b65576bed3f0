"""The measures against NumPy and SciPy on the exported CSV, and against signals whose values are known."""

import html.parser
import io
import math
import urllib.parse

import numpy as np
import pandas as pd
import pytest
import roadloom
from scipy import optimize, signal

CAR_WIDTH = 1.8


def reversal_count(angles, rate):
    smooth = signal.sosfiltfilt(signal.butter(2, 0.6, fs=rate, output="sos"), angles, padlen=0)
    turning = smooth[np.r_[0, np.flatnonzero(np.diff(np.sign(np.diff(smooth)))) + 1, len(smooth) - 1]]
    count, direction, low, high = 0, 0, turning[0], turning[0]
    for angle in turning:
        low, high = min(low, angle), max(high, angle)
        way = (
            1
            if direction <= 0 and angle - low > math.radians(3)
            else -1
            if direction >= 0 and high - angle > math.radians(3)
            else 0
        )
        if way:
            count, direction, low, high = count + 1, way, angle, angle
    return count


def line_crossing_times(rows):
    """By the roots of the path against the lane."""
    dx, dy, turn = (
        rows.x_m.diff(),
        rows.y_m.diff(),
        np.unwrap(rows.heading_rad) - np.roll(np.unwrap(rows.heading_rad), 1),
    )
    drift = np.sin(np.arctan2(dy, dx) + turn / 2 - rows.lane_heading_rad)
    bend = (turn / np.hypot(dx, dy) - rows.lane_curvature_per_km / 1000) / 2
    room = (rows.lane_width_m - CAR_WIDTH) / 2
    with np.errstate(all="ignore"):
        roots = np.array(
            [
                (-drift + sign * np.sqrt(drift**2 - 4 * bend * (rows.lane_offset_m - edge))) / (2 * bend)
                for edge in (room, -room)
                for sign in (1, -1)
            ]
        )
        times = np.where(roots > 0, roots, np.inf).min(axis=0) / rows.speed_m_per_s
    return times.where(rows.lane_offset_m.abs() < room, 0)


def reaction_times(rows, events):
    for began in events[events.event == "stage"].itertuples():
        first = rows[rows.time_s >= began.time - 1e-6].iloc[0]
        later = rows[(rows.time_s > first.time_s) & (rows.time_s <= first.time_s + began.react_within + 1e-6)]
        answered = later[
            (later.brake - first.brake >= 0.05)
            | (first.throttle - later.throttle >= max(0.05, first.throttle / 2))
            | ((later.steering_wheel_rad - first.steering_wheel_rad).abs() >= math.radians(6))
        ]
        if len(answered):
            yield answered.time_s.iloc[0] - first.time_s


def values(study, by="run", condition="all"):
    table = study.measures()
    return table[(table.by == by) & (table.condition == condition)].set_index("measure").value


def test_each_measure_equals_numpy_on_the_exported_csv(program, tmp_path):
    study, csv = tmp_path / "study.db", tmp_path / "run.csv"
    scenario = roadloom.Scenario.load(roadloom.example("lead-braking")).rule(
        pass_={"node": "trial", "s": 900}, mark="straight"
    )
    scenario.rule(enter="trial", mark="bends").change({"defaults": {"cross_section": "RQ7.5"}}).save(
        tmp_path / "a.yaml"
    )
    program(
        "drive",
        tmp_path / "a.yaml",
        "--headless",
        "--simulated",
        "--participant",
        3,
        "--duration",
        600,
        "--record",
        study,
    )
    program("export", study, "--to", csv)
    rows = pd.read_csv(csv)
    rows["tlc"] = line_crossing_times(rows)
    following = rows[rows.ahead_id.notna() & (rows.speed_m_per_s >= 1)]
    rows["headway"] = (following.ahead_gap_m + following.ahead_length_m) / following.speed_m_per_s
    closing = rows.speed_m_per_s - rows.ahead_speed_m_per_s
    rows["ttc"] = (rows.ahead_gap_m.clip(lower=0) / closing).where(closing > 0)
    assert list(rows.ttc_s[rows.ttc < 60]) == pytest.approx(list(rows.ttc[rows.ttc < 60]), rel=1e-3)
    rows["departs"] = (rows.lane_offset_m.abs() > (rows.lane_width_m - CAR_WIDTH) / 2).astype(int).diff() == 1
    rows["stretch"] = rows.marks.ffill()
    moved = rows.iloc[1:]

    for by, condition, part in [
        ("run", "all", moved),
        ("node", "trial", moved[moved.node == "trial"]),
        ("mark", "straight", moved[moved.stretch == "straight"]),
    ]:
        found = values(roadloom.Study(study), by, condition)
        expected = {
            "duration": len(part) / 60,
            "mean_speed": part.speed_m_per_s.mean(),
            "sd_speed": part.speed_m_per_s.std(),
            "sdlp": part.lane_offset_m.std(),
            "mean_headway": part.headway.mean(),
            "median_headway": part.headway.median(),
            "min_headway": part.headway.min(),
            "min_ttc": part.ttc.min(),
            "min_tlc": part.tlc.min(),
            "lane_departures": part.departs.sum(),
        }
        assert found[list(expected)].to_dict() == pytest.approx(expected, rel=1e-3, abs=1e-5)

    whole = values(roadloom.Study(study))
    assert whole.reversal_rate == pytest.approx(reversal_count(rows.steering_wheel_rad, 60) / 10)
    times = list(reaction_times(rows, roadloom.Study(study).events()))
    assert (whole.reactions, whole.reaction_time) == (len(times), pytest.approx(np.mean(times), abs=1e-5))
    assert whole["var_braking.threshold"] == rows["var_braking.threshold"].iloc[-1] != 5
    assert whole.lane_departures > 3 and whole.reversal_rate > 1 and len(times) > 3


def test_stops_do_not_swamp_the_headway_and_no_leader_is_beyond_500_m(tmp_path):
    town = (
        roadloom.Scenario(start="road", visibility=900, traffic={"density": 4}, defaults={"speed_limit": "50 km/h"})
        .course("road", [{"straight": 700}])
        .area("lights", template="crossroads", control="signals")
        .connect("road.END", "lights.BOTTOM_1")
        .connect("lights.TOP_1", "road.BEGIN")
    )
    roadloom.Drive(town, record=tmp_path / "study.db", duration=900, rate=20).run()
    study = roadloom.Study(tmp_path / "study.db")
    rows = study.samples().iloc[1:]
    headway = (rows.ahead_gap_m + rows.ahead_length_m) / rows.speed_m_per_s
    assert headway[np.isfinite(headway)].max() > 500 and 450 < rows.ahead_gap_m.max() <= 500
    assert values(study).mean_headway == pytest.approx(headway[rows.speed_m_per_s >= 1].mean(), rel=1e-3)
    assert "lane_departures" not in values(study, "node", "lights")


def test_an_event_that_is_not_played_counts_for_its_node(tmp_path):
    trials = (
        roadloom.Scenario(start={"node": "trial", "speed": "80 km/h"}, visibility=300)
        .course("trial", [{"straight": 200}], actors={"lead": {"type": "lead", "at": 200}})
        .course("rest", [{"straight": 2000}])
        .connect("trial.END", "rest.BEGIN")
    )
    roadloom.Drive(trials, record=tmp_path / "s.db", duration=30).run()
    study = roadloom.Study(tmp_path / "s.db")
    assert [values(study, "node", node).missed_events for node in ("trial", "rest")] == [1, 0]
    assert set(study.events().run) == {1}


def test_lane_keeping_follows_a_lane_that_shifts_and_holds_in_a_junction(tmp_path):
    (tmp_path / "shift.xodr").write_text(
        """<OpenDRIVE><header revMajor="1" revMinor="6"/><road id="1" length="400" junction="-1">
        <planView><geometry s="0" x="0" y="0" hdg="0" length="400"><line/></geometry></planView>
        <lanes><laneOffset s="0" a="0" b="0.03" c="0.0001" d="0"/><laneSection s="0"><center><lane id="0"/></center>
        <right><lane id="-1" type="driving"><width sOffset="0" a="3.5" b="0.004" c="0" d="0"/></lane></right>
        </laneSection></lanes></road></OpenDRIVE>"""
    )
    roadloom.Drive(tmp_path / "shift.xodr", record=tmp_path / "s.db", duration=15).run()
    rows = roadloom.Study(tmp_path / "s.db").samples().iloc[1:]
    assert list(rows.lane_heading_rad) == pytest.approx(list(np.arctan(0.028 + 0.0002 * rows.s_m)), abs=1e-5)
    assert list(rows.lane_curvature_per_km) == pytest.approx([0.2] * len(rows), abs=1e-3)

    village = roadloom.example("demo").parents[1] / "maps/village.xodr"
    roadloom.Drive(village, record=tmp_path / "s.db", duration=90).run()
    rows = roadloom.Study(tmp_path / "s.db").samples()
    in_junction = rows[rows.lane_width_m.isna()]
    assert len(in_junction) > 20 and in_junction.lane_offset_m.abs().max() < 0.8


@pytest.mark.parametrize("amplitude", [0.5, 1.0])
def test_a_sine_has_the_known_values(tmp_path, amplitude):
    """20 m/s in a lane of 3.5 m, weaving every 10 s, while the wheel swings by 10 degrees every 5 s."""
    road = roadloom.Scenario(start={"node": "road", "speed": "20 m/s"}).course(
        "road", [{"straight": 3000}], landscape="bare"
    )
    road.variables(least=99).rule(pass_={"node": "road", "s": 2390}, set={"least": "tlc"})
    road.rule(pass_={"node": "road", "s": 20}, mark="steady")  # the first step turns the car at once
    omega = 2 * math.pi / 10
    with roadloom.Drive(road, record=tmp_path / "study.db") as drive:
        for time in np.arange(1, 7201) / 60:
            sideways = amplitude * omega * math.cos(omega * time)
            pose = roadloom.Pose(20 * time, -1.75 + amplitude * math.sin(omega * time), math.atan2(sideways, 20), 20)
            drive.step(roadloom.Controls(math.radians(10) * math.sin(2 * omega * time)), pose)
    found = values(roadloom.Study(tmp_path / "study.db"))
    assert found.sdlp == pytest.approx(amplitude / math.sqrt(2), rel=1e-3)
    assert found.reversal_rate == pytest.approx(24, abs=0.5)
    assert (found.mean_speed, found.duration, found.lane_departures) == (20, 120, 24 if amplitude > 0.85 else 0)

    def crossing(time):
        """Of a point that keeps its sideways speed and acceleration."""
        y, v, a = (amplitude * omega**n * math.sin(omega * time + n * math.pi / 2) for n in range(3))
        roots = [
            root.real
            for edge in (0.85, -0.85)
            for root in np.roots([a / 2, v, y - edge])
            if not root.imag and root.real > 0
        ]
        return min(roots, default=99)

    least = optimize.brute(lambda at: crossing(at[0]), [(0, 5)], Ns=500, full_output=True, finish=None)[1]
    assert values(roadloom.Study(tmp_path / "study.db"), "mark", "steady").min_tlc == pytest.approx(
        0 if amplitude > 0.85 else least, abs=0.03
    )
    assert drive.state["variables"]["least"] == pytest.approx(crossing(119.5), rel=0.03)


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.words = [], [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, data):
        self.words += data


def test_a_report_is_one_file_with_its_table(program, fork, tmp_path):
    mark = "=<script>ä#%"
    fork.rule(enter="calm", mark=mark).rule(enter="calm", mark="twin")
    for participant in (4, 5):
        with roadloom.Drive(fork, record=tmp_path / "study.db", participant=participant, simulated=True) as drive:
            drive.run()
    result = program("report", tmp_path / "study.db", "--to", tmp_path / "report.html")
    program("report", tmp_path / "study.db", "--to", tmp_path / "table.csv")
    page = Page((tmp_path / "report.html").read_text())
    assert (
        "script" not in page.tags
        and page.tags.count("svg") > 10
        and mark in page.words
        and "participant 5" in page.words
    )
    (link,) = page.links
    csv = urllib.parse.unquote(link.removeprefix("data:text/csv;charset=utf-8,"))
    assert csv == (tmp_path / "table.csv").read_text()
    table = pd.read_csv(io.StringIO(csv))
    assert set(table.condition) == {"all", "lead", "calm", "'" + mark, "twin"}
    assert list(table.value) == [row["value"] for row in result["measures"]]
    assert table[(table.by == "run") & (table.measure == "sdlp")].value.nunique() == 2
