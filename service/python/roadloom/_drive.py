"""A drive in this process, as fast as it is stepped."""

from __future__ import annotations

import json
import math
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._json import File, Inputs, Record, inputs_text, record_of, to_text
from ._native import _core
from ._scenario import Scenario, scenario_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

Columns = dict[str, NDArray[np.float64]]
Decider = Callable[[Record, Record], str | None]

_LOOK_INTERVAL = 0.2  # s, at which the coming choices are renewed
_LEAD_TIME = 1.0  # s before a choice is final
_LEAST_LEAD = 30.0  # m


class Controls(NamedTuple):
    steering_wheel: float = 0  # rad, left positive
    throttle: float = 0  # 0 to 1
    brake: float = 0
    reverse: bool = False


class Pose(NamedTuple):
    """On the ground under the car's middle. What is NaN comes from the ground."""

    x: float
    y: float
    heading: float
    speed: float = 0
    z: float = math.nan
    pitch: float = math.nan
    roll: float = math.nan


def _ask(query: Callable[[Any, Any], None], names: str, *columns: ArrayLike) -> Columns:
    questions = np.stack(np.broadcast_arrays(*(np.asarray(column, dtype=np.float64) for column in columns)), axis=-1)
    answers = np.full((*questions.shape[:-1], len(names.split())), np.nan)
    query(np.ascontiguousarray(questions).reshape(-1, len(columns)), answers.reshape(-1, answers.shape[-1]))
    return {name: answers[..., index] for index, name in enumerate(names.split())}


class Drive:
    """Use it in a `with` block where it records, so that its run gets an ending."""

    def __init__(
        self,
        scenario: Scenario | File,
        *,
        record: File | None = None,
        attended: bool = False,
        resume: bool = False,
        **inputs: Unpack[Inputs],
    ) -> None:
        """If `attended`, pages wait for `press` also while the automatic driver drives."""
        compiled = scenario_of(scenario)._checked()
        self._native = _core.Drive(compiled, inputs_text(inputs), record, bool(attended), bool(resume))
        self._rate = inputs.get("rate") or 60
        self._steps = 0
        self._deciders: dict[str, Decider] = {}
        self._asked: set[tuple[int, str]] = set()
        self._events: list[Record] = []

    def __enter__(self) -> Drive:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def state(self) -> Record:
        """As `GET /api/v1/state` has it."""
        return record_of(self._native.state())

    @property
    def choices(self) -> list[Record]:
        """Those ahead, nearest first."""
        return list(json.loads(self._native.choices())["choices"])

    @property
    def vehicles(self) -> list[Record]:
        return list(json.loads(self._native.vehicles()))

    @property
    def figures(self) -> list[Record]:
        """People and animals on the ground."""
        return list(json.loads(self._native.figures()))

    @property
    def actors(self) -> list[Record]:
        """The named entities, in view or not."""
        return list(json.loads(self._native.actors()))

    @property
    def obstacles(self) -> list[Record]:
        """What stands on the roads in view."""
        return list(json.loads(self._native.obstacles()))

    @property
    def signals(self) -> list[Record]:
        """The traffic lights in view."""
        return list(json.loads(self._native.signals()))

    @property
    def birds(self) -> list[Record]:
        return list(json.loads(self._native.birds()))

    @property
    def presentation(self) -> Record:
        """What the participant is to see and to hear now, beside the world."""
        return record_of(self._native.presentation())

    @property
    def events(self) -> list[Record]:
        """All so far."""
        self._take_events()
        return self._events

    @property
    def route(self) -> list[str]:
        return [event["node"] for event in self.events if event["event"] == "enter"]

    def step(self, controls: Controls | None = None, pose: Pose | None = None) -> bool:
        """With neither, the automatic driver drives. False, with no step, while it is paused or has ended."""
        return self._advance(1, controls, pose) == 1

    def run(self, seconds: float | None = None, controls: Controls | None = None) -> Record:
        """Steps for so long, or until the drive ends or is paused. Returns the state."""
        self._advance(
            math.inf if seconds is None or seconds == math.inf else round(seconds * self._rate), controls, None
        )
        return self.state

    def decide(self, port: str, decider: Decider) -> None:
        """About a second before each choice at "node.PORT" is final, `decider(choice, state)` names the alternative.

        None leaves it to the scenario. The answer is a force, and is recorded as one.
        """
        self._deciders[self._spelt(port)] = decider
        self._ask_deciders()

    def edit(self, **keys: Any) -> Record:
        """A live edit, such as `force={"lead.END": "calm"}` or `set={"level": 2}`. Raises InputError."""
        return record_of(self._native.edit(to_text(keys)))

    def press(self, button: str, time: float | None = None, value: float | None = None, stimulus: int = 0) -> None:
        """At that time of the drive, which may lie ahead or between steps; by default at the last step's.

        `value` is for the button `answer`. With a `stimulus`, it counts only for the page or the search of that id.
        """
        self._native.press(button, time, value, stimulus)

    def file(self, path: str) -> bytes:
        """A sound or a picture that the presentation names."""
        return self._native.file(path)

    def report_onset(self, stimulus: int, device: str, latency: float) -> None:
        """Records that "sound", "screen" or "second" has presented it so many seconds after its onset."""
        self._native.report_onset(stimulus, device, latency)

    def add_samples(self, stream: str, times: ArrayLike, values: ArrayLike) -> None:
        """For one of the scenario's streams: a row of channels for each time, or one time and its channels."""
        moments = np.array(times, dtype=np.float64, ndmin=1)
        rows = np.array(values, dtype=np.float64, ndmin=1, order="C")
        if rows.ndim == 1:
            rows = rows[np.newaxis] if np.ndim(times) == 0 else rows[:, np.newaxis]
        if (moments.ndim, rows.ndim) != (1, 2):
            raise _core.InputError("times must be a list, and values a table with a row for each")
        self._native.add_samples(stream, moments, rows)

    def add_text_sample(self, stream: str, time: float, text: str) -> None:
        """For a stream of markers."""
        self._native.add_text_sample(stream, time, text)

    def stop(self) -> None:
        self._native.stop()
        self._take_events()

    def ground(self, x: ArrayLike, y: ArrayLike, z: ArrayLike = math.nan) -> Columns:
        """Like all queries, it broadcasts its arguments, and has NaN where there is no answer."""
        return _ask(self._native.ground, "z nx ny nz surface", x, y, z)

    def locate(self, x: ArrayLike, y: ArrayLike, z: ArrayLike = math.nan) -> Columns:
        return _ask(self._native.locate, "piece road s t h lane", x, y, z)

    def point(self, road: str, s: ArrayLike, t: ArrayLike = 0, piece: int | None = None) -> Columns:
        return _ask(lambda *tables: self._native.point(road, piece, *tables), "x y z heading curvature", s, t)

    def lane(self, road: str, s: ArrayLike, lane: ArrayLike, piece: int | None = None) -> Columns:
        names = "t_centre width speed_limit is_driving runs_with_s"
        return _ask(lambda *tables: self._native.lane(road, piece, *tables), names, s, lane)

    def name_road(self, piece: float, road: float) -> str:
        """The name that `point` and `lane` take, for the numbers that `locate` gives."""
        return self._native.name_road(int(piece), int(road))

    def _spelt(self, port: str) -> str:
        node = port.partition(".")[0]
        outlook = json.loads(self._native.choices())
        ports = sorted({each["port"] for each in outlook["choices"] + outlook["later"]})
        alike = [each for each in ports if each.startswith(f"{node}.") and each.upper() == port.upper()]
        if not alike:
            raise _core.InputError(f"{port} has no alternatives; these do: {', '.join(ports) or 'none'}")
        return port if port in alike else alike[0]

    def _advance(self, count: float, controls: Controls | None, pose: Pose | None) -> int:
        hands = [] if controls is None else [float(value) for value in Controls(*controls)]
        place = [pose.x, pose.y, pose.z, pose.heading, pose.pitch, pose.roll, pose.speed] if pose else []
        # Short turns also let Ctrl+C through, and keep up with the events.
        turn = max(1, round(self._rate * (_LOOK_INTERVAL if self._deciders else 10)))
        first = self._steps
        while self._steps - first < count:
            wanted = int(min(count - (self._steps - first), turn - self._steps % turn))
            done = self._native.step(wanted, hands, place)
            self._steps += done
            if done < wanted:
                break
            if self._steps % turn == 0:
                self._take_events()
                self._ask_deciders()
        self._take_events()
        return self._steps - first

    def _take_events(self) -> None:
        """A notice, such as that the study has been moved, is a warning too."""
        events = [json.loads(event) for event in self._native.take_events()]
        self._events += events
        for event in events:
            if event["event"] == "notice":
                warnings.warn(event["text"].removeprefix("warning: "), RuntimeWarning, stacklevel=2)

    def _ask_deciders(self) -> None:
        for choice in self.choices if self._deciders else []:
            key = (choice["piece"], choice["port"])
            if choice["port"] not in self._deciders or choice["final_in"] is None or key in self._asked:
                continue
            state = self.state
            if state["phase"] != "ended" and choice["final_in"] <= max(
                _LEAST_LEAD, _LEAD_TIME * abs(state["driver"]["speed"])
            ):
                self._asked.add(key)
                if (answer := self._deciders[choice["port"]](choice, state)) is not None or choice["forced"]:
                    self.edit(force={choice["port"]: answer})
