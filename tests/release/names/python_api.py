"""Whatever can be reached without an underscore."""

import ast
import inspect
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import roadloom
from roadloom._json import Inputs

from .groups import Name

EXTRAS = [file for file in Path(roadloom.__file__).parent.glob("[!_]*.py") if file.exists()]


def is_public(name: str) -> bool:
    return not name.startswith("_")


def names_of(group: str, name: str, thing: Any) -> Iterator[Name]:
    yield group, name
    if inspect.isclass(thing):
        for member in filter(is_public, vars(thing)):
            yield from names_of(f"{group} {name}", member, getattr(thing, member))
        thing = thing.__init__
    if inspect.isfunction(thing) or inspect.ismethod(thing):
        for parameter in inspect.signature(thing).parameters.values():
            if parameter.name != "self" and parameter.kind not in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL):
                yield f"{group} {name}", parameter.name


def defined_in(group: str, body: list[ast.stmt]) -> Iterator[Name]:
    """From the source, as importing an extra starts its library."""
    for statement in body:
        if isinstance(statement, ast.Assign):
            yield from ((group, name) for name in filter(is_public, map(ast.unparse, statement.targets)))
        elif isinstance(statement, ast.ClassDef) and is_public(statement.name):
            yield group, statement.name
            yield from defined_in(f"{group} {statement.name}", statement.body)
        elif isinstance(statement, ast.FunctionDef) and (is_public(statement.name) or statement.name == "__init__"):
            owner = f"{group} {statement.name}" if is_public(statement.name) else group
            if is_public(statement.name):
                yield group, statement.name
            yield from ((owner, each.arg) for each in statement.args.args if each.arg != "self")


def python_names() -> Iterator[Name]:
    for name, thing in vars(roadloom).items():
        if name in roadloom.__all__ or (is_public(name) and not inspect.ismodule(thing)):
            yield from names_of("python", name, thing)
    for name in Inputs.__annotations__:
        yield "python inputs", name
    for file in EXTRAS:
        yield "python", file.stem
        yield from defined_in(f"python {file.stem}", ast.parse(file.read_text()).body)

    drive = roadloom.Drive(roadloom.example("demo"), visibility=200)
    for query in ("ground", "locate"):
        yield from ((f"python Drive {query} answer", name) for name in getattr(drive, query)(0, 0))
    for query in ("point", "lane"):
        yield from ((f"python Drive {query} answer", name) for name in getattr(drive, query)("valley", 0, 1))
