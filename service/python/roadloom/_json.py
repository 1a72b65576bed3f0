"""What crosses to the native half, and to a service."""

import json
import math
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, TypedDict

import numpy as np

from ._native._core import InputError

File = str | PathLike[str]
Record = dict[str, Any]


class Inputs(TypedDict, total=False):
    """As the flags of `roadloom drive`, in SI units."""

    participant: int | str
    attributes: Mapping[str, str | float]
    seed: int
    set: Mapping[str, float | str]
    turns: Sequence[str]
    simulated: bool
    scripted: bool
    distance: float
    duration: float
    rate: float
    visibility: float
    vehicles: int


def _plain(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    if isinstance(value, PathLike):
        return value.__fspath__()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"a {type(value).__name__} cannot stand in a scenario or an edit")


def to_text(value: object) -> str:
    return json.dumps(value, default=_plain, allow_nan=False)


def record_of(text: str | bytes) -> Record:
    return dict(json.loads(text))


def inputs_text(inputs: Mapping[str, Any]) -> str:
    if unknown := sorted(inputs.keys() - Inputs.__annotations__.keys()):
        raise TypeError(f"there is no input {unknown[0]!r}, only {', '.join(Inputs.__annotations__)}")
    usual = {"participant": 1, "set": {}, "turns": [], "simulated": False, "scripted": False}
    given = {key: value for key, value in inputs.items() if value is not None}
    for key, value in given.items():
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(f"{key} must be finite, or left out")
        if isinstance(value, float) and value.is_integer():  # as a row of a data frame gives them
            given[key] = int(value)
    if isinstance(given.get("turns"), str):
        given["turns"] = given["turns"].split(",")
    return to_text(dict.fromkeys(Inputs.__annotations__) | usual | given)
