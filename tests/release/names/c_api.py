"""From the two headers, and the library's symbols."""

import re
from collections.abc import Iterator

from product import HEADERS, LIBRARY, output_of

from .groups import Name


def declarations() -> str:
    return re.sub(r"/\*.*?\*/", "", (HEADERS / "roadloom.h").read_text(), flags=re.DOTALL)


def declared_functions() -> set[str]:
    return set(re.findall(r"^ROADLOOM_API [^(]*?(\w+)\(", declarations(), re.MULTILINE))


def c_names() -> Iterator[Name]:
    for line in output_of("nm", "--dynamic", "--defined-only", LIBRARY).splitlines():
        yield "c symbols", line.split()[-1]
    for macro in re.findall(r"#define (\w+) ", declarations()):
        yield "header macros", macro
    for kind, name, body in re.findall(r"typedef (struct|enum) (\w+) \{(.*?)\}", declarations(), re.DOTALL):
        yield "header types", name
        for member in re.findall(r"ROADLOOM_\w+" if kind == "enum" else r"(\w+)(?:\[\d+\])?[,;]", body):
            yield f"header {name}", member

    wrapper = (HEADERS / "roadloom.hpp").read_text()
    for name, body in re.findall(r"^(?:class|struct) (\w+)(.*?)^(?:private:|\};)", wrapper, re.DOTALL | re.MULTILINE):
        yield "c classes", name
        for member in re.findall(r"^    [\w:<>]+ ([a-z_]+)[(;]", body, re.MULTILINE):
            yield f"c {name}", member
