"""Names come with their group, such as "flags drive". Its first word is the topic."""

from collections.abc import Iterable, Iterator
from typing import Any

Name = tuple[str, str]
Names = dict[str, set[str]]

USERS_KEYS = {"variables", "set", "force", "forces", "ended"}  # objects whose keys are data


def grouped(*sources: Iterable[Name]) -> Names:
    names: Names = {}
    for source in sources:
        for group, name in source:
            names.setdefault(group, set()).add(name)
    return names


def keys_in(group: str, value: Any) -> Iterator[Name]:
    """Of JSON, at any depth."""
    if isinstance(value, list):
        for item in value:
            yield from keys_in(group, item)
    elif isinstance(value, dict):
        for key, part in value.items():
            yield group, key
            if key not in USERS_KEYS:
                yield from keys_in(f"{group} {key}", part)


def described_keys(group: str, schema: Any, document: Any) -> Iterator[Name]:
    """The same from a JSON Schema. A key that the user chooses is `*`, and a keyword starts with `=`."""
    if "$ref" in schema:
        target = document
        for step in schema["$ref"].split("/")[1:]:
            target = target[step]
        yield from described_keys(group, target, document)
    for part in [*schema.get("anyOf", []), *([schema["items"]] if "items" in schema else [])]:
        yield from described_keys(group, part, document)
    for word in [*schema.get("enum", []), *([schema["const"]] if "const" in schema else [])]:
        yield group, f"={word}"
    for key, part in schema.get("properties", {}).items():
        yield group, key
        yield from described_keys(f"{group} {key}", part, document)
    if isinstance(schema.get("additionalProperties"), dict):
        yield from described_keys(f"{group} *", schema["additionalProperties"], document)


def as_text(names: Names) -> str:
    return "".join(f"{group}: {', '.join(sorted(names[group]))}\n" for group in sorted(names))


def from_text(text: str) -> Names:
    lines = (line.partition(": ") for line in text.splitlines())
    return {group: set(names.split(", ")) for group, _, names in lines}
