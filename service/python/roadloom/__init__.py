"""Road networks for driving simulators that rearrange themselves out of sight."""

from ._client import Client
from ._drive import Controls, Drive, Pose
from ._native._core import InputError
from ._native._core import version as __version__
from ._rehearsal import rehearse
from ._scenario import Scenario, example
from ._study import Study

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
