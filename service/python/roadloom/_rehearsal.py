"""Simulated participants, on this computer's cores or on a Dask cluster."""

from __future__ import annotations

import json
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any

from ._json import File, Inputs, Record, inputs_text, record_of
from ._native import _core
from ._scenario import Scenario, scenario_of

if TYPE_CHECKING:
    import distributed
    from typing_extensions import Unpack


def _trial(scenario: _core.Compiled, inputs: str) -> str:
    return _core.rehearse_one(scenario, inputs)


def rehearse(
    scenario: Scenario | File,
    runs: int = 40,
    *,
    cluster: distributed.Client | None = None,
    progress: Callable[[int], object] | None = None,
    **inputs: Unpack[Inputs],
) -> Record:
    """What `roadloom rehearse --json` prints, wherever it runs.

    The scenario travels to a cluster's workers with its maps, and they need only this package. A lost worker's drives
    are repeated. `progress` is told how many are done.
    """
    source = scenario_of(scenario)
    compiled = source._checked()
    first = json.loads(inputs_text(inputs))["participant"]
    if isinstance(first, str):
        first = _core.participant_number(first)
    jobs = [inputs_text({**inputs, "participant": first + index}) for index in range(runs)]
    trials: list[str] = []
    futures: list[Any]
    with ThreadPoolExecutor(os.cpu_count()) as threads:
        if cluster:
            # As a task and not as scattered data, it can be made again after its worker has died.
            shared = cluster.submit(lambda each: each, compiled, pure=False)
            futures = [cluster.submit(_trial, shared, job, pure=False) for job in jobs]
        else:
            futures = [threads.submit(_trial, compiled, job) for job in jobs]
        try:
            for future in futures:
                trials.append(future.result())
                if progress:
                    progress(len(trials))
        finally:
            for future in futures[len(trials) :]:
                future.cancel()
    return record_of(
        _core.rehearsal_summary(compiled, os.fspath(source._file or "SCENARIO"), inputs_text(inputs), trials)
    )
