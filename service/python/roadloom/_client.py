"""A drive that `roadloom serve` runs."""

from __future__ import annotations

import json
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Iterator
from http.client import HTTPResponse, IncompleteRead
from typing import TYPE_CHECKING, Any

from ._json import Record, record_of, to_text
from ._native._core import InputError
from ._study import samples_frame

if TYPE_CHECKING:
    import pandas as pd


class Client:
    """A refusal raises InputError, and a service that cannot be reached OSError."""

    def __init__(self, address: str = "127.0.0.1:7700", token: str | None = None, timeout: float = 60) -> None:
        address, _, given_token = address.partition("#token=")
        self._base = (address if "://" in address else f"http://{address}").rstrip("/") + "/api/v1/"
        self._headers = {"Authorization": f"Bearer {token or given_token}"} if token or given_token else {}
        self._timeout = timeout
        self._opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))  # a lab's service is near

    @property
    def state(self) -> Record:
        return record_of(self._read("state"))

    @property
    def choices(self) -> list[Record]:
        return list(json.loads(self._read("choices"))["choices"])

    @property
    def vehicles(self) -> list[Record]:
        return list(json.loads(self._read("vehicles")))

    @property
    def figures(self) -> list[Record]:
        """People and animals on the ground."""
        return list(json.loads(self._read("figures")))

    @property
    def actors(self) -> list[Record]:
        """The named entities, in view or not."""
        return list(json.loads(self._read("actors")))

    @property
    def obstacles(self) -> list[Record]:
        """What stands on the roads in view."""
        return list(json.loads(self._read("obstacles")))

    @property
    def signals(self) -> list[Record]:
        """The traffic lights in view."""
        return list(json.loads(self._read("signals")))

    @property
    def birds(self) -> list[Record]:
        return list(json.loads(self._read("birds")))

    @property
    def presentation(self) -> Record:
        """What the participant is to see and to hear now, beside the world."""
        return record_of(self._read("presentation"))

    def start(self, **inputs: Any) -> Record:
        """It takes `participant`, `attributes`, `seed`, `set` and `resume`."""
        return record_of(self._read("start", inputs))

    def pause(self) -> Record:
        return record_of(self._read("pause", {}))

    def resume(self) -> Record:
        return record_of(self._read("resume", {}))

    def stop(self) -> Record:
        return record_of(self._read("stop", {}))

    def next(self, **inputs: Any) -> Record:
        return record_of(self._read("next", inputs))

    def edit(self, **keys: Any) -> Record:
        return record_of(self._read("edits", keys))

    def press(
        self,
        button: str,
        time: float | None = None,
        value: float | None = None,
        stimulus: int = 0,
        ago: float | None = None,
    ) -> float:
        """Now, or `ago` seconds before the request arrives, or at a `time` of the drive. Returns the press's time."""
        keys = {"button": button, "time": time, "value": value, "stimulus": stimulus, "ago": ago}
        answer = self._read("presses", {key: given for key, given in keys.items() if given is not None})
        return float(record_of(answer)["time"])

    def picture(self, key: str) -> bytes:
        """One that the presentation names."""
        return self._read("pictures/" + urllib.parse.quote(key, safe=""))

    def report_onset(self, stimulus: int, device: str, latency: float) -> None:
        """Records that "sound", "screen" or "second" has presented it so many seconds after its onset."""
        self._read("onsets", {"stimulus": stimulus, "device": device, "latency": latency})

    def samples(self, run: int) -> pd.DataFrame:
        return samples_frame(self._read(f"runs/{run}/export.csv"))

    def stream(self, from_start: bool = False) -> Iterator[Record]:
        """Events as they happen, and ten times a second a state with `"event": "state"`, until the service ends."""
        with self._open("events?after=0" if from_start else "events") as lines:
            is_state = False
            while line := _line_of(lines):
                if line.startswith(b"data: "):
                    yield record_of(line[6:]) | ({"event": "state"} if is_state else {})
                is_state = line == b"event: state\n"

    def _read(self, route: str, body: Record | None = None) -> bytes:
        with self._open(route, body) as answer:
            return answer.read()

    def _open(self, route: str, body: Record | None = None) -> HTTPResponse:
        request = urllib.request.Request(
            self._base + route, None if body is None else to_text(body).encode(), self._headers
        )
        try:
            answer: HTTPResponse = self._opener.open(request, timeout=self._timeout)
        except urllib.error.HTTPError as refusal:
            is_ours = refusal.headers.get_content_type() == "application/json"
            raise InputError(json.load(refusal)["error"] if is_ours else str(refusal)) from None
        return answer


def _line_of(lines: HTTPResponse) -> bytes:
    """Nothing at the end, where a stream breaks off."""
    try:
        line = lines.readline()
    except IncompleteRead:
        return b""
    return line if line.endswith(b"\n") else b""
