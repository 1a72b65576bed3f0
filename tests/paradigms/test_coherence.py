"""Coherence in following, against SciPy and against drives whose values are known."""

import lab
import numpy as np
import pytest
import roadloom
from recorded import table
from scipy import signal

RATE = 20
PERIOD = 20
SINE = {"sine": {"amplitude": "9 km/h", "period": PERIOD}, "for": 5 * PERIOD}


def following(tmp_path, step=SINE):
    lead = {"type": "lead", "at": 200, "gap": 3, "tolerance": 0.2, "do": [step]}
    road = {"trial": True, "path": [{"straight": 2600}], "speed_limit": "72 km/h", "actors": {"lead": lead}}
    design = {"repeats": 1, "window": [PERIOD, 5 * PERIOD]}
    return lab.scenario(tmp_path / "following.yaml", courses={"road": road}, design=design)


def test_a_simulated_participants_coherence_equals_scipys(tmp_path):
    slower = SINE | {"sine": SINE["sine"] | {"mean": "54 km/h"}}
    study = tmp_path / "study.db"
    lab.drive(following(tmp_path, slower), "--simulated", "--participant", 4, "--rate", RATE, "--record", study)
    trial, samples = table(study, "trials").iloc[0], roadloom.Study(study).samples()
    window = samples[samples.time_s.between(trial.window_from_s, trial.window_to_s)]
    lead, own = window.ahead_speed_m_per_s.to_numpy(), window.speed_m_per_s.to_numpy()
    welch = {"fs": RATE, "window": "boxcar", "nperseg": PERIOD * RATE}
    transfer = (signal.csd(lead, own, **welch)[1][1]) / signal.welch(lead, **welch)[1][1]
    assert trial.lead_period_s == pytest.approx(PERIOD, abs=0.02)
    assert trial.coherence == pytest.approx(signal.coherence(lead, own, **welch)[1][1], abs=1e-3)
    assert trial.coherence_gain == pytest.approx(abs(transfer), abs=1e-3)
    assert trial.coherence_delay_s == pytest.approx(-np.angle(transfer) * PERIOD / (2 * np.pi), abs=0.01)
    assert trial.coherence_delay_s > 0.3


def placed_behind(tmp_path, swing):
    """The car is placed at 20 m/s, plus `swing` of the time since the lead's event began."""
    study, x, onset = tmp_path / "study.db", 0, None
    with roadloom.Drive(following(tmp_path), rate=RATE, record=study) as drive:
        lane, before = drive.state["driver"]["y"], 20
        for step in range(1, 125 * RATE):
            if onset is None and step % RATE == 0 and (staged := lab.of_kind(drive.events, "stage")):
                onset = staged[0]["time"]
            speed = 20 + (swing(step / RATE - onset) if onset else 0)
            x, before = x + (before + speed) / 2 / RATE, speed
            drive.step(pose=roadloom.Pose(x, lane, heading=0, speed=speed))
    return table(study, "trials").iloc[0]


@pytest.mark.parametrize(("gain", "delay"), [(0.6, 2.5), (1.3, -1)])
def test_a_known_follower_has_its_known_gain_and_delay(tmp_path, gain, delay):
    trial = placed_behind(tmp_path, lambda time: gain * 2.5 * np.sin(2 * np.pi * (time - delay) / PERIOD))
    assert (trial.coherence, trial.coherence_gain) == pytest.approx((1, gain), abs=0.01)
    assert trial.coherence_delay_s == pytest.approx(delay, abs=0.1)


def test_a_driver_who_swings_in_their_own_time_has_little_coherence(tmp_path):
    assert placed_behind(tmp_path, lambda time: 2 * np.sin(2 * np.pi * time / 15.5)).coherence < 0.05


def test_a_lead_that_does_not_swing_brings_no_such_columns(tmp_path):
    study = tmp_path / "study.db"
    lab.drive(following(tmp_path, {"speed": "60 km/h", "for": 100}), "--rate", RATE, "--record", study)
    assert "coherence" not in table(study, "trials")
