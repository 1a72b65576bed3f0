"""Scenarios, loaded or built."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ._json import File, Record, record_of, to_text
from ._native import _core


def example(name: str) -> Path:
    """The file of a scenario that ships, such as "demo"."""
    files = {file.stem: file for file in (Path(__file__).parent / "share" / "roadloom" / "scenarios").glob("*.yaml")}
    if found := files.get(name.removesuffix(".yaml")):
        return found
    raise _core.InputError(f"there is no example '{name}'; there are {', '.join(sorted(files))}")


def _under(entries: Record, key: str) -> Any:
    """Keywords and ports match in any letter case."""
    return entries.get(key, next((value for name, value in entries.items() if name.lower() == key.lower()), None))


class Scenario:
    """A scenario's text. Changes keep its comments, and return the scenario so that they can be chained.

    Keywords are those of the file format. Nothing is checked until it is driven, saved or asked for its `warnings`.
    """

    def __init__(self, text: str = "roadloom: 1\n", **settings: Any) -> None:
        if not isinstance(text, str) or (
            "\n" not in text and text.endswith((".yaml", ".yml", ".xodr", ".xosc", ".db"))
        ):
            raise _core.InputError(f"Scenario() takes a scenario's text; for a file, use Scenario.load('{text}')")
        self._text: str | None = text
        self._path = Path("scenario.yaml").absolute()  # paths in the text are relative to it
        self._file: File | None = None  # that holds this very scenario
        self._loaded: _core.Compiled | None = None
        self._compiled: _core.Compiled | None = None
        if settings:
            self.change(settings)

    @classmethod
    def load(cls, file: File) -> Scenario:
        """From a scenario, an OpenDRIVE map or a study's latest revision."""
        scenario = cls()
        scenario._loaded = scenario._compiled = _core.load(file)
        scenario._text, scenario._path, scenario._file = scenario._loaded.text, scenario._loaded.path, file
        return scenario

    @property
    def text(self) -> str:
        if self._text is None:
            raise _core.InputError("an OpenDRIVE file has no keys; name it under 'maps' in a scenario")
        return self._text

    @property
    def warnings(self) -> list[str]:
        """Raises InputError, with every error and its line."""
        return self._checked().warnings

    def to_dict(self) -> Record:
        return record_of(_core.tree_of(self.text))

    def change(self, patch: Record) -> Scenario:
        """A merge patch: a dict changes the keys that it names, None removes one, and all else replaces."""
        self._text = _core.patched(self.text, to_text(patch))
        self._compiled = self._file = None
        return self

    def course(self, name: str, path: list[Record], **keys: Any) -> Scenario:
        return self._add("courses", name, {"path": path, **keys})

    def area(self, name: str, **keys: Any) -> Scenario:
        return self._add("areas", name, keys)

    def map(self, name: str, file: File, **keys: Any) -> Scenario:
        return self._add("maps", name, {"file": file, **keys})

    def group(self, name: str, file: File, values: dict[str, Any] | None = None, **keys: Any) -> Scenario:
        """`values` are for the group's parameters, which a file has under `with`."""
        return self._add("groups", name, {"file": file, **({"with": values} if values else {}), **keys})

    def connect(
        self, port: str, to: str, *alternatives: str, when: str | None = None, choose: str | None = None
    ) -> Scenario:
        """Adds to what may follow a port, after what is there."""
        entry = _under(_under(self.to_dict(), "connections") or {}, port) or []
        if isinstance(entry, dict) and _under(entry, "among"):
            choose, entry = choose or _under(entry, "choose"), _under(entry, "among")
        among = entry if isinstance(entry, list) else [entry]
        among += [{"to": each, "when": when} if when else each for each in (to, *alternatives)]
        plain = among[0] if len(among) == 1 and isinstance(among[0], str) else among
        self.change({"connections": {port: plain}})
        return self.change({"connections": {port: {"choose": choose, "among": among}}}) if choose else self

    def variables(self, **first_values: Any) -> Scenario:
        return self.change({"variables": first_values})

    def rule(self, pass_: Record | None = None, **keys: Any) -> Scenario:
        """`pass_` stands for `pass`."""
        rule = {"pass": pass_, **keys} if pass_ else keys
        return self.change({"rules": [*(_under(self.to_dict(), "rules") or []), rule]})

    def save(self, file: File) -> None:
        """Paths in the text are then relative to this file."""
        self._compiled = _core.parse(self.text, file, None)
        _core.write(file, self.text)
        self._path, self._file = self._compiled.path, file

    def _add(self, section: str, name: str, keys: Record) -> Scenario:
        """It takes the place of a node of that name."""
        tree = self.to_dict()
        start = {} if _under(tree, "start") else {"start": name}
        if name in (_under(tree, section) or {}):
            self.change({section: {name: ""}})
        return self.change({**start, section: {name: keys}})

    def _checked(self) -> _core.Compiled:
        self._compiled = self._compiled or _core.parse(self.text, self._path, self._loaded)
        return self._compiled


def scenario_of(given: Scenario | File) -> Scenario:
    return given if isinstance(given, Scenario) else Scenario.load(given)
