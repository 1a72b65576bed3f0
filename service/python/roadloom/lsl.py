"""Lab Streaming Layer outlets, so that EEG and eye trackers line up with a drive. It needs the extra `lsl`.

python -m roadloom.lsl 127.0.0.1:7700

That sends ten states a second. `roadloom serve --lsl` has the same two streams, with every step.
"""

import argparse
import contextlib
import json
import os
import socket
import time

import pylsl

from ._client import Client
from ._json import Record

__all__ = ["CHANNELS", "Outlets"]

CHANNELS = {
    "time": "s",
    "x": "m",
    "y": "m",
    "heading": "rad",
    "speed": "m/s",
    "lane_offset": "m",
    "steering_wheel": "rad",
    "throttle": "",
    "brake": "",
}


class Outlets:
    """NAME, of the type Driving, has the CHANNELS. "NAME events", of the type Markers, has each event as JSON.

    Both are stamped with the time of their step, and not of their arrival.
    """

    def __init__(self, name: str = "Roadloom") -> None:
        host = socket.gethostname()  # so that a recorder that has lost the stream does not take another simulator's
        samples = pylsl.StreamInfo(
            name, "Driving", len(CHANNELS), pylsl.IRREGULAR_RATE, pylsl.cf_double64, f"{name}@{host}"
        )
        samples.set_channel_labels(list(CHANNELS))
        samples.set_channel_units(list(CHANNELS.values()))
        markers = pylsl.StreamInfo(
            f"{name} events", "Markers", 1, pylsl.IRREGULAR_RATE, pylsl.cf_string, f"{name} events@{host}"
        )
        self._samples = pylsl.StreamOutlet(samples)
        self._markers = pylsl.StreamOutlet(markers)
        self._last_step: tuple[int, int] | None = None

    def push(self, state: Record, events: list[Record]) -> None:
        """A drive's state, and the events since the one before. The service's clock must agree with this computer's."""
        stepped = pylsl.local_clock() - (time.time() - state["wall_time"])
        for event in events:
            earlier = max(0, state["time"] - event.get("time", state["time"]))
            self._markers.push_sample([json.dumps(event)], stepped - earlier)
        is_new = self._last_step != (state["drive"], state["step"])
        has_followed = self._last_step is not None and self._last_step[0] == state["drive"]
        if is_new and (state["phase"] == "running" or has_followed):  # the step that ends a drive counts too
            self._last_step = (state["drive"], state["step"])
            values = state["driver"] | {"time": state["time"]}
            self._samples.push_sample([values[channel] for channel in CHANNELS], stepped)

    def follow(self, client: Client) -> None:
        """Until the service ends."""
        events: list[Record] = []
        for message in client.stream():
            if message["event"] == "state":
                self.push(message, events)
                events = []
            else:
                events.append(message)


def _main() -> None:
    parser = argparse.ArgumentParser(description="Passes a served drive on to Lab Streaming Layer.")
    parser.add_argument("address", nargs="?", default="127.0.0.1:7700")
    parser.add_argument("--name", default="Roadloom")
    parser.add_argument("--token", default=os.environ.get("ROADLOOM_TOKEN"))
    arguments = parser.parse_args()
    try:
        with contextlib.suppress(KeyboardInterrupt):
            Outlets(arguments.name).follow(Client(arguments.address, arguments.token))
    except (OSError, ValueError) as error:
        parser.exit(1, f"error: {arguments.address}: {error}\n")


if __name__ == "__main__":
    _main()
