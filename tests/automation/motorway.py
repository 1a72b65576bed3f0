"""A motorway for a car with automation, and a scripted person at its wheel."""

import lab
import roadloom

RATE = 50
VAN = [{"type": "van", "s": 1200, "lane": -4}]


def scenario(tmp_path, automation="full", rules=(), speed=108, road=None, **keys):
    plain = {
        "visibility": 500,
        "defaults": {
            "cross_section": "RQ29.5",
            "speed_limit": f"{speed} km/h",
            "landscape": {"type": "bare", "width": 40},
        },
        "start": {"node": "road", "speed": f"{speed} km/h"},
        "courses": {"road": {"path": [{"straight": 6000}]} | (road or {})},
        "automation": automation,
        "rules": list(rules),
    }
    return lab.scenario(tmp_path / "motorway.yaml", **plain | keys)


def sit(file, seconds, person=lambda time: {}, presses=(), **options):
    """Drives with the controls that `person` gives for a time. Returns the driver's states, and the events."""
    states = []
    with roadloom.Drive(file, rate=RATE, **options) as drive:
        for time in presses:
            drive.press("automation", time=time)
        for step in range(1, round(seconds * RATE) + 1):
            drive.step(roadloom.Controls(**person(step / RATE)))
            state = drive.state
            states.append(state["driver"] | {"time": state["time"], "mode": state["variables"]["automation.mode"]})
    return states, drive.events


def switches(events):
    return [(round(each["time"], 2), each["mode"], each["by"]) for each in lab.of_kind(events, "automation")]
