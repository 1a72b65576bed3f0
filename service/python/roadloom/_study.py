"""A study database as pandas frames."""

from __future__ import annotations

import io
import json
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ._json import File, Record, record_of
from ._native import _core

if TYPE_CHECKING:
    import pandas as pd

_MEASURE_COLUMNS = ["run", "participant", "by", "condition", "measure", "value", "unit", "driver", "excluded"]
_TEXT_COLUMNS = ("node", "road", "marks")


def _frame(records: list[Record], columns: list[str] | None = None) -> pd.DataFrame:
    import pandas as pd  # slow, and most programs do without

    return pd.DataFrame(records, columns=columns)


def samples_frame(csv: bytes) -> pd.DataFrame:
    import pandas as pd

    # A node may be called NA, or 010.
    return pd.read_csv(io.BytesIO(csv), dtype=dict.fromkeys(_TEXT_COLUMNS, str), keep_default_na=False, na_values=[""])


def _table_frame(columns: list[tuple[str, str, bytes | list[str | None]]]) -> pd.DataFrame:
    """Whole numbers with gaps become floats, as when pandas reads the exported file."""
    import pandas as pd

    def series(kind: str, cells: bytes | list[str | None]) -> pd.Series:
        if not isinstance(cells, bytes):
            return pd.Series(cells, dtype=None if any(cells) else object)
        numbers = np.frombuffer(cells)
        return pd.Series(numbers.astype(np.int64 if kind == "integer" and not np.isnan(numbers).any() else np.float64))

    return pd.DataFrame({name: series(kind, cells) for name, kind, cells in columns})


class Study:
    """Each call reads the file as it is then. A `run` of None is the last, but all for `trials` and its like."""

    def __init__(self, file: File) -> None:
        self.file = file
        _core.runs(file)

    def runs(self) -> pd.DataFrame:
        return _frame(json.loads(_core.runs(self.file)))

    def samples(self, run: int | None = None) -> pd.DataFrame:
        """The columns of the CSV export."""
        return samples_frame(_core.Run(self.file, run).samples())

    def events(self, run: int | None = None) -> pd.DataFrame:
        stored = _core.Run(self.file, run)
        facts = json.loads(stored.facts())
        whose = {"run": facts["run"], "participant": facts["participant"]}
        return _frame([whose | event for event in json.loads(stored.events())])

    def measures(self) -> pd.DataFrame:
        """The report's tidy table, for all runs."""
        runs = (_core.Run(self.file, run["run"]) for run in json.loads(_core.runs(self.file)))
        return _frame([row for run in runs for row in json.loads(run.measures())], _MEASURE_COLUMNS)

    def trials(self, run: int | None = None, practice: bool = False) -> pd.DataFrame:
        """One row a trial, with its factors and measures."""
        return _table_frame(_core.table(self.file, "trials", run, bool(practice), ""))

    def responses(self, run: int | None = None) -> pd.DataFrame:
        """One row a stimulus."""
        return _table_frame(_core.table(self.file, "responses", run, False, ""))

    def answers(self, run: int | None = None) -> pd.DataFrame:
        """One row a question."""
        return _table_frame(_core.table(self.file, "answers", run, False, ""))

    def glances(self, run: int | None = None) -> pd.DataFrame:
        return _table_frame(_core.table(self.file, "glances", run, False, ""))

    def gaps(self, run: int | None = None) -> pd.DataFrame:
        """One row a gap between the vehicles that passed a waiting driver."""
        return _table_frame(_core.table(self.file, "gaps", run, False, ""))

    def streams(self, run: int | None = None, stream: str | None = None) -> pd.DataFrame:
        """One row a sample, of all streams or of one."""
        return _table_frame(_core.table(self.file, "streams", run, False, stream or ""))

    def actors(self, run: int | None = None) -> pd.DataFrame:
        """The tracks of the named entities, ten times a second."""
        return _table_frame(_core.table(self.file, "actors", run, False, ""))

    def codebook(self, table: str = "trials") -> pd.DataFrame:
        """One row for each column of that table, with its type, unit and meaning."""
        return _table_frame(_core.codebook(self.file, table))

    def frames(self, run: int | None = None, every: float = 0.1, birds: bool = False) -> Iterator[Record]:
        """The driver, the weather, the actors and the road users near, every so many seconds; birds only if asked."""
        if not every > 0:
            raise _core.InputError("every must be above 0")
        stored = _core.Run(self.file, run)
        for index in range(int(json.loads(stored.facts())["seconds"] / every + 1e-6) + 1):
            yield record_of(stored.frame_at(index * every, birds))
