"""No name of version 1 may go. Others may come."""

from names import Names
from names.groups import from_text
from product import VERSION_1


def test_every_name_of_version_1_is_still_there(public: Names) -> None:
    frozen = from_text((VERSION_1 / "names.txt").read_text())
    assert [f"{group}: {name}" for group in frozen for name in sorted(frozen[group] - public.get(group, set()))] == []
