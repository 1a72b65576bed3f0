"""Road networks for driving simulators that rearrange themselves out of sight."""

from ._native._core import InputError
from ._native._core import version as __version__
from .client import Client
from .drive import Controls, Drive, Pose
from .rehearsal import rehearse
from .scenario import Scenario, example
from .study import Study

__all__ = [
    "Client",
    "Controls",
    "Drive",
    "InputError",
    "Pose",
    "Scenario",
    "Study",
    "__version__",
    "example",
    "rehearse",
]
