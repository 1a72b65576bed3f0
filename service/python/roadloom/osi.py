"""A run as an ASAM OSI ground-truth trace. It needs the extra `osi`."""

import itertools
import math
import struct
from typing import Any

from osi3 import osi_groundtruth_pb2, osi_version_pb2

from ._json import File, Record
from ._native import _core
from ._study import Study

__all__ = ["FIGURE_IDS", "HOST_ID", "write_trace"]

HOST_ID = 0  # vehicles count from 1
FIGURE_IDS = 2**32  # is added to a figure's id, which a vehicle may have too
_TYPES = {
    "hatchback": "COMPACT_CAR",
    "van": "DELIVERY_VAN",
    "truck": "HEAVY_TRUCK",
    "bus": "BUS",
    "motorcycle": "MOTORBIKE",
    "bicycle": "BICYCLE",
}


def _set_box(base: Any, body: Record) -> None:
    """OSI's place is the middle of the box, and its pitch is positive nose down."""
    heading, pitch, roll, speed = body["heading"], body["pitch"], body["roll"], body["speed"]
    base.dimension.length, base.dimension.width, base.dimension.height = (
        body[key] for key in ("length", "width", "height")
    )
    ahead, left = -math.sin(pitch) * math.cos(roll), -math.sin(roll)  # of the body's upright
    half = body["height"] / 2
    base.position.x = body["x"] + half * (ahead * math.cos(heading) - left * math.sin(heading))
    base.position.y = body["y"] + half * (ahead * math.sin(heading) + left * math.cos(heading))
    base.position.z = body["z"] + half * math.cos(pitch) * math.cos(roll)
    base.orientation.yaw, base.orientation.pitch, base.orientation.roll = heading, -pitch, roll
    base.velocity.x, base.velocity.y, base.velocity.z = (
        speed * math.cos(heading),
        speed * math.sin(heading),
        speed * math.tan(pitch),
    )


def _add_vehicle(truth: Any, vehicle: Record) -> None:
    moving = truth.moving_object.add()
    moving.id.value = vehicle.get("id", HOST_ID)
    if vehicle.get("kind") == "object":
        moving.type = moving.TYPE_OTHER
    else:
        moving.type = moving.TYPE_VEHICLE
        kind = moving.vehicle_classification
        kind.type = getattr(kind, "TYPE_" + _TYPES.get(vehicle.get("kind", ""), "MEDIUM_CAR"))
    _set_box(moving.base, vehicle)


def _add_figure(truth: Any, figure: Record) -> None:
    moving = truth.moving_object.add()
    moving.id.value = FIGURE_IDS + figure["id"]
    moving.type = moving.TYPE_PEDESTRIAN if figure["kind"] in ("person", "child") else moving.TYPE_ANIMAL
    _set_box(moving.base, figure | {"pitch": 0, "roll": 0})


def write_trace(study: Study, file: File, run: int | None = None, every: float = 0.05, map_reference: str = "") -> int:
    """Writes a binary .osi file with the moving objects, and returns the number of its messages.

    Lanes are not in it: export the run as OpenDRIVE, which has the same coordinates, and name that as `map_reference`.
    """
    version = osi_version_pb2.DESCRIPTOR.GetOptions().Extensions[osi_version_pb2.current_interface_version]
    frames = study.frames(run, every)
    first = next(frames)  # so that a wrong run costs no file
    count = 0
    _core.protect_database(file)
    with open(file, "wb") as trace:
        for frame in itertools.chain([first], frames):
            truth = osi_groundtruth_pb2.GroundTruth()
            truth.version.CopyFrom(version)
            truth.timestamp.seconds, truth.timestamp.nanos = divmod(round(frame["time"] * 1e9), 10**9)
            truth.host_vehicle_id.value = HOST_ID
            truth.map_reference = map_reference
            truth.environmental_conditions.time_of_day.seconds_since_midnight = int(frame["weather"]["time_of_day"])
            for vehicle in [frame["driver"], *frame["vehicles"]]:
                _add_vehicle(truth, vehicle)
            for figure in frame["figures"]:
                _add_figure(truth, figure)
            message = truth.SerializeToString()
            trace.write(struct.pack("<I", len(message)) + message)
            count += 1
    return count
