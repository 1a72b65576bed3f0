import shutil
from pathlib import Path

import pytest
from names import Names, public_names
from product import VERSION_1


@pytest.fixture(scope="session")
def public(tmp_path_factory: pytest.TempPathFactory) -> Names:
    return public_names(tmp_path_factory.mktemp("names"))


@pytest.fixture
def study(tmp_path: Path) -> Path:
    """A copy, far from the files that it was recorded from."""
    return Path(shutil.copy(VERSION_1 / "study.db", tmp_path))
