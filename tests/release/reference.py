"""Where the manual must give each group of names."""

import re
from collections.abc import Mapping

from names import Names

Pages = Mapping[str, str]

SCENARIO_PAGES = ["scenario", "areas", "staging", "traffic", "crowds", "viewer", "opendrive", "openscenario"]
SCENARIO_PAGES += ["designs", "sessions", "tasks", "sound", "displays", "responses", "streams"]
SCENARIO_PAGES += ["groups", "lanes", "work-zones", "structures", "signals", "signs", "towns", "automation"]
SCENARIO_PAGES += ["actors", "presets", "paradigms"]
OWN_REFERENCE = {"header", "openapi"}  # roadloom.h and openapi.json are what the manual points to


def section(page: str, word: str) -> str:
    """Under the heading that has the word."""
    return "".join(
        part
        for part in re.split(r"^##+ ", page, flags=re.MULTILINE)
        if word in part.split("\n")[0].replace(",", "").split()
    )


def row(page: str, name: str) -> str:
    """The tables' rows that have the name in their first cell."""
    return "\n".join(line for line in page.splitlines() if re.match(rf"\|[^|]*`{name}`", line))


def text_for(group: str, pages: Pages) -> str:
    topic, *rest = group.split()
    commands, tables = pages["commands"], section(pages["studies"], "Tables")
    match topic:
        case "flags" | "result":
            text = section(commands, rest[0])
            if "all of `drive`'s flags" in text:
                text += section(commands, "drive")
            if topic == "result" and rest[0] == "rehearse":
                text += section(pages["analysis"], "Rehearsal")
            return text + commands.split("\n## ")[0]
        case "commands":
            return " ".join(f"`{heading}`" for heading in re.findall(r"^## (.*)", commands, re.MULTILINE))
        case "event":
            return row(section(commands, "Events"), rest[0])
        case "table":
            text = row(tables, rest[0])
            return text + (row(tables, "samples") if rest == ["driving"] else "")
    return {
        "c": pages["library"],
        "python": pages["python"],
        "environment": pages["service"],
        "routes": section(pages["service"], "Routes"),
        "request": pages["service"] + section(commands, "Events"),
        "events": section(commands, "Events"),
        "snapshot": section(commands, "Snapshots"),
        "samples": section(pages["studies"], "Exports"),
        "tables": tables,
        "measures": section(pages["analysis"], "Reports"),
        "expressions": section(pages["scenario"], "Expressions"),
        "scenario": "".join(pages[page] for page in SCENARIO_PAGES),
    }[topic]


def code_in(text: str) -> str:
    return "\n".join(block or span for block, span in re.findall(r"```(.*?)```|`([^`\n]+)`", text, re.DOTALL))


def undocumented(names: Names, pages: Pages) -> list[str]:
    """A name counts where it stands in code, as a whole word."""
    missing = []
    for group in sorted(group for group in names if group.split()[0] not in OWN_REFERENCE):
        code = code_in(text_for(group, pages))
        for name in sorted(names[group]):
            if not re.search(rf"(?<![\w-]){re.escape(name.removeprefix('='))}(?![\w-])", code):
                missing.append(f"{group}: {name}")
    return missing
