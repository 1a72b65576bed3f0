"""Every public name, as the product itself has it."""

from pathlib import Path

from .c_api import c_names
from .commands import flag_names, result_names
from .events import event_names
from .formats import database_names, http_names, scenario_names
from .groups import Names, grouped
from .python_api import python_names

__all__ = ["Names", "public_names"]


def public_names(folder: Path) -> Names:
    return grouped(
        c_names(),
        python_names(),
        flag_names(),
        result_names(folder),
        event_names(folder),
        scenario_names(),
        http_names(folder),
        database_names(folder),
    )
